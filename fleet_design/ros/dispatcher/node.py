"""The dispatcher's action, services and timers. All its callbacks run on one thread."""

import logging
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.action import ActionServer, CancelResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.task import Future
from std_srvs.srv import Trigger

from fleet_design.action import ExecutePlan
from fleet_design.execution import MissionStatus
from fleet_design.execution.manager import FleetManager
from fleet_design.execution.records import Records
from fleet_design.execution.session import Session
from fleet_design.model import InputError, Mission, Plan
from fleet_design.ros import plan_source
from fleet_design.ros.conversions import added_tasks_from_msgs
from fleet_design.ros.dispatcher.connections import Connections
from fleet_design.ros.dispatcher.outputs import Outputs
from fleet_design.ros.dispatcher.parameters import Parameters
from fleet_design.ros.dispatcher.rest import Rest
from fleet_design.ros.dispatcher.roll_call import RollCall
from fleet_design.ros.peers import PeerWatch
from fleet_design.ros.spinning import answer
from fleet_design.srv import ChangeTasks

_log = logging.getLogger(__name__)

_SUPERVISION = 0.08  # wall seconds


class Dispatcher:
    """A plan that arrives during a mission waits until that has ended."""

    def __init__(self, node: Node, *, is_alone: bool = False) -> None:
        """If it `is_alone` on its executor, it may keep that from waking."""
        self.exit_status: int | None = None
        self._node = node
        self._parameters = parameters = Parameters(node)
        self._records = Records(parameters.file("journal"), parameters.file("report"))
        self._period = 1 / parameters["control_rate"]
        self._outputs = Outputs(node, parameters["frame_id"], self._period)
        self._fleet: Connections | None = None
        self._no_fleet = f"no plan on {node.resolve_topic_name(plan_source.TOPIC)}"
        self._next_plan: tuple[Mission, Plan] | None = None
        self._roll_call: RollCall | None = None
        self._run: Session | None = None
        self._ended = Future()  # of that run, for its goal
        self._goal: ServerGoalHandle | None = None

        self._peers = PeerWatch(node)
        plan_source.follow_plans(node, self._on_plan)
        if parameters["plan"]:
            self._take_next_plan()
        self._server = ActionServer(
            node, ExecutePlan, "~/execute", self._execute, cancel_callback=self._on_cancel_goal
        )
        self._serve(Trigger, "~/pause", self._pause)
        self._serve(Trigger, "~/resume", self._resume)
        self._serve(Trigger, "~/cancel", self._cancel)
        self._serve(ChangeTasks, "~/change_tasks", self._change_tasks)
        self._steps = node.create_timer(self._period, self._step)
        self._rest = Rest() if is_alone and parameters["use_sim_time"] else None
        self._supervision = node.create_timer(
            _SUPERVISION, self._supervise, clock=Clock(clock_type=ClockType.STEADY_TIME)
        )
        self._outputs.pace(None)
        self._outputs.show(MissionStatus(state="idle"))

    @property
    def is_stopping(self) -> bool:
        return bool(self._fleet and self._fleet.is_stopping)

    def close(self) -> None:
        """Stop every robot, and start nothing more."""
        self.exit_status = self.exit_status or 0
        if self._run:
            self._run.cancel()
            self._finish(self._run)

    def _on_plan(self, mission: Mission, plan: Plan) -> None:
        self._next_plan = mission, plan

    def _take_next_plan(self) -> None:
        assert self._next_plan is not None
        (mission, plan), self._next_plan = self._next_plan, None
        if self._fleet:
            if (mission, plan) == (self._fleet.mission, self._fleet.plan):
                return
            self._fleet.close()
            self._fleet = self._roll_call = None
        self._fleet = Connections(self._node, self._parameters, mission, plan)
        try:
            earlier = self._records.earlier_run(mission)
        except InputError as error:
            _log.error("%s", error)
            self._fleet.stop_leftovers()
            return
        if earlier and earlier.state in ("running", "paused"):
            self._fleet.stop_leftovers()
        if earlier:
            _log.warning(
                "The journal has a run of this mission, so nothing moves until %s is called",
                self._node.resolve_topic_name("~/execute"),
            )
        elif self._parameters["auto_execute"] and not self._run:
            self._run = self._session(start_over=False)
        else:
            self._roll_call = RollCall(self._fleet)

    def _step(self) -> None:
        self._outputs.note_step()
        if self._fleet:
            self._fleet.listen()
        if self._run and self._run.manager:
            self._run.step(self._now())
            self._follow(self._run)
            self._supervision.reset()  # it has nothing to do while steps come, and waking is dear
        elif self._fleet:
            self._fleet.stand_by()
        if self._rest and self.exit_status is None and not self._outputs.sets_the_pace:
            left = self._steps.time_until_next_call() / 1e9
            time.sleep(self._rest.seconds(time.monotonic(), self._now(), left))

    def _supervise(self) -> None:
        """On wall time, as simulated time may not have begun, or may be waiting for us."""
        if self.exit_status is not None:
            if self._fleet:
                self._fleet.listen()  # for the answers to its last commands
            return
        if self._next_plan and not (self._run and self._run.has_plan):
            try:
                self._take_next_plan()
            except InputError as error:
                self._no_fleet = str(error)
                _log.error("The plan cannot be executed: %s", error)
        if self._roll_call and (self._run or self._roll_call.is_complete()):
            self._roll_call = None
        if run := self._run:
            if not run.manager:
                self._try_to_start(run)
            self._follow(run)

    def _session(self, *, start_over: bool) -> Session:
        self._ended, timeout = Future(), self._parameters["ready_timeout"]
        return Session(self._parameters.settings, self._records, timeout, start_over=start_over)

    def _try_to_start(self, run: Session) -> None:
        fleet, now = self._fleet, self._now()
        missing = fleet.missing() if fleet else [self._no_fleet, *self._peers.faults]
        if now == 0:
            missing.append("no time on /clock, although use_sim_time is set")
        try:
            if fleet and not run.has_plan:
                run.prepare(fleet.mission, fleet.plan, fleet.drivers)
            if fleet and run.try_to_start(now, is_ready=not missing, has_moved=fleet.has_run):
                fleet.engage()
                if run.journal:
                    _log.info(
                        "Going on from an earlier run; `start_over` would serve its tasks again"
                    )
                tasks = sum(task.is_open for task in run.status().tasks)
                _log.info("Executing %d tasks with %d robots", tasks, len(fleet.drivers))
            elif missing and run.is_overdue:
                late = f"Not ready after {self._parameters['ready_timeout']:g} s:"
                raise InputError.at("", "\n".join([late, *missing]))
        except InputError as error:
            _log.error("Nothing was started. %s", error)
            run.refuse(str(error))

    def _follow(self, run: Session) -> None:
        if run.ending:
            self._finish(run)
            return
        self._outputs.pace(run.manager)
        if self._outputs.is_due():
            message = self._outputs.show(run.status(), run.manager)
            if self._goal:
                self._goal.publish_feedback(ExecutePlan.Feedback(status=message))

    def _finish(self, run: Session) -> None:
        if run.manager:
            _log.info("%s", run.ending)
        self._ended.set_result(None)
        self._run = self._goal = None
        self._outputs.pace(None)
        self._outputs.show(run.status(), run.manager)
        if self._parameters["exit_when_done"]:
            self.exit_status = 0 if run.status().success else 1

    async def _execute(self, goal: ServerGoalHandle) -> ExecutePlan.Result:
        if self._run or self.exit_status is not None:
            goal.abort()
            cause = "A mission is under way already" if self._run else "The dispatcher is exiting"
            return ExecutePlan.Result(message=cause)
        if goal.is_cancel_requested:
            goal.canceled()
            return ExecutePlan.Result(message="Cancelled before anything moved")
        run = self._session(start_over=goal.request.start_over)
        self._run, self._goal = run, goal
        await self._ended
        report = run.status()
        if goal.is_cancel_requested:
            goal.canceled()
        elif report.state == "finished":
            goal.succeed()
        else:
            goal.abort()
        return ExecutePlan.Result(
            success=report.success, message=run.ending, report=self._outputs.to_msg(report)
        )

    def _on_cancel_goal(self, goal: ServerGoalHandle) -> CancelResponse:
        if self._goal and self._goal == goal:
            self._cancel(None)
        return CancelResponse.ACCEPT

    def _pause(self, _: Any) -> str:
        self._manager().pause()
        return "Paused"

    def _resume(self, _: Any) -> str:
        self._manager().resume()
        return "Running"

    def _cancel(self, _: Any) -> str:
        if not (run := self._run):
            raise InputError.at("", "no mission is under way")
        run.cancel()
        self._finish(run)
        return run.ending

    def _change_tasks(self, request: ChangeTasks.Request) -> str:
        manager = self._manager()
        manager.change_tasks(added_tasks_from_msgs(request.add, manager.mission), request.withdraw)
        return f"{len(request.add)} added and {len(request.withdraw)} withdrawn"

    def _manager(self) -> FleetManager:
        if not (self._run and self._run.manager):
            raise InputError.at("", "no mission is running")
        return self._run.manager

    def _serve(self, service_type: type, name: str, handle: Callable[[Any], str]) -> None:
        self._node.create_service(service_type, name, partial(answer, handle))

    def _now(self) -> float:
        return float(self._node.get_clock().now().nanoseconds) / 1e9
