"""Budget sweeps and the cheapest fleet, for the `~/sweep` action."""

import copy
import threading

from rclpy.action.server import ServerGoalHandle

from fleet_design import analysis
from fleet_design.action import SweepBudgets
from fleet_design.model import InputError
from fleet_design.ros.conversions import plan_to_msg
from fleet_design.ros.conversions.fields import NONE
from fleet_design.ros.planner.designer import Answer, Designer


async def sweep(designer: Designer, goal: ServerGoalHandle, cancel: threading.Event) -> Answer:
    """The curve, or with `cover` the cheapest fleet. Nothing is published but feedback."""
    request = copy.deepcopy(goal.request)
    budgets, share = list(request.budgets), request.cover
    if share and budgets:
        raise InputError.at("cover", "asks for one fleet, so it cannot go with budgets")
    if request.options.solver not in ("", "lns"):
        raise InputError.at("solver", "a sweep always uses lns")
    if request.catalogue.budget == NONE:
        request.catalogue.budget = 0.0
    unplaced, options = designer.read(request)
    del options["solver"]
    header = designer.outputs.header
    sent: set[tuple[float, float, float]] = set()

    def send_news(update: analysis.SweepUpdate) -> None:
        for point in update.sweep.points:
            if (news := (point.budget, point.plan.reward, point.plan.cost)) not in sent:
                sent.add(news)
                plan = plan_to_msg(point.plan, point.budget, header())
                goal.publish_feedback(SweepBudgets.Feedback(plan=plan))

    def work() -> Answer:
        found = analysis.sweep(
            designer.site.place(unplaced),
            () if share else budgets or None,
            cover=share or None,
            cancel=cancel,
            on_progress=send_news,
            **options,
        )
        if cover := found.cover:
            plans = [plan_to_msg(cover.plan, cover.plan.cost, header())] if cover.plan else []
            return Answer(bool(plans), cover.detail, plans)
        if share:
            return Answer(False, "No fleet was found (stopped early)")
        plans = [plan_to_msg(point.plan, point.budget, header()) for point in found.points]
        summary = f"Planned {len(plans)} budgets" + ("" if found.complete else " (stopped early)")
        return Answer(bool(plans), summary, plans)

    return await designer.jobs.run(work, cancel)
