import pytest

from fleet_design.model import Task
from fleet_design.planning import prepare
from fleet_design.planning.unserved import explain_unserved
from support import grid, mission, robot_type

YARD = grid("""
    ......###.
    ......#.#.
    ......###.
    ..........
""")


def explain(task, types, **fields):
    (entry,) = explain_unserved(prepare(mission([task], types, **fields)), [])
    return f"{entry.reason}: {entry.detail}"


def test_a_capability_that_nobody_has():
    task = Task("a", (1, 0), requirements=["lift", "scan"])
    scanner, lifter = robot_type("s", capabilities="scan"), robot_type("l", capabilities="lift")
    assert explain(task, [scanner]) == "no_capable_type: no type has 'lift'"
    assert "no single type has 'lift' and 'scan'" in explain(task, [scanner, lifter])


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"cost": 11}, "unaffordable: the cheapest capable type, 'rover', costs 11"),
        ({"max_count": 0}, "unaffordable: max_count is 0 for 'rover'"),
        ({"operating_cost": 0.1}, "unaffordable: the cheapest trip, by 'rover', costs 12"),
        ({"speed": 0.5}, "deadline: the earliest start is 20.0 s, by 'rover'"),
        ({"battery": 19}, "battery: 'rover' needs 20.0 s for the round trip"),
        ({"cost": 11, "owned": 1}, "traded_off: "),
    ],
)
def test_the_cause_that_rules_out_the_only_type(fields, expected):
    assert explain(Task("a", (10, 0), deadline=15), [robot_type(**fields)]).startswith(expected)


def test_the_reason_is_that_of_the_affordable_type_that_comes_closest():
    types = [
        robot_type("dear", cost=99),
        robot_type("slow", speed=0.1),
        robot_type("brief", battery=5),
    ]
    assert explain(Task("a", (10, 0), deadline=15), types).startswith("battery: 'brief'")


@pytest.mark.parametrize(
    ("position", "depot", "detail"),
    [
        ((6.5, 2.5), (1.5, 1.5), "within its tolerance of 0 m"),
        ((7.5, 2.5), (1.5, 1.5), "'rover' has no way from its depot to the task and back"),
        ((1.5, 1.5), (6.5, 2.5), "the depot of 'rover' is "),
    ],
)
def test_an_unreachable_task_says_what_is_in_the_way(position, depot, detail):
    explanation = explain(Task("a", position), [robot_type()], map=YARD, depot=depot)
    assert explanation.startswith("unreachable: ")
    assert detail in explanation


def test_a_depot_at_a_wall_is_not_blamed_for_a_task_in_another():
    hall = grid("\n".join(["#" + "." * 38 + "#"] * 20), resolution=0.25)
    types = [robot_type(radius=0.5)]
    reason = explain(Task("a", (9.9, 2.5)), types, map=hall, depot=(0.3, 2.5))
    assert reason.startswith("unreachable: for 'rover' it is inside an obstacle")
