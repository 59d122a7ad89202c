"""Each test breaks one rule of a shift that was worked out on paper."""

import math
from dataclasses import replace

import pytest

from fleet_design.model import Charger, Pickup, Plan, RobotPlan, Stop, Task, Waypoint
from fleet_design.model.checker import check
from fleet_design.model.checker.charging import slots_needed
from support import mission, robot_type

# Along a line at 1 m/s, standing at half the drain. The battery has used 10 s at the pickup, 15
# after it, 25 at the drop, 35 at the charger and 37 after queueing; 20 s there give back 10. Then
# it is 37 at the depot, 39 after reloading, and 49 at home.
TASKS = (
    Task("a", (20, 0), load=3, pickup=Pickup((10, 0), release=110, service_time=10)),
    Task("b", (5, 0), load=4),
)
TUG = {"battery": 49, "charge_time": 98, "dock_time": 6, "idle_drain": 0.5, "reload_time": 4}
TUG |= {"capacity": 4, "distance_cost": 0.1, "operating_cost": 0.5}
CHARGER = Charger("c", (10, 0), cost=2, slots=1)
STOPS = (
    Stop("a", 110, 110, 120, "pickup"),
    Stop("a", 130, 130, 130),
    Stop("", 140, 144, 170, "charge", "c"),
    Stop("", 180, 180, 184, "reload"),
    Stop("b", 189, 189, 189),
)
XS = (10, 20, 10, 0, 5)


def plan_of(stops=STOPS, **fields):
    way = [
        Waypoint(x, 0, 0, s.arrival, stop=n) for n, (x, s) in enumerate(zip(XS, stops, strict=True))
    ]
    way = (Waypoint(0, 0, 0, 100), *way, Waypoint(0, 0, 0, 194))
    robot = RobotPlan("rover_1", "rover", 94, stops, way)
    plan = Plan(reward=2, cost=10 + 2 + 5 + 47, robots=(robot,), unserved=(), chargers={"c": 1})
    return replace(plan, **fields)


def with_stop(index, **fields):
    return plan_of((*STOPS[:index], replace(STOPS[index], **fields), *STOPS[index + 1 :]))


def found(plan=None, tasks=TASKS, charger=CHARGER, shift=194, budget=64, **type_fields):
    types = [robot_type(**TUG | type_fields)]
    asked = mission(tasks, types, budget=budget, shift=shift, chargers=[charger])
    return "\n".join(map(str, check(asked, plan or plan_of())))


def test_accepts_the_plan_with_every_limit_just_met():
    assert found() == ""
    assert found(battery=37, charge_time=0) == found(battery=math.inf) == ""
    assert found(plan_of(cost_bound=64, robots_bound=1)) == ""


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"charge_time": 99}, "at 194 s, but its battery lasts 49 s"),
        ({"battery": 36.9, "charge_time": 0}, "has used 37 s at 144 s"),
        ({"battery_reserve": 0.01}, "lasts 48.51 s to its reserve"),
        ({"idle_drain": 0.6}, "has used 50.8 s"),
        ({"dock_time": 7}, "has used 49.5 s"),
        ({"dock_time": 27}, "spends 26 s on charger 'c', which takes 27 s"),
        ({"charge_time": None}, "cannot charge at charger 'c'"),
        ({"charger": replace(CHARGER, types=[])}, "cannot charge at charger 'c'"),
        ({"charger": replace(CHARGER, position=(10, 1))}, "stops 1 m from charger 'c'"),
        ({"charger": replace(CHARGER, id="d")}, "charger 'c': is not in the mission"),
        ({"charger": replace(CHARGER, cost=3)}, "is 64, but the fleet costs 65"),
        ({"distance_cost": 0.2}, "69 is over the budget"),
        ({"reload_time": None}, "has no reload_time"),
        ({"reload_time": 5}, "spends 4 s on a reload"),
        ({"capacity": 3.9}, "carries 4 to task 'b'"),
        ({"stop_time": 1}, "cannot be before 111 s"),
        ({"shift": 193}, "is home at 194 s, after the shift's end"),
        ({"shift": None}, "its duration is 94 s, but its tour takes 194 s"),
        ({"tasks": (replace(TASKS[0], pickup=None), TASKS[1])}, "although it has no pickup"),
    ],
)
def test_catches_what_the_mission_does_not_allow(fields, message):
    assert message in found(**fields)


@pytest.mark.parametrize(
    ("pickup", "message"),
    [
        (
            Pickup((10, 0), deadline=109),
            "starts the pickup of task 'a' at 110 s, after its deadline",
        ),
        (Pickup((10, 0), release=111), "before its arrival or the release"),
        (Pickup((10, 2), tolerance=1), "stops 2 m from the pickup of task 'a'"),
    ],
)
def test_a_pickup_has_its_own_place_and_window(pickup, message):
    assert message in found(tasks=(replace(TASKS[0], pickup=pickup), TASKS[1]))


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (with_stop(0, kind="reload"), "delivers task 'a' without having picked it up"),
        (with_stop(1, kind="pickup"), "picks up task 'a' a second time"),
        (with_stop(1, kind="reload"), "picks up task 'a' and never delivers it"),
        (with_stop(3, kind="charge", charger="c"), "carries 7 to task 'a'"),
        (with_stop(2, end=None), "does not say when it leaves charger 'c'"),
        (with_stop(0, end=121), "cannot be before 131 s"),
        (plan_of(chargers={"c": 2}), "states 2 slots, but its tours need 1"),
        (plan_of(robots=plan_of().robots * 2), "holds 2 robots at once, but has slots for 1"),
        (plan_of(cost_bound=65), "cost_bound: 65 is above"),
        (plan_of(robots_bound=2), "robots_bound: 2 is above"),
    ],
)
def test_catches_a_plan_that_contradicts_itself(plan, message):
    assert message in found(plan)


@pytest.mark.parametrize(("height", "used"), [(0, "15"), (10, "20")])
def test_a_wait_drains_as_standing_only_on_the_ground(height, used):
    way = [(0, 0, 0), (5, height, 5), (5, height, 15, "b"), (0, 0, 20)]
    way = tuple(Waypoint(x, 0, *rest) for x, *rest in way)
    robot = RobotPlan("rover_1", "rover", 20, (Stop("b", 15, 15),), way)
    plan = Plan(reward=1, cost=21, robots=(robot,), unserved=())
    assert found(plan, TASKS[1:], battery=1).startswith(f"robot 'rover_1': has used {used} s")


@pytest.mark.parametrize(
    ("spans", "slots"),
    [([(0, 5), (5, 9)], 1), ([(0, 9), (1, 3), (4, 6)], 2), ([(2, 2), (2, 2), (0, 3)], 3)],
)
def test_slots_are_the_most_that_are_held_at_once(spans, slots):
    stops = [Stop("", start, start, end, "charge", "c") for start, end in spans]
    assert slots_needed(RobotPlan("r", "r", 0, (stop,), ()) for stop in stops) == {"c": slots}
