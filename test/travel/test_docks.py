import math

import numpy as np
import pytest

from fleet_design import design
from fleet_design.model import Charger, Grid, Lane, SiteGraph, Task, Waypoint
from fleet_design.model.checker.ground import Ground
from fleet_design.travel import router_for, site_warnings
from support import mission, robot_type


def room():
    """Walls up to x = 0.5 and y = 0.5, a thin one at x = 8, and a closet behind that."""
    cells = np.zeros((200, 200), np.int8)
    cells[:, :10] = cells[:10] = cells[:, 160] = 100
    return Grid(cells, 0.05)


def site(depot, tasks=((5, 5),), **fields):
    rover = robot_type(radius=0.3, battery=1000, charge_time=10 if "chargers" in fields else None)
    return mission(tasks, [rover], depot=depot, **{"map": room()} | fields)


LANES = SiteGraph({"a": (2, 5), "b": (5, 5)}, (Lane("a", "b"), Lane("b", "a")))


@pytest.mark.parametrize("graph", [None, LANES], ids=["roadmap", "lanes"])
@pytest.mark.parametrize("depot", [(0.75, 5), (0.5, 5), (0.52, 0.52), (7.98, 5)])
def test_a_depot_at_a_wall_is_left_by_the_nearest_point_that_fits(depot, graph):
    docked = site(depot, [(5, 5), depot], graph=graph)
    (robot,) = design(docked, iterations=1, threads=1).robots
    assert len(robot.stops) == 2
    assert robot.waypoints[0].position == robot.waypoints[-1].position == depot
    assert robot.duration < 2 * math.dist(depot, (5, 5)) + (3 if graph else 0.2)
    (warning,) = site_warnings(docked)
    assert "for 'rover': is too close to an obstacle for a radius of 0.3 m; robots come" in warning


def test_a_depot_at_a_keepout_zone_is_left_too():
    rover = robot_type(radius=0.3, keepout=room())
    assert design(mission([(5, 5)], [rover], depot=(0.6, 5)), iterations=1, threads=1).served == 1


def test_a_task_too_near_a_wall_still_needs_a_tolerance():
    plan = design(site((5, 5), [(0.7, 5), Task("u", (0.7, 6), tolerance=0.2)]), iterations=1)
    assert [each.task for each in plan.unserved] == ["t1"]


def test_a_dock_is_not_left_through_its_wall():
    cells = room().cells.copy()
    cells[:, 166] = 100  # the closet is a slot that no robot fits
    slot = site((8.08, 5), map=Grid(cells, 0.05))
    router = router_for(slot, slot.robot_types[0])
    assert router.lengths(np.array([slot.depot]), np.array([(5.0, 5.0)]))[0, 0] == math.inf


@pytest.mark.parametrize(
    ("fields", "warning"),
    [
        (
            {"depot": (0.2, 5)},
            "the depot at (0.2, 5), for 'rover': cannot be left, as it is inside",
        ),
        ({"depot": (-3, 5)}, "cannot be left, as it is outside the map"),
        ({"depot": (9, 5)}, "the depot at (9, 5), for 'rover': has no way to any task and back"),
        ({"depot": (2, 2), "end_depot": (9, 5)}, "the end depot at (9, 5), for 'rover': cannot be"),
        ({"depot": (2, 2), "chargers": [Charger("c", (0.6, 2))]}, "charger 'c' at (0.6, 2), for"),
        ({"depot": (2, 2), "chargers": [Charger("c", (9, 2))]}, "as it is not joined to the depot"),
    ],
)
def test_what_hinders_a_type_is_said_once(fields, warning):
    (said,) = site_warnings(site(**fields))
    assert warning in said


def test_a_sound_site_has_no_warnings():
    assert site_warnings(site((2, 2), [(9, 5), (5, 5)])) == site_warnings(mission([(1, 1)])) == []


def test_the_checker_forgives_the_radius_only_by_a_dock():
    def trespasses(depot, *points):
        docked = site(depot)
        waypoints = [Waypoint(*point, 0, 0) for point in points]
        return list(Ground(docked, docked.robot_types[0], waypoints).trespasses())

    assert not trespasses((0.55, 5), (0.55, 5), (0.85, 5))
    assert trespasses((0.55, 5), (0.55, 5), (0.55, 7))  # along the wall
    assert trespasses((7.9, 5), (7.9, 5), (8.3, 5.05))  # through it
    assert trespasses((2, 2), (0.55, 5), (0.85, 5))
