"""Plans for vehicles with rates and footprints, and for parking and stations."""

import math
from dataclasses import replace

import pytest

from fleet_design import InputError, Lane, Pickup, Task, check, design, simulate
from fleet_design.travel import deploy
from layout_support import FORK, graph, random_layout, twin_lanes
from support import grid, mission

NODES = {"a": (0, 0), "b": (16, 0), "c": (16, 2)}
CORNER = graph(NODES, two_way=["a b c"])
HALF_TURN = math.pi / 0.8
A_TO_C = 13.2 + HALF_TURN / 2 + 4


def planned(tasks, kind=FORK, lanes=CORNER, **more):
    given = mission(tasks, [kind], graph=lanes, **more)
    plan = design(given, iterations=100, threads=1)
    assert not check(given, plan)
    return given, plan


def bays(count):
    """A street with dead ends at 4 m steps, of which the first is the depot."""
    nodes = {f"{row}{i}": (4 * i, y) for row, y in (("n", 4), ("bay", 0)) for i in range(count)}
    street = " ".join(f"n{i}" for i in range(count))
    return graph(
        nodes | {"far": (60, 4)}, two_way=[f"{street} far", *(f"n{i} bay{i}" for i in range(count))]
    )


def at_once(count):
    """Tasks that each take a robot."""
    return [
        Task(f"t{i}", (60 - 4 * i, 4), release=90, deadline=90, service_time=9)
        for i in range(count)
    ]


def test_a_tour_counts_ramps_corners_and_turning_round():
    _, plan = planned([(16, 2)])
    assert plan.robots[0].duration == pytest.approx(2 * (HALF_TURN + A_TO_C))


def test_a_load_slows_only_the_leg_that_it_is_on():
    task = Task("t", (0, 0), pickup=Pickup((16, 0)), load=1)
    line = graph(NODES, two_way=["a b"])
    _, plan = planned([task], replace(FORK, loaded_speed=1, capacity=1), line)
    fetched, delivered = (stop.start for stop in plan.robots[0].stops)
    assert (fetched, delivered - fetched) == pytest.approx((HALF_TURN + 13.2, HALF_TURN + 16 + 2))


def test_a_longer_way_is_taken_if_it_has_fewer_corners():
    stairs = {f"s{i}": (2 * ((i + 1) // 2), 2 * (i // 2)) for i in range(9)}
    lanes = graph(stairs | {"x": (-1, 9)}, two_way=[" ".join(stairs), "s0 x s8"])
    _, plan = planned([(8, 8)], lanes=lanes)
    assert {point.position for point in plan.robots[0].waypoints} == {(0, 0), (-1, 9), (8, 8)}


def test_a_vehicle_backs_out_at_the_layout_s_speed_where_it_may_not_turn():
    lanes = Lane("a", "b", turns_at_end=False), Lane("b", "a", speed_limit=0.5, reverse=True)
    given, plan = planned([(16, 0)], lanes=replace(CORNER, lanes=lanes))
    (robot,) = plan.robots
    assert robot.duration - robot.stops[0].start == pytest.approx(16 / 0.5 + 1)
    run = simulate(given, plan)
    poses = run.recording.poses[:, 0]
    assert abs(poses[poses[:, 0] > 0.1, 3]).max() < 0.05
    assert run.status.elapsed == pytest.approx(robot.duration, rel=0.1)


def test_the_checker_refuses_the_times_of_a_nimbler_vehicle():
    for nimbler in {"acceleration": 1}, {"turn_rate": 2}:
        given, plan = planned([(16, 2)], replace(FORK, **nimbler))
        assert check(replace(given, robot_types=[FORK]), plan)


@pytest.mark.parametrize("seed", range(4))
def test_plans_on_random_lanes_pass_the_checker_and_stay_within_their_bounds(seed):
    given = random_layout(seed)
    given = replace(
        given, budget=2, tasks=[replace(t, deadline=t.release + 30) for t in given.tasks]
    )
    plan = design(given, iterations=200, threads=1)
    assert not check(given, plan)
    assert 0 < plan.reward <= plan.bound


@pytest.mark.parametrize("kind", [FORK, replace(FORK, guided=False, deceleration=1)])
def test_a_robot_alone_keeps_the_plan_s_times_without_any_allowance(kind):
    ends = (28, 1.6), (-4, 0)
    tasks = [
        Task(f"t{i}", ends[i], pickup=Pickup(ends[1 - i], service_time=5), load=1) for i in (0, 1)
    ]
    kind = replace(kind, loaded_speed=1.2, capacity=1, max_count=1)
    given, plan = planned(tasks, kind, twin_lanes(), depot=ends[0], parking=["east"])
    run = simulate(given, plan)
    assert run.is_clean
    for task in run.status.tasks:
        assert task.actual_start == pytest.approx(task.planned_start, rel=0.02)


def test_there_are_no_more_robots_than_parking_places_and_the_plan_says_so():
    given, plan = planned(at_once(3), lanes=bays(4), parking=["bay0", "bay3"])
    assert [each.reason for each in plan.unserved] == ["parking"]
    assert {spot.start for spot in deploy(given, plan).spots.values()} == {(0, 0), (12, 0)}


def test_the_layout_s_own_parking_comes_before_nearer_dead_ends():
    given, plan = planned(at_once(2), lanes=replace(bays(4), parking=["bay3"]))
    assert {spot.start for spot in deploy(given, plan).spots.values()} == {(12, 0), (0, 0)}


def test_a_guided_fleet_with_too_few_places_is_refused_and_any_other_is_warned_of(caplog):
    with pytest.raises(InputError, match=r"'fork': its fleet of 3 .* only 2 .* max_count to 2"):
        planned(at_once(3), lanes=bays(2))
    planned(at_once(3), replace(FORK, guided=False), bays(2))
    assert "1 of 3 robots, such as fork_" in caplog.text


def test_verification_buys_no_robot_that_cannot_park():
    tasks = [Task(f"t{i}", (60, 4), deadline=200, service_time=50) for i in range(4)]
    plan = design(mission(tasks, [FORK], graph=bays(2)), iterations=100, threads=1, verify=True)
    assert (len(plan.robots) <= 2, plan.served >= 3) == (True, True)


def test_a_rectangle_fits_an_aisle_by_its_width_and_one_that_fits_none_is_named():
    site = grid(" ".join(["#" * 40, *["." * 40] * 3, "#" * 40]), 0.5, (-2, -1.25))
    aisle = graph(NODES, two_way=["a b"])
    given, plan = planned([(16, 0)], lanes=aisle, map=site)
    assert (plan.served, simulate(given, plan).is_clean) == (1, True)
    with pytest.raises(InputError, match=r"'fork': at 2 m by 1\.6 m, it fits no lane"):
        planned([(16, 0)], replace(FORK, width=1.6), aisle, map=site)


def test_a_guided_vehicle_serves_nothing_off_the_lanes():
    _, plan = planned([(8, 1), (8, 0)])
    (left_out,) = plan.unserved
    assert (left_out.task, "1.00 m off the lanes" in left_out.detail) == ("t1", True)


@pytest.mark.parametrize(("seconds", "is_warned_of"), [(84, False), (86, True)])
def test_a_station_that_is_busy_over_85_percent_of_the_time_is_named(caplog, seconds, is_warned_of):
    tasks = [Task(f"t{i}", "press", service_time=seconds) for i in range(10)]
    planned(tasks, places={"press": (16, 0)}, shift=1000, budget=1)
    assert ("the station 'press' is busy for 86% of the time" in caplog.text) == is_warned_of
