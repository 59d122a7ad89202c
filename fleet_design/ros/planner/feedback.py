"""The best plan so far, as an action's feedback."""

import time
from collections.abc import Callable

from rclpy.action.server import ServerGoalHandle
from std_msgs.msg import Header

from fleet_design.action import OptimizeFleet
from fleet_design.planning import Update
from fleet_design.ros.conversions import plan_to_msg

_PERIOD = 0.2  # seconds
_SHARE = 0.1  # of the time, at most, goes into building these plans


class BestPlanFeedback:
    """An `on_progress` for `design`."""

    def __init__(self, goal: ServerGoalHandle, header: Callable[[], Header]) -> None:
        self._goal = goal
        self._header = header
        self._due = 0.0

    def __call__(self, update: Update) -> None:
        if (start := time.monotonic()) < self._due:
            return
        plan = plan_to_msg(update.plan, self._goal.request.catalogue.budget, self._header())
        feedback = OptimizeFleet.Feedback(progress=float(update.fraction), plan=plan)
        self._goal.publish_feedback(feedback)
        self._due = start + max(_PERIOD, (time.monotonic() - start) / _SHARE)
