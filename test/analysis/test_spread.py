import json
import threading

import pytest

from fleet_design import InputError, design, save_mission, simulate_runs
from fleet_design.cli import main
from fleet_design.model import Task
from support import mission, robot_type

# A minute's halt on the way out costs the task. On the way home it costs nothing.
ASKED = mission([Task("a", (10, 0), deadline=30)], [robot_type(radius=0.3, battery=500)])


@pytest.fixture(scope="module")
def plan():
    return design(ASKED, iterations=20, threads=1)


def test_runs_differ_and_a_seed_repeats_them_on_any_number_of_cores(plan):
    spread = simulate_runs(ASKED, plan, 8, threads=2)
    assert spread == simulate_runs(ASKED, plan, 8, threads=1)
    assert (spread.complete, spread.quantile(0), spread.quantile(1)) == (True, 0, 1)
    assert all(run.on_time == 0 for run in spread.runs if run.halted_at < 9)
    assert all(run.on_time == 1 for run in spread.runs if run.halted_at > 14)
    assert spread.mean == sum(run.on_time for run in spread.runs) / 8
    assert not any(run.touches for run in spread.runs)


def test_a_cancel_keeps_the_runs_that_are_done(plan):
    cancel = threading.Event()
    spread = simulate_runs(
        ASKED, plan, 1000, threads=1, cancel=cancel, on_progress=lambda _: cancel.set()
    )
    assert (len(spread.runs), spread.complete) == (1, False)


def test_a_cluster_gives_the_same_runs(plan, cluster):
    remote = simulate_runs(ASKED, plan, 3, scheduler=cluster[0])
    assert remote == simulate_runs(ASKED, plan, 3, threads=1)


@pytest.mark.parametrize("runs", [0, 1.5, 10**6])
def test_a_bad_number_of_runs(plan, runs):
    with pytest.raises(InputError, match="runs: must be a whole number"):
        simulate_runs(ASKED, plan, runs)


def test_the_command_prints_and_stores_the_spread(tmp_path, capsys):
    save_mission(ASKED, path := tmp_path / "mission.yaml")
    options = ["--iterations", "20", "--threads", "1", "--output", str(tmp_path / "run.json")]
    assert main(["simulate", str(path), "--runs", "2", *options]) == 0
    assert "Over 2 disturbed runs" in capsys.readouterr().out
    assert len(json.loads((tmp_path / "run.json").read_text())["disturbed_runs"]) == 2
