import math
from dataclasses import replace

import numpy as np
import pytest

from fleet_design.model import Grid, InputError, Lane, SiteGraph, SpeedMask, Task, validate
from support import grid, mission, robot_type

TASK_NUMBERS = ["deadline", "release", "service_time", "reward", "tolerance"]
TYPE_NUMBERS = ["cost", "speed", "battery", "radius", "max_count", "owned", "operating_cost"]
TYPE_NUMBERS += ["altitude", "climb_speed", "stop_time"]
NEVER_RIGHT = [math.nan, -math.inf, -1, "5", True, [1], 10**400]


def faults(mission):
    try:
        validate(mission)
    except InputError as error:
        return str(error).splitlines()
    return []


def places(mission):
    return [fault.partition(": ")[0] for fault in faults(mission)]


@pytest.mark.parametrize("key", TASK_NUMBERS)
def test_every_number_of_a_task_is_guarded(key):
    for value in NEVER_RIGHT + [math.inf, 1e300] * (key != "deadline"):
        assert places(mission([Task("a", (0, 0), **{key: value})])) == [f"task 'a', {key}"]


@pytest.mark.parametrize("key", TYPE_NUMBERS)
def test_every_number_of_a_robot_type_is_guarded(key):
    for value in NEVER_RIGHT + [math.inf, 1e300] * (key != "battery"):
        assert places(mission([], [robot_type(**{key: value})])) == [f"robot type 'rover', {key}"]


@pytest.mark.parametrize(
    "point", [(0, math.nan), (math.inf, 0), (1e9, 0), (1,), (1, 2, 3), "ab", 5]
)
def test_every_point_is_guarded(point):
    rover = robot_type(depot=point, end_depot=point)
    assert places(mission([point], [rover], depot=point, end_depot=point)) == [
        "depot",
        "end_depot",
        "robot type 'rover', depot",
        "robot type 'rover', end_depot",
        "task 't1', position",
    ]


@pytest.mark.parametrize("name", ["", " ", 7, None, "a\0", "a\nb", "\ud800", "a" * 257])
def test_every_name_is_guarded(name):
    task = Task(name, (0, 0), requirements=[name])
    found = places(mission([task], [robot_type(name, capabilities=[name])]))
    keys = [place.rpartition(", ")[2] for place in found]
    assert keys == ["name", "capabilities", "id", "requirements"]


def test_what_scripts_and_replanning_give_is_accepted():
    types = [robot_type(f"r{n}", battery=math.inf, cost=0, owned=np.int64(1)) for n in range(500)]
    task = Task("</b> Tür", np.array([1, 2], np.float32), release=5, deadline=5, reward=0)
    assert faults(mission([task], types, budget=math.inf)) == []
    assert faults(mission([], budget=0)) == []


def test_a_reward_too_small_to_count_is_refused():
    assert places(mission([Task("a", (0, 0), reward=1e-9)])) == ["task 'a', reward"]


def test_fields_must_agree():
    types = [robot_type(owned=3, max_count=2), robot_type()]
    assert faults(
        mission([Task("a", (0, 0), release=9, deadline=5), Task("a", (0, 0))], types)
    ) == [
        "robot type 'rover', owned: is 3, but max_count, which includes owned robots, is 2",
        "task 'a', deadline: is 5 s, before the release at 9 s",
        "robot type 'rover', name: is a duplicate: entry 1 of the list has the same name",
        "task 'a', id: is a duplicate: entry 1 of the list has the same id",
    ]


@pytest.mark.parametrize("typed", ["Heavy Lift", "heavy_lift", "heavylift", " heavy  lift"])
def test_a_requirement_that_nearly_matches_is_refused(typed):
    types = [robot_type(capabilities="heavy lift")]
    (fault,) = faults(mission([Task("a", (0, 0), requirements=typed)], types))
    assert f"{typed!r} differs only in case or spacing from 'heavy lift'" in fault


def test_a_type_that_nearly_matches_is_not_passed_over_for_one_that_does():
    types = [robot_type("a", capabilities="lift"), robot_type("b", capabilities="Lift")]
    (fault,) = faults(mission([Task("t", (0, 0), requirements="lift")], types))
    assert "which 'b' has" in fault


@pytest.mark.parametrize(
    ("site", "fault"),
    [
        (Grid(np.zeros(4, np.int8), 1), "map, cells: must be a two-dimensional array"),
        (Grid(np.zeros((2, 2)), 1), "map, cells: must be a two-dimensional array"),
        (Grid(np.zeros((0, 2), np.int8), 1), "map, cells: must not be empty"),
        (Grid(np.full((1, 1), 101), 1), "map, cells: must be 0 to 100, or -1 for unknown, not 101"),
        (Grid(np.broadcast_to(0, (9000, 8000)), 1), "map, cells: has 8,000 x 9,000 cells"),
        (grid(".", resolution=0), "map, resolution: must be above 0"),
        (grid(".", origin=(math.nan, 0)), "map, origin: x must be a number"),
        ("site.yaml", "map: must be a Grid, such as load_map returns, not 'site.yaml'"),
    ],
)
def test_grids_are_guarded(site, fault):
    assert faults(mission(map=site))[0].startswith(fault)


def test_masks_are_guarded():
    rover = robot_type(keepout=grid(".", -1), speed_mask=SpeedMask(grid("."), base=math.nan))
    assert places(mission([], [rover])) == [
        "robot type 'rover', keepout, resolution",
        "robot type 'rover', speed_mask, base",
    ]


def test_graphs_are_guarded():
    lanes = (Lane("a", "z"), Lane("a", "a", speed_limit=0))
    assert faults(mission(graph=SiteGraph({"a": (0, math.inf)}, lanes))) == [
        "graph, nodes: 'a': y must be at most 1e+08, not inf",
        "graph, lanes[0]: there is no node 'z'",
        "graph, lanes[1], speed_limit: must be above 0, not 0",
    ]


def test_the_lists_are_guarded():
    assert faults(mission([], [])) == ["robot_types: must have at least one robot type"]
    assert faults(replace(mission(), tasks=[(1, 2)])) == ["tasks[0]: must be a Task, not (1, 2)"]
    assert faults(mission([(0, 0)] * 10_001)) == ["tasks: has 10,001 tasks; the limit is 10,000"]
    assert places("mission.yaml") == ["mission"]


def test_memory_is_limited_by_the_types_that_cannot_share_their_distances():
    # 5,000 tasks take 200 MB per matrix, and on an open plane the radius makes no difference.
    types = [robot_type(f"r{number}", radius=number) for number in range(17)]
    open_plane = mission([(0, 0)] * 5_000, types)
    assert faults(open_plane) == []
    assert faults(replace(open_plane, map=grid("."), robot_types=types[:16])) == []
    assert "need 3.4 GB of travel times" in faults(replace(open_plane, map=grid(".")))[0]
