import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

import fleet_design
from fleet_design.formats.output import require_writable, write_bytes, write_text


def test_a_new_file_follows_the_umask_and_nothing_else_is_left(tmp_path):
    previous = os.umask(0o027)
    try:
        write_text(path := tmp_path / ("n" * 255), "Tür")
    finally:
        os.umask(previous)
    assert path.read_bytes() == "Tür".encode()
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_is_replaced_whole_behind_its_link_and_keeps_its_permissions(tmp_path):
    (real := tmp_path / "real").write_text("old")
    real.chmod(0o600)
    (link := tmp_path / "link").symlink_to("real")
    with real.open() as earlier_reader:
        write_text(link, "new")
        assert earlier_reader.read() == "old"
    assert link.is_symlink()
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o600)


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch, refusal):
    def fail(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "plan.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert refusal(write_text, path, "new").endswith("cannot be written: no space left on device")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        require_writable(pipe)
        write_bytes(pipe, b"plan")
        assert reader.read() == b"plan"
    assert pipe.is_fifo()


def test_standard_output_keeps_its_order_when_it_is_a_file(tmp_path):
    script = (
        "from fleet_design.formats.output import write_text\n"
        "print('before'); write_text('/dev/stdout', 'plan\\n'); print('after')"
    )
    with (path := tmp_path / "log").open("w") as log:
        root = Path(fleet_design.__file__).parents[1]
        subprocess.run([sys.executable, "-c", script], stdout=log, cwd=root, check=True, timeout=60)
    assert path.read_text() == "before\nplan\nafter\n"


def test_asking_leaves_no_trace(tmp_path):
    require_writable(tmp_path / "plan.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        (".", "it is a folder"),
        ("new/", "it is a folder"),
        ("new/plan.json", "there is no folder 'new'"),
        ("file/plan.json", "there is no folder 'file'"),
        ("n" * 300, "file name too long"),
        ("dangling", "no such file or directory"),
        ("loop", "too many levels of symbolic links"),
    ],
    ids=lambda text: text[:20],
)
def test_an_unwritable_path_is_reported_beforehand(write, refusal, path, cause):
    write("file", "")
    Path("dangling").symlink_to("new/plan.json")
    Path("loop").symlink_to("loop")
    assert refusal(require_writable, path) == f"{path}: cannot be written: {cause}"


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere")
def test_permissions_are_respected(write, refusal):
    Path(write("locked/plan.json", "old")).chmod(0o444)
    Path("locked").chmod(0o555)
    assert refusal(require_writable, "locked/plan.json").endswith("it is read-only")
    assert refusal(require_writable, "locked/new.json").endswith("permission denied")
