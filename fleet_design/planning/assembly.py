"""From a solver's answer to a checked plan."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from fleet_design.model import Mission, Plan, RobotPlan
from fleet_design.model.checker import check
from fleet_design.planning.instance import Instance
from fleet_design.planning.metres import overprices_distance
from fleet_design.planning.proofs import with_bounds
from fleet_design.planning.timetable import as_version_1, robot_plans
from fleet_design.planning.unserved import explain_unserved
from fleet_design.solvers import Solution, Tour


def assemble(
    instance: Instance, solution: Solution, *, with_bound: bool = True, seconds: float = 0.0
) -> Plan:
    """The plan of these tours. It is never returned unless the plan checker accepts it.

    Its bounds are the tighter for the `seconds` that they may take.
    """
    problem, tours = instance.problem, solution.tours
    score = problem.score(tours)
    if (solution.optimal or solution.bound is not None) and instance.provable is not problem:
        solution = Solution(tours)  # what the solver proved holds only for its own lengths
    plan = Plan(
        reward=score.reward,
        cost=score.cost,
        robots=robot_plans(instance, tours),
        unserved=explain_unserved(instance, tours),
        bound=score.reward if solution.optimal else solution.bound,
        optimal=solution.optimal,
        time_margin=instance.time_margin,
    )
    plan = _with_totals(plan, instance, tours)
    if violations := check(instance.mission, plan):
        found = "\n".join(map(str, violations))
        raise RuntimeError(f"fleet_design made an invalid plan; please report this:\n{found}")
    if with_bound:
        with suppress(KeyboardInterrupt):  # the search is done, and its result matters more
            plan = with_bounds(plan, instance, tours, seconds)
    return plan


def _with_totals(plan: Plan, instance: Instance, tours: Sequence[Tour]) -> Plan:
    mission, problem, cost, robots = instance.mission, instance.problem, plan.cost, plan.robots
    for tour, robot in zip(sorted(tours), robots, strict=True):
        profile = instance.profiles[tour.vehicle]
        if overprices_distance(mission, profile):
            driven = sum(math.dist(a.position, b.position) for a, b in pairwise(robot.waypoints))
            cost -= profile.robot_type.distance_cost * (problem.drive(tour).metres - driven)
    if _fits_version_1(mission, robots):
        robots = tuple(map(as_version_1, robots))
    slots = problem.slots_needed(tours)
    chargers = {mission.chargers[number].id: count for number, count in slots.items()}
    return replace(plan, cost=cost, robots=robots, chargers=chargers)


def _fits_version_1(mission: Mission, robots: Sequence[RobotPlan]) -> bool:
    """Whether all leave at time 0, and stop only to serve a task for its service time."""
    service = {task.id: task.service_time for task in mission.tasks}
    return all(robot.departure == 0 for robot in robots) and all(
        stop.kind == "task" and math.isclose(stop.end or 0.0, stop.start + service[stop.task])
        for robot in robots
        for stop in robot.stops
    )
