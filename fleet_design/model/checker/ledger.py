"""The plan's books: names, tasks, robots and money."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from fleet_design.model.checker.charging import slots_needed
from fleet_design.model.checker.slack import RELATIVE_SLACK, SLACK
from fleet_design.model.errors import Fault
from fleet_design.model.mission import Mission
from fleet_design.model.plan import Plan, RobotPlan

_NAMESPACE = re.compile(r"(?!.*__)[A-Za-z_][A-Za-z0-9_]*")


def check_names(mission: Mission, plan: Plan) -> Iterator[Fault]:
    type_names = {robot_type.name for robot_type in mission.robot_types}
    mentioned = {entry.task for entry in plan.unserved}
    chargers = set(plan.chargers)
    for robot in plan.robots:
        if robot.type not in type_names:
            yield Fault(f"robot {robot.name!r}", f"the mission has no type {robot.type!r}")
        mentioned |= {stop.task for stop in robot.stops if stop.kind in ("task", "pickup")}
        chargers |= {str(stop.charger) for stop in robot.stops if stop.kind == "charge"}
        mentioned |= {point.task for point in robot.waypoints if point.task}
    for task_id in sorted(mentioned - {task.id for task in mission.all_tasks}):
        yield Fault(f"task {task_id!r}", "is not in the mission")
    for charger_id in sorted(chargers - {charger.id for charger in mission.chargers}):
        yield Fault(f"charger {charger_id!r}", "is not in the mission")


def check_tasks(mission: Mission, plan: Plan) -> Iterator[Fault]:
    served = Counter(task for robot in plan.robots for task in robot.tasks)
    unserved = Counter(entry.task for entry in plan.unserved)
    for task in mission.all_tasks:
        if served[task.id] + unserved[task.id] != 1:
            yield Fault(
                f"task {task.id!r}",
                "must be served once or listed once as unserved "
                f"(served: {served[task.id]}, listed: {unserved[task.id]})",
            )
    reward = math.fsum(task.reward for task in mission.all_tasks if served[task.id])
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

    if plan.robots_bound is not None and plan.robots_bound > len(plan.robots):
        yield Fault("robots_bound", f"{plan.robots_bound} is above the plan's own number of robots")
    if 0 < (places := len(mission.parking_places)) < len(plan.robots):
        yield Fault(
            "parking", f"has places for {places} robots, but {len(plan.robots)} are deployed"
        )
    fleet = plan.fleet
    for robot_type in mission.robot_types:
        count = fleet.get(robot_type.name, 0)
        if robot_type.max_count is not None and count > robot_type.max_count:
            yield Fault(
                f"robot type {robot_type.name!r}",
                f"{count} are deployed, but max_count is {robot_type.max_count}",
            )
    slots = slots_needed(plan.robots)
    for charger in mission.chargers:
        name, needed = f"charger {charger.id!r}", slots.get(charger.id, 0)
        if needed > (most := mission.slots_at(charger)):
            yield Fault(name, f"holds {needed} robots at once, but has slots for {most:g}")
        if (stated := plan.chargers.get(charger.id, 0)) != needed:
            yield Fault(name, f"the plan states {stated} slots, but its tours need {needed}")
    yield from _check_cost(mission, plan, slots)


def _check_cost(mission: Mission, plan: Plan, slots: dict[str, int]) -> Iterator[Fault]:
    types = {robot_type.name: robot_type for robot_type in mission.robot_types}
    cost = sum(types[name].purchase_cost(count) for name, count in plan.fleet.items())
    cost += sum(charger.cost * slots.get(charger.id, 0) for charger in mission.chargers)
    for robot in plan.robots:
        cost += types[robot.type].operating_cost * robot.duration
        if per_metre := types[robot.type].distance_cost:
            cost += per_metre * _metres(robot)
    if not _agree(plan.cost, cost):
        yield Fault("cost", f"is {plan.cost:g}, but the fleet costs {cost:g}")
    if cost > mission.budget + RELATIVE_SLACK * max(1.0, mission.budget):
        yield Fault("cost", f"{cost:g} is over the budget of {mission.budget:g}")
    if (least := plan.cost_bound) is not None and not (least <= cost or _agree(least, cost)):
        yield Fault("cost_bound", f"{least:g} is above the plan's own cost of {cost:g}")


def _metres(robot: RobotPlan) -> float:
    """Over the ground: a climb costs time only."""
    return sum(math.dist(a.position, b.position) for a, b in pairwise(robot.waypoints))


def _agree(stated: float, computed: float) -> bool:
    return math.isclose(stated, computed, rel_tol=RELATIVE_SLACK, abs_tol=SLACK)
