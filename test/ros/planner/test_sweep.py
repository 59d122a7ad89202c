from action_msgs.msg import GoalStatus

import support
from fleet_design.action import SweepBudgets
from planner_support import ENDLESS, Planner, hard, request

# Three tasks that each need a robot of 10, and one that is out of range.
SPOKES = support.mission([(10, 0), (-10, 0), (0, 10), (99, 0)], [support.robot_type(battery=21)])


def goal(mission, budgets=(), cover=0.0, **options):
    message = request(mission, SweepBudgets.Goal, **options)
    message.budgets, message.cover = [float(budget) for budget in budgets], cover
    message.catalogue.budget = type(message.catalogue)().budget  # left out
    return message


def test_a_sweep_gives_a_plan_per_budget_and_publishes_none(ros):
    planner = Planner(ros)
    status, result = planner.sweep(goal(SPOKES, [25, 5, 10, 40])).outcome()
    assert (status, result.success) == (GoalStatus.STATUS_SUCCEEDED, True)
    curve = [(plan.budget, plan.reward, plan.cost) for plan in result.plans]
    assert curve == [(5, 0, 0), (10, 1, 10), (25, 2, 20), (40, 3, 30)]

    by_default = planner.sweep(goal(SPOKES))
    assert by_default.outcome()[1].plans[-1].reward == 3
    assert by_default.feedback
    assert planner.plans == []

    status, result = planner.sweep(goal(hard(), [20, 30], **ENDLESS)).cancel()
    assert status == GoalStatus.STATUS_CANCELED
    assert "stopped early" in result.message


def test_a_cover_gives_the_cheapest_fleet_or_says_why_there_is_none(ros):
    planner = Planner(ros)
    _, half = planner.sweep(goal(SPOKES, cover=0.5)).outcome()
    assert [(plan.reward, plan.cost) for plan in half.plans] == [(2, 20)]

    for bad, cause in [
        (goal(SPOKES, cover=1.0), "battery"),
        (goal(SPOKES, cover=95.0), "cover"),
        (goal(SPOKES, [10], cover=0.5), "cannot go with budgets"),
        (goal(SPOKES, [-10]), "budget"),
        (goal(SPOKES, [10], solver="milp"), "always uses lns"),
    ]:
        status, result = planner.sweep(bad).outcome()
        assert (status, result.success, result.plans) == (GoalStatus.STATUS_ABORTED, False, [])
        assert cause in result.message
