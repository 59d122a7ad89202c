"""The plan's books: names, tasks, robots and money."""

import math
import re
from collections import Counter
from collections.abc import Iterator

from fleet_design.model.errors import Fault
from fleet_design.model.mission import Mission
from fleet_design.model.plan import Plan

_NAMESPACE = re.compile(r"(?!.*__)[A-Za-z_][A-Za-z0-9_]*")


def check_names(mission: Mission, plan: Plan) -> Iterator[Fault]:
    type_names = {robot_type.name for robot_type in mission.robot_types}
    mentioned = {entry.task for entry in plan.unserved}
    for robot in plan.robots:
        if robot.type not in type_names:
            yield Fault(f"robot {robot.name!r}", f"the mission has no type {robot.type!r}")
        mentioned |= {stop.task for stop in robot.stops}
        mentioned |= {point.task for point in robot.waypoints if point.task is not None}
    for task_id in sorted(mentioned - {task.id for task in mission.tasks}):
        yield Fault(f"task {task_id!r}", "is not in the mission")


def check_tasks(mission: Mission, plan: Plan) -> Iterator[Fault]:
    served = Counter(stop.task for robot in plan.robots for stop in robot.stops)
    unserved = Counter(entry.task for entry in plan.unserved)
    for task in mission.tasks:
        if served[task.id] + unserved[task.id] != 1:
            yield Fault(
                f"task {task.id!r}",
                "must be served once or listed once as unserved "
                f"(served: {served[task.id]}, listed: {unserved[task.id]})",
            )
    reward = math.fsum(task.reward for task in mission.tasks if served[task.id])
    if not _agree(plan.reward, reward):
        yield Fault("reward", f"is {plan.reward:g}, but the served tasks give {reward:g}")
    if plan.bound is not None and not (plan.bound >= reward or _agree(plan.bound, reward)):
        yield Fault("bound", f"{plan.bound:g} is below the plan's own reward of {reward:g}")


def check_fleet(mission: Mission, plan: Plan) -> Iterator[Fault]:
    for name, count in Counter(robot.name for robot in plan.robots).items():
        if count > 1:
            yield Fault(f"robot {name!r}", f"{count} robots have this name")
        if not _NAMESPACE.fullmatch(name):
            yield Fault(f"robot {name!r}", "the name is not a valid ROS namespace")

    cost = 0.0
    for robot_type in mission.robot_types:
        durations = [robot.duration for robot in plan.robots if robot.type == robot_type.name]
        if robot_type.max_count is not None and len(durations) > robot_type.max_count:
            yield Fault(
                f"robot type {robot_type.name!r}",
                f"{len(durations)} are deployed, but max_count is {robot_type.max_count}",
            )
        cost += robot_type.purchase_cost(len(durations))
        cost += robot_type.operating_cost * sum(durations)
    if not _agree(plan.cost, cost):
        yield Fault("cost", f"is {plan.cost:g}, but the fleet costs {cost:g}")
    if cost > mission.budget + 1e-9 * max(1.0, mission.budget):
        yield Fault("cost", f"{cost:g} is over the budget of {mission.budget:g}")


def _agree(stated: float, computed: float) -> bool:
    return math.isclose(stated, computed, rel_tol=1e-9, abs_tol=1e-3)
