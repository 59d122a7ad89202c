import pytest

from fleet_design import Task, Zone, design
from fleet_design.model import Charger, Flow
from fleet_design.report.picture import draw_plan, write_picture
from layout_support import FORK, twin_lanes
from support import grid, mission, robot_type


def test_the_picture_shows_the_tour_and_names_everything_in_the_legend():
    zone = grid("#", origin=(-5, -5))
    types = [robot_type("_drone", kind="aerial", keepout=zone)]
    asked = mission([(3, 4), Task("far", (300, 0))], types)
    plan = design(asked, iterations=10)
    (axes,) = draw_plan(asked, plan).axes
    assert [text.get_text().strip() for text in axes.get_legend().get_texts()] == [
        "1 \N{MULTIPLICATION SIGN} _drone: 1 task",
        "1 cannot be served",
        "depot",
        "no-fly zone: _drone",
    ]
    tour = [list(point.position) for point in plan.robots[0].waypoints]
    assert tour in [line.get_xydata().tolist() for line in axes.lines]
    assert axes.get_xlim()[1] > 300


@pytest.mark.parametrize(
    "tasks", [[], [(0, 0)], [Task(r"$\frac{$", (300, 0))]], ids=["empty", "a point", "not TeX"]
)
def test_odd_plans_can_be_drawn(tasks, tmp_path):
    asked = mission(tasks)
    write_picture(asked, design(asked, iterations=10), tmp_path / "plan.SVG")
    assert "<svg" in (tmp_path / "plan.SVG").read_text()


def test_a_shift_is_drawn_as_stations_and_each_stretch_once():
    places = {"$in": (10, 0), "out": (10, 10), "far": (900, 0)}
    flows = [Flow("$in", to, per_hour=30, within=60) for to in ("out", "far")]
    tug = robot_type(battery=9000, charge_time=60)
    chargers = [Charger("c", (-30, 0))]
    asked = mission([], [tug], places=places, flows=flows, chargers=chargers, shift=600)
    (axes,) = draw_plan(asked, design(asked, iterations=10)).axes
    assert [text.get_text().strip() for text in axes.get_legend().get_texts()] == [
        "1 \N{MULTIPLICATION SIGN} rover: 5 tasks",
        "5 cannot be served",
        "depot",
        "station",
        "charger",
    ]
    assert {r"\$in", "far"} <= {text.get_text() for text in axes.texts}
    assert len(axes.collections[0].get_segments()) == 3
    assert axes.get_xlim()[0] < -30


def test_a_forklift_is_drawn_to_size_on_its_parking_place():
    zones = [Zone("tunnel", ["e8", "e12"])]
    asked = mission([(20, 0)], [FORK], graph=twin_lanes(), parking=["west"], zones=zones)
    (axes,) = draw_plan(asked, design(asked, iterations=10)).axes
    (fork,) = axes.patches
    assert fork.get_path().get_extents().bounds == pytest.approx((-5, -0.5, 2, 1))
    labels = [text.get_text().strip() for text in axes.get_legend().get_texts()]
    assert labels[-2:] == ["zone for few robots", "parking"]
