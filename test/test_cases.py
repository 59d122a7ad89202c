"""The outside cases give their right answers, from the command line."""

from pathlib import Path

import pytest
import yaml

from fleet_design import load_plan
from fleet_design.cli import main

FOLDER = Path(__file__).resolve().parents[2] / "shared/cases"
# The other pending cases ask for what the product cannot do yet.
PENDING = [
    "lif_without_vehicle_types",
    "nav2_gps_waypoints",
    "order_table_headings",
    "orders_without_load",
    "station_with_two_nodes",
    "stop_time_without_moving",
    "t_junction_not_joined",
]
CASES = sorted(FOLDER.glob("*/right.yaml"))
CASES += [path for name in PENDING for path in FOLDER.glob(f"pending/{name}/right.yaml")]


@pytest.mark.parametrize("answer", CASES, ids=lambda path: path.parent.name)
def test_case(answer, tmp_path, capsys, caplog):
    right, output = yaml.safe_load(answer.read_text()), tmp_path / "plan.json"
    mission = answer.with_name("mission.yaml")
    status = main(["plan", str(mission), "--iterations", "3000", "--output", str(output)])
    if "refused" in right:
        assert status == 2
        assert right["refused"] in capsys.readouterr().err
        return
    plan = load_plan(output)
    found = {
        "served": plan.served,
        "robots": len(plan.robots),
        "seconds": sum(robot.duration for robot in plan.robots),
    }
    expected = {key: right[key] for key in found if key in right}
    assert expected or "warns" in right
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-3)
    assert right.get("warns", "") in caplog.text
