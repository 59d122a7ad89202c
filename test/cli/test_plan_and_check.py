import json
import subprocess
import sys

import pytest
from PIL import Image

from fleet_design.cli import main

MISSION = """
depot: [0, 0]
budget: 10
robot_types:
  - {name: "[bold]rover", cost: 10, speed: 1, battery: 100}
tasks:
  - {id: near, position: [3, 4]}
  - {id: "$far[/x]$", position: [300, 0]}
"""
PLAN = ["plan", "mission.yaml", "--iterations", "20"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mission.yaml").write_text(MISSION)
    return tmp_path


def test_plan_prints_the_fleet_and_keeps_users_text(capsys):
    assert main(PLAN) == 0
    out, err = capsys.readouterr()
    assert "bold_rover_1   [bold]rover" in out
    assert "Served 1 of 2 tasks, cost 10 of 10" in out
    assert "$far[/x]$  battery" in out
    assert err == ""


def test_plan_writes_its_files(folder):
    assert main([*PLAN, "--output", "p.json", "--plot", "p.png", "--report", "p.html"]) == 0
    assert json.loads((folder / "p.json").read_text())["robots"][0]["duration"] == 10
    with Image.open(folder / "p.png") as picture:
        assert picture.width > 1000
    assert "bold_rover_1" in (folder / "p.html").read_text()


def test_check_accepts_a_plan_and_names_a_violation(capsys):
    main([*PLAN, "--output", "p.json"])
    assert main(["check", "mission.yaml"]) == 0
    assert main(["check", "mission.yaml", "p.json"]) == 0
    assert main(["check", "mission.yaml", "p.json", "--budget", "9"]) == 1
    assert "violation: cost: 10 is over the budget of 9" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["plan", "missing.yaml"], "missing.yaml"),
        (["check", "mission.yaml", "missing.json"], "missing.json"),
        ([*PLAN, "--threads", "0"], "threads"),
        ([*PLAN, "--output", "nowhere/p.json"], "nowhere"),
        ([*PLAN, "--plot", "p.bmp"], "p.bmp"),
        ([*PLAN, "--output", "mission.yaml"], "would overwrite"),
        ([*PLAN, "--output", "p.png", "--plot", "p.png"], "would overwrite"),
    ],
)
def test_bad_input_exits_with_2_before_any_result(arguments, named, capsys, folder):
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert err.startswith("error: ")
    assert named in err
    assert (folder / "mission.yaml").read_text() == MISSION


def test_the_outside_checker_accepts_our_plans(shared):
    benchmarks = shared / "benchmarks"
    for mission in (
        shared / "maps/warehouse-mission.yaml",
        benchmarks / "missions/site-n200-b120.json",
        benchmarks / "orienteering/r107-m2.json",
    ):
        assert main(["plan", str(mission), "--iterations", "200", "--output", "p.json"]) == 0
        command = [sys.executable, benchmarks / "check_plan.py", mission, "p.json"]
        assert subprocess.check_output(command, text=True).startswith("valid")
