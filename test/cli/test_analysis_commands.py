import argparse
import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import fleet_design
from benchmarks.missions import experiment_mission
from fleet_design.cli import main
from fleet_design.cli.options import non_negative
from fleet_design.cli.sweep import number_list
from fleet_design.formats import save_mission
from support import mission, robot_type

QUICK = ["--iterations", "20", "--output", "out.json"]


@pytest.fixture
def output(tmp_path, monkeypatch):
    """Reads the command's output file, in a folder with a mission of two far-apart tasks."""
    monkeypatch.chdir(tmp_path)
    save_mission(mission([(50, 0), (-50, 0)], [robot_type("[b]rover")]), "mission.yaml")
    return lambda: json.loads((tmp_path / "out.json").read_text())


def test_sweep_writes_plans_that_check_accepts(output, tmp_path, capsys):
    assert main(["sweep", "mission.yaml", "--budgets", "0:20:10", "--cover", "50%", *QUICK]) == 0
    out = capsys.readouterr().out
    assert "2 [b]rover" in out
    assert "A fleet that costs 10 serves 50% of the tasks; no cheaper fleet does." in out
    points = output()["points"]
    assert [(point["budget"], point["reward"]) for point in points] == [(0, 0), (10, 1), (20, 2)]
    assert output()["cover"]["fleet"] == {"[b]rover": 1}
    (tmp_path / "plan.json").write_text(json.dumps(points[-1]["plan"]))
    assert main(["check", "mission.yaml", "plan.json", "--budget", "20"]) == 0


@pytest.mark.parametrize(("how", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_an_ended_sweep_leaves_its_finished_budgets_in_the_file(output, tmp_path, how, status):
    save_mission(experiment_mission(3, 40, 100), "large.yaml")
    command = [sys.executable, "-m", "fleet_design.cli", "sweep", tmp_path / "large.yaml"]
    command += ["--budgets", "20:500:1", "--time-limit", "0.3", "--output", tmp_path / "out.json"]
    with subprocess.Popen(command, cwd=Path(fleet_design.__file__).parents[1]) as process:
        try:
            give_up = time.monotonic() + 120
            while not (tmp_path / "out.json").exists():
                assert process.poll() is None
                assert time.monotonic() < give_up
                time.sleep(0.02)
            process.send_signal(how)
            assert process.wait(60) == status
        finally:
            process.kill()
    assert not output()["complete"]
    assert output()["points"][0]["reward"] > 0


def test_advise_makes_a_plan_or_takes_one(output, capsys):
    assert main(["advise", "mission.yaml", *QUICK]) == 0
    assert output()["types"][0]["reward_gained"] == 1
    assert "[b]rover" in capsys.readouterr().out
    assert main(["plan", "mission.yaml", "--budget", "20", *QUICK[:-1], "plan.json"]) == 0
    assert main(["advise", "mission.yaml", "plan.json", *QUICK]) == 2  # over the budget
    assert main(["advise", "mission.yaml", "plan.json", "--budget", "20", *QUICK]) == 0
    assert [robot["reward_lost"] for robot in output()["robots"]] == [1, 1]


def test_days_gives_one_fleet_and_a_plan_for_each_day(output, capsys):
    assert main(["days", "mission.yaml", "mission.yaml", "--budget", "25", *QUICK]) == 0
    assert "Served 4 of 4 tasks, cost 20 of 25" in capsys.readouterr().out
    assert output()["fleet"] == {"[b]rover": 2}
    assert [plan["served"] for plan in output()["plans"]] == [2, 2]


@pytest.mark.parametrize(
    ("text", "budgets"),
    [("20:60:20", [20, 40, 60]), ("0.1:0.3:0.1", [0.1, 0.2, 0.3]), ("5,10:25:10", [5, 10, 20])],
)
def test_budget_lists(text, budgets):
    assert number_list(non_negative, text) == budgets


@pytest.mark.parametrize("text", ["", "1:2", "5:1:1", "1:5:0", "0:1e300:1e-300", "x", "-1", "nan"])
def test_bad_budget_lists(text):
    with pytest.raises(argparse.ArgumentTypeError):
        number_list(non_negative, text)
