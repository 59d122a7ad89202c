"""The service and the actions."""

import threading
from collections.abc import Awaitable

from rclpy.action import ActionServer, CancelResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.qos import QoSProfile

from fleet_design.action import OptimizeFleet, SweepBudgets
from fleet_design.ros.planner.designer import Answer, Designer
from fleet_design.ros.planner.diagnostics import Diagnostics
from fleet_design.ros.planner.feedback import BestPlanFeedback
from fleet_design.ros.planner.sweep import sweep
from fleet_design.srv import DesignFleet

# The default of 10 would silently drop part of a burst, which should be answered or refused.
_REQUESTS = QoSProfile(depth=512)
_RESULT_KEPT = 30  # seconds after a goal ends; Jazzy's default holds every plan for 15 minutes


class Servers:
    """The callbacks are coroutines on one thread: each waits for its search without blocking."""

    def __init__(self, designer: Designer, diagnostics: Diagnostics) -> None:
        self._designer = designer
        self._diagnostics = diagnostics
        self._cancels: dict[bytes, threading.Event] = {}  # by goal id
        node, overlapping = designer.node, ReentrantCallbackGroup()
        node.create_service(
            DesignFleet, "~/design", self._design, qos_profile=_REQUESTS, callback_group=overlapping
        )
        for action, name, execute in (
            (OptimizeFleet, "~/optimize", self._optimize),
            (SweepBudgets, "~/sweep", self._sweep),
        ):
            ActionServer(
                node,
                action,
                name,
                execute,
                cancel_callback=self._cancel,
                callback_group=overlapping,
                goal_service_qos_profile=_REQUESTS,
                result_service_qos_profile=_REQUESTS,
                cancel_service_qos_profile=_REQUESTS,
                result_timeout=_RESULT_KEPT,
            )

    async def _design(
        self, request: DesignFleet.Request, _: DesignFleet.Response
    ) -> DesignFleet.Response:
        answer = await self._answer(self._designer.design(request, threading.Event()))
        return DesignFleet.Response(
            success=answer.success, message=answer.message, plan=answer.plan
        )

    async def _optimize(self, goal: ServerGoalHandle) -> OptimizeFleet.Result:
        feedback = BestPlanFeedback(goal, self._designer.outputs.header)
        attempt = self._designer.design(goal.request, self._begin(goal), feedback)
        answer = self._end(goal, await self._answer(attempt))
        return OptimizeFleet.Result(
            success=answer.success, message=answer.message, plan=answer.plan
        )

    async def _sweep(self, goal: ServerGoalHandle) -> SweepBudgets.Result:
        answer = self._end(goal, await self._answer(sweep(self._designer, goal, self._begin(goal))))
        return SweepBudgets.Result(
            success=answer.success, message=answer.message, plans=answer.plans
        )

    async def _answer(self, attempt: Awaitable[Answer]) -> Answer:
        answer = await self._designer.answer(attempt)
        self._diagnostics.report_request(answer)
        return answer

    def _begin(self, goal: ServerGoalHandle) -> threading.Event:
        cancel = self._cancels[bytes(goal.goal_id.uuid)] = threading.Event()
        if goal.is_cancel_requested:
            cancel.set()
        return cancel

    def _cancel(self, goal: ServerGoalHandle) -> CancelResponse:
        if cancel := self._cancels.get(bytes(goal.goal_id.uuid)):
            self._designer.jobs.cancel(cancel)
        return CancelResponse.ACCEPT

    def _end(self, goal: ServerGoalHandle, answer: Answer) -> Answer:
        del self._cancels[bytes(goal.goal_id.uuid)]
        if goal.is_cancel_requested:
            goal.canceled()
        elif answer.success and not self._designer.jobs.is_closed:
            goal.succeed()
        else:
            goal.abort()
        return answer
