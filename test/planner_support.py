"""A client's view of a planner that runs in another process."""

from functools import cached_property

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.qos import QoSProfile

import support
from fleet_design.action import OptimizeFleet, SweepBudgets
from fleet_design.msg import FleetPlan, SearchOptions, TaskArray
from fleet_design.ros.conversions import catalogue_to_msg, mission_to_fields
from fleet_design.ros.qos import LATCHED
from fleet_design.srv import DesignFleet
from ros_support import result_of, wait_for

VOLATILE = QoSProfile(depth=10)
ENDLESS = {"time_limit": 3600.0}  # for a mission whose search cannot stop early, such as `hard()`


def row(count, **fields):
    """Tasks 1 m apart, that one robot can serve."""
    return support.mission([(x, 0) for x in range(1, count + 1)], **fields)


def hard():
    """Too many tasks for the fleet, so no bound proves a plan optimal."""
    places = [(n * 37 % 61 - 30, n * 53 % 59 - 29) for n in range(60)]
    return support.mission(places, budget=20)


def request(mission, kind=DesignFleet.Request, **options):
    return kind(**mission_to_fields(mission), options=SearchOptions(**options))


class Goal:
    """An accepted goal, and the feedback that it has had."""

    def __init__(self, ros, client, goal):
        self.feedback, self._ask = [], ros.on_executor
        sent = self._ask(client.send_goal_async, goal, lambda m: self.feedback.append(m.feedback))
        self._handle = result_of(sent)
        assert self._handle.accepted
        self._ended = self._ask(self._handle.get_result_async)

    def cancel(self):
        result_of(self._ask(self._handle.cancel_goal_async))
        return self.outcome()

    def outcome(self):
        """The final status and the result."""
        ended = result_of(self._ended)
        return ended.status, ended.result


class PlannerClient:
    """Calls to the service and the actions."""

    def __init__(self, ros):
        self._ros = ros

    @cached_property
    def service(self):
        return self._ros.client(DesignFleet, "/fleet_design/design")

    @cached_property
    def _optimizer(self):
        return self._ros.action_client(OptimizeFleet, "/fleet_design/optimize")

    @cached_property
    def _sweeper(self):
        return self._ros.action_client(SweepBudgets, "/fleet_design/sweep")

    def call(self, message):
        return result_of(self.service.call_async(message))

    def design(self, mission, **options):
        return self.call(request(mission, **options))

    def optimize(self, mission, **options):
        return Goal(self._ros, self._optimizer, request(mission, OptimizeFleet.Goal, **options))

    def sweep(self, goal):
        return Goal(self._ros, self._sweeper, goal)


class Planner(PlannerClient):
    """Starts a planner, with short and repeatable searches, and follows what it publishes."""

    def __init__(self, ros, **parameters):
        super().__init__(ros)
        quick = {"iterations": 200, "threads": 1}
        self.process = ros.start("fleet_design.ros.planner", **quick | parameters)
        self.plans = ros.listen(FleetPlan, "/fleet_design/plan")
        self._diagnostics = ros.listen(DiagnosticArray, "/diagnostics", VOLATILE)

    def plan_that_serves(self, count):
        """Wait until the latched plan serves this many tasks."""
        wait_for(lambda: self.plans and self.plans[-1].served == count, f"a plan of {count} tasks")
        return self.plans[-1]

    def status_with(self, words="", **values):
        """Wait for diagnostics with these words in the message, and these values."""

        def matching():
            for status in (array.status[0] for array in self._diagnostics[-1:]):
                shown = {each.key: each.value for each in status.values}
                if words in status.message and all(shown[k] == str(v) for k, v in values.items()):
                    return status
            return None

        return wait_for(matching, f"diagnostics with {words!r} and {values}")


def publish_tasks(ros, mission, qos=LATCHED):
    parts = mission_to_fields(mission)
    tasks = TaskArray(tasks=parts["tasks"], flows=parts["flows"])
    return ros.publish("/fleet_design/tasks", tasks, qos)


def publish_mission(ros, mission, qos=LATCHED):
    """Give the publisher of the tasks."""
    ros.publish("/fleet_design/catalogue", catalogue_to_msg(mission), qos)
    return publish_tasks(ros, mission, qos)
