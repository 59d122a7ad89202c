"""The outside cases give their right answers, from the command line."""

from pathlib import Path

import pytest
import yaml

from fleet_design import load_plan
from fleet_design.cli import main

CASES = sorted((Path(__file__).resolve().parents[2] / "shared/cases").glob("*/right.yaml"))


@pytest.mark.parametrize("answer", CASES, ids=lambda path: path.parent.name)
def test_case(answer, tmp_path, capsys):
    right, output = yaml.safe_load(answer.read_text()), tmp_path / "plan.json"
    mission = answer.with_name("mission.yaml")
    status = main(["plan", str(mission), "--iterations", "3000", "--output", str(output)])
    if "refused" in right:
        assert status == 2
        assert right["refused"] in capsys.readouterr().err
        return
    plan = load_plan(output)
    assert plan.served == right["served"]
    if "seconds" in right:
        seconds = sum(robot.duration for robot in plan.robots)
        assert seconds == pytest.approx(right["seconds"], rel=1e-3)
