"""Why each unserved task was left out, and what would change that."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fleet_design.model import Mission, Reason, Task, Unserved
from fleet_design.planning.instance import Instance, Mover
from fleet_design.solvers.problem import COST_SLACK, TIME_SLACK, Tour


@dataclass(frozen=True)
class _Solo:
    """How one capable type would fare if it went out for this task alone."""

    mover: Mover
    index: int  # of the task
    start: float
    duration: float
    is_for_sale: bool  # within max_count and the budget

    @property
    def name(self) -> str:
        return repr(self.mover.robot_type.name)

    @property
    def price(self) -> float:
        return self.mover.robot_type.purchase_cost(1)

    @property
    def cost(self) -> float:
        return self.price + self.mover.robot_type.operating_cost * self.duration

    @property
    def overrun(self) -> float:
        return self.duration - self.mover.robot_type.battery


def explain_unserved(instance: Instance, tours: Sequence[Tour]) -> tuple[Unserved, ...]:
    """A reason and a detail for each task that is in no tour, in the mission's order."""
    served = {task for tour in tours for task in tour.tasks}
    spent = instance.problem.score(tours).cost
    return tuple(
        Unserved(task.id, *_explain(instance.mission, task, _solos(instance, index), spent))
        for index, task in enumerate(instance.mission.tasks)
        if index not in served
    )


def _solos(instance: Instance, index: int) -> list[_Solo]:
    solos = []
    for kind, vehicle in enumerate(instance.problem.vehicles):
        if vehicle.capable[index]:
            _, (start,), duration = instance.problem.schedule(Tour(kind, (index,)))
            solos.append(
                _Solo(instance.movers[kind], index, start, duration, vehicle.max_count > 0)
            )
    return solos


def _explain(
    mission: Mission, task: Task, capable: list[_Solo], spent: float
) -> tuple[Reason, str]:
    """Sieve the types by one cause after another; the cause that leaves none is the reason."""
    if not capable:
        return "no_capable_type", _missing_capabilities(mission, task)
    if not (for_sale := [solo for solo in capable if solo.is_for_sale]):
        return "unaffordable", _price_too_high(mission, capable)
    if not (reaching := [solo for solo in for_sale if math.isfinite(solo.duration)]):
        return "unreachable", "; ".join(_obstacle(task, solo) for solo in for_sale[:3])
    if not (on_time := [solo for solo in reaching if solo.start <= task.deadline + TIME_SLACK]):
        first = min(reaching, key=lambda solo: solo.start)
        return "deadline", (
            f"the earliest start is {first.start:.1f} s, by {first.name}, "
            f"and the deadline is {task.deadline:g} s"
        )
    if not (lasting := [solo for solo in on_time if solo.overrun <= TIME_SLACK]):
        nearest = min(on_time, key=lambda solo: solo.overrun)
        return "battery", (
            f"{nearest.name} needs {nearest.duration:.1f} s for the round trip, "
            f"and its battery lasts {nearest.mover.robot_type.battery:g} s"
        )
    cheapest = min(lasting, key=lambda solo: solo.cost)
    if cheapest.cost > mission.budget + COST_SLACK:
        return "unaffordable", (
            f"the cheapest trip, by {cheapest.name}, costs {cheapest.cost:g} "
            f"with its operating cost, and the budget is {mission.budget:g}"
        )
    limit = cheapest.mover.robot_type.max_count
    return "traded_off", (
        f"one more {cheapest.name} (cost {cheapest.mover.robot_type.cost:g}"
        f"{'' if limit is None else f', max_count {limit}'}) could serve it; "
        f"{max(0.0, round(mission.budget - spent, 6)):g} is left"
    )


def _missing_capabilities(mission: Mission, task: Task) -> str:
    if not mission.robot_types:
        return "the catalogue is empty"
    offered = set().union(*(robot_type.capabilities for robot_type in mission.robot_types))
    if missing := task.requirements - offered:
        return f"no type has {_listed(missing, 'or')}"
    return f"no single type has {_listed(task.requirements, 'and')}"


def _price_too_high(mission: Mission, capable: list[_Solo]) -> str:
    allowed = [solo for solo in capable if solo.mover.robot_type.max_count != 0]
    if not allowed:
        return f"max_count is 0 for {' and '.join(solo.name for solo in capable)}"
    cheapest = min(allowed, key=lambda solo: solo.price)
    return (
        f"the cheapest capable type, {cheapest.name}, costs {cheapest.price:g}, "
        f"and the budget is {mission.budget:g}"
    )


def _obstacle(task: Task, solo: _Solo) -> str:
    mover = solo.mover
    for name, point in (("depot", mover.start), ("end depot", mover.end)):
        if cause := mover.router.obstruction(point):
            return f"the {name} of {solo.name} is {cause}"
    has_serving_point = not math.isnan(mover.serving_points[solo.index, 0])
    if not has_serving_point and (cause := mover.router.obstruction(task.position)):
        return (
            f"for {solo.name} it is {cause}, with no reachable point "
            f"within its tolerance of {task.tolerance:g} m"
        )
    return f"{solo.name} has no way from its depot to the task and back"


def _listed(names: Iterable[str], conjunction: str) -> str:
    return f" {conjunction} ".join(map(repr, sorted(names)))
