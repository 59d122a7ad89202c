"""Writing files so that a reader, or a crash, never meets half of one."""

import errno
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from fleet_design.formats.paths import PathLike, as_path
from fleet_design.formats.syntax.text import explain
from fleet_design.model import InputError


def require_writable(path: PathLike) -> None:
    """Raise now the `InputError` that writing to `path` would raise after a long search."""
    with _reporting(path):
        target = _target(path)
        if not _own_stream(target) and _is_replaceable(target):
            with _draft_beside(target.resolve()):
                pass


def make_folder(path: Path) -> None:
    with _reporting(path):
        path.mkdir(parents=True, exist_ok=True)


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 as `write_bytes` does."""
    write_bytes(path, text.encode())


def create_text(path: PathLike, text: str) -> None:
    """Write a new file, and refuse if anything is there already."""
    with _reporting(path):
        try:
            _target(path).touch(exist_ok=False)
        except FileExistsError as error:
            raise OSError(errno.EEXIST, "it exists already, and is left as it is") from error
    write_text(path, text)


def write_bytes(path: PathLike, data: bytes) -> None:
    """Replace the file in one step, keeping its permissions and the symbolic links to it.

    Devices and pipes, such as /dev/stdout and /dev/null, are written to and never replaced.
    """
    with _reporting(path):
        target = _target(path)
        if stream := _own_stream(target):
            stream.flush()
            with os.fdopen(stream.fileno(), "wb", closefd=False) as file:
                file.write(data)
        elif _is_replaceable(target):
            _replace(target.resolve(), data)
        else:
            target.write_bytes(data)


def append_text(path: PathLike, text: str) -> None:
    """Add to a file, and return once that is on the disk."""
    with _reporting(path), as_path(path).open("ab") as file:
        file.write(text.encode())
        file.flush()
        os.fsync(file.fileno())


def _target(path: PathLike) -> Path:
    target = as_path(path)
    if target.is_dir() or os.fspath(path).endswith("/"):
        raise OSError(errno.EISDIR, "it is a folder")
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, f"there is no folder {str(target.parent)!r}")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    return target


def _own_stream(target: Path) -> TextIO | None:
    """Our standard output or error, if that is the target: it may be redirected to a file."""
    for descriptor, stream in ((1, sys.__stdout__), (2, sys.__stderr__)):
        if stream and target.exists() and os.path.samestat(target.stat(), os.fstat(descriptor)):
            return stream
    return None


def _is_replaceable(target: Path) -> bool:
    try:
        return stat.S_ISREG(target.stat().st_mode)
    except FileNotFoundError:
        return True


def _replace(target: Path, data: bytes) -> None:
    with _draft_beside(target) as draft:
        with draft.open("wb") as file:
            if target.exists():
                with suppress(PermissionError):  # only root may give a file away
                    os.chown(draft, target.stat().st_uid, target.stat().st_gid)
                with suppress(PermissionError):  # some file systems have no permissions
                    shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        try:
            draft.replace(target)
        except OSError as error:
            if error.errno != errno.EBUSY:
                raise
            target.write_bytes(data)  # a file mounted into a container cannot be replaced


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    # Unlike one from tempfile, this file gets the permissions that the user's umask asks for.
    draft = target.with_name(f".fleet_design-{secrets.token_hex(6)}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _reporting(path: PathLike) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise  # the reader has left, as `head` does: that is no fault of the input
    except (OSError, ValueError) as error:
        raise InputError.at(os.fspath(path), f"cannot be written: {explain(error)}") from error
