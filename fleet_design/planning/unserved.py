"""Why each unserved task was left out, and what would change that."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from fleet_design.model import Mission, Pickup, Reason, RobotType, Task, Unserved
from fleet_design.planning.instance import Instance
from fleet_design.planning.profiles import RoutingProfile
from fleet_design.planning.solo import Solo, Solos
from fleet_design.solvers import Tour
from fleet_design.solvers.problem import COST_SLACK, LOAD_SLACK, TIME_SLACK


@dataclass(frozen=True)
class _Option:
    """A type that is capable of the task, and how it would fare with that task alone."""

    profile: RoutingProfile
    solo: Solo
    is_for_sale: bool  # within max_count and the budget

    @property
    def robot_type(self) -> RobotType:
        return self.profile.robot_type

    @property
    def name(self) -> str:
        return repr(self.robot_type.name)

    @property
    def price(self) -> float:
        return self.robot_type.purchase_cost(1)

    @property
    def cost(self) -> float:
        return self.price + self.solo.running_cost


def explain_unserved(instance: Instance, tours: Sequence[Tour]) -> tuple[Unserved, ...]:
    """A reason and a detail for each task that is in no tour, in the mission's order."""
    mission, problem = instance.mission, instance.problem
    served = {task for tour in tours for task in tour.tasks}
    spent = problem.score(tours).cost
    solos = [Solos(problem, kind) for kind in range(len(problem.vehicles))]

    def options(task: int) -> list[_Option]:
        return [
            _Option(profile, solos[kind](task), problem.vehicles[kind].max_count > 0)
            for kind, profile in enumerate(instance.profiles)
            if problem.vehicles[kind].capable[task]
        ]

    return tuple(
        Unserved(task.id, *_explain(mission, task, options(index), spent, len(tours)))
        for index, task in enumerate(mission.all_tasks)
        if index not in served
    )


def _explain(
    mission: Mission, task: Task, capable: list[_Option], spent: float, robots: int
) -> tuple[Reason, str]:
    """Sieve the types by one cause after another; the cause that leaves none is the reason."""
    if not capable:
        return "no_capable_type", _missing_capabilities(mission, task)
    if not (big := [o for o in capable if task.load <= o.robot_type.capacity + LOAD_SLACK]):
        most = max(capable, key=lambda option: option.robot_type.capacity)
        return "capacity", (
            f"its load is {task.load:g}, and the largest capable type, {most.name}, "
            f"carries {most.robot_type.capacity:g}"
        )
    if not (for_sale := [option for option in big if option.is_for_sale]):
        return "unaffordable", _price_too_high(mission, big)
    if not (reaching := [option for option in for_sale if math.isfinite(option.solo.home)]):
        return "unreachable", "; ".join(_obstacle(task, option) for option in for_sale[:3])
    if not (on_time := [o for o in reaching if not _lateness(task, o)]):
        return "deadline", _lateness(task, min(reaching, key=lambda option: option.solo.start))
    shift = math.inf if mission.shift is None else mission.shift
    if not (in_shift := [o for o in on_time if o.solo.home <= shift + TIME_SLACK]):
        first = min(on_time, key=lambda option: option.solo.home)
        return "shift", (
            f"the earliest return is {first.solo.home:.1f} s, by {first.name}, "
            f"and the shift ends at {shift:g} s"
        )
    if not (lasting := [option for option in in_shift if option.solo.lasts]):
        return "battery", _battery_too_small(mission, in_shift)
    cheapest = min(lasting, key=lambda option: option.cost)
    needs_charge = cheapest.solo.energy > cheapest.robot_type.usable_battery + TIME_SLACK
    if cheapest.cost > mission.budget + COST_SLACK:
        return "unaffordable", (
            f"the cheapest trip, by {cheapest.name}, costs {cheapest.cost:g} with its operating "
            f"cost{' and a slot to charge' if needs_charge else ''}, "
            f"and the budget is {mission.budget:g}"
        )
    if mission.parking and robots >= len(mission.parking_places):
        return "parking", (
            f"one more {cheapest.name} could serve it, but each of the {robots} parking places "
            "has a robot; add a place"
        )
    limit = cheapest.robot_type.max_count
    return "traded_off", (
        f"one more {cheapest.name} (cost {cheapest.robot_type.cost:g}"
        f"{'' if limit is None else f', max_count {limit}'}) could serve it"
        f"{', given time and a slot to charge' if needs_charge else ''}; "
        f"{max(0.0, round(mission.budget - spent, 6)):g} is left"
    )


def _lateness(task: Task, option: _Option) -> str:
    """Which deadline it would miss; empty if neither."""
    solo = option.solo
    ends = ("pickup", solo.pickup_start, task.pickup), ("start", solo.start, task)
    for what, start, visit in ends:
        if visit and start > visit.deadline + TIME_SLACK:
            return (
                f"the earliest {what} is {start:.1f} s, by {option.name}, "
                f"and the deadline is {visit.deadline:g} s"
            )
    return ""


def _battery_too_small(mission: Mission, options: list[_Option]) -> str:
    nearest = min(options, key=lambda o: o.solo.energy - o.robot_type.usable_battery)
    robot_type = nearest.robot_type
    detail = (
        f"{nearest.name} needs {nearest.solo.energy:.1f} s for the round trip, "
        f"and its battery lasts {robot_type.usable_battery:g} s"
    )
    if robot_type.battery_reserve:
        detail += " down to its reserve"
    if any(charger.takes(robot_type) for charger in mission.chargers):
        detail += "; no chain of chargers bridges that"
    if any(o.solo.energy_if_late <= o.robot_type.usable_battery + TIME_SLACK for o in options):
        detail += "; a `shift` would help, since a robot may then leave later than time 0"
    return detail


def _missing_capabilities(mission: Mission, task: Task) -> str:
    if not mission.robot_types:
        return "the catalogue is empty"
    offered = set().union(*(robot_type.capabilities for robot_type in mission.robot_types))
    if missing := task.requirements - offered:
        return f"no type has {_listed(missing, 'or')}"
    return f"no single type has {_listed(task.requirements, 'and')}"


def _price_too_high(mission: Mission, capable: list[_Option]) -> str:
    allowed = [option for option in capable if option.robot_type.max_count != 0]
    if not allowed:
        return f"max_count is 0 for {' and '.join(option.name for option in capable)}"
    cheapest = min(allowed, key=lambda option: option.price)
    return (
        f"the cheapest capable type, {cheapest.name}, costs {cheapest.price:g}, "
        f"and the budget is {mission.budget:g}"
    )


def _obstacle(task: Task, option: _Option) -> str:
    profile, name = option.profile, option.name
    for what, point in (("depot", profile.start), ("end depot", profile.end)):
        here = np.array([point], float)
        is_dock = np.isfinite(profile.router.lengths(here, here)).all()  # only too near a wall
        if not is_dock and (cause := profile.router.obstruction(point)):
            return f"the {what} of {name} is {cause}"
    visits: list[tuple[str, Task | Pickup | None]] = [("its pickup", task.pickup), ("it", task)]
    for what, visit in visits:
        if visit and (cause := profile.router.obstruction(visit.position)):
            position, tolerance = np.array([visit.position], float), np.array([visit.tolerance])
            if np.isnan(profile.router.serving_points(position, tolerance, profile.start)).any():
                return (
                    f"for {name} {what} is {cause}, with no reachable point "
                    f"within its tolerance of {visit.tolerance:g} m"
                )
    return f"{name} has no way from its depot to the task and back"


def _listed(names: Iterable[str], conjunction: str) -> str:
    return f" {conjunction} ".join(map(repr, sorted(names)))
