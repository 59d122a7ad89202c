"""One fleet for several days' missions."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from fleet_design.analysis.days.calendar import Calendar
from fleet_design.analysis.days.race import Race
from fleet_design.analysis.trials import CancelledError, Effort, open_runner
from fleet_design.model import Fault, InputError, Mission, Plan, validate
from fleet_design.planning import Instance, Solution, assemble, default_seconds, prepare
from fleet_design.planning.trial import Tours

_DEFAULT_SEARCHES = 3  # as long as this many runs of `design` on every day


@dataclass(frozen=True)
class DaysPlan:
    """A fleet, and its tours on each day. A robot has the same name on all of them."""

    fleet: Mapping[str, int]  # robots of each type, owned ones included
    budget: float
    purchase_cost: float  # paid once
    operating_cost: float  # of every tour of every day
    plans: tuple[Plan, ...]  # each is valid for its day alone, and its cost is that day's alone
    chargers: Mapping[str, int] = field(default_factory=dict)  # slots, by id

    @property
    def cost(self) -> float:
        return self.purchase_cost + self.operating_cost

    @property
    def reward(self) -> float:
        return math.fsum(plan.reward for plan in self.plans)

    @property
    def bound(self) -> float:
        """No fleet gets more reward, not even a different one for each day."""
        return math.fsum(math.inf if plan.bound is None else plan.bound for plan in self.plans)


def design_days(
    missions: Sequence[Mission],
    *,
    budget: float | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    time_margin: float = 0.0,
    cancel: threading.Event | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> DaysPlan:
    """Choose the fleet with the most reward over all the missions, then the lowest cost.

    One budget pays for each robot and charger slot once, and for running every day's tours. It is
    `budget`, or else the one that the missions agree on. `on_progress` is given the fraction done.
    The other options are those of `design`; `time_limit` is for the whole search.

    Raises:
        InputError: A mission or an option is invalid, or the days' offers or budgets differ.
    """
    effort = Effort(time_limit, iterations, seed, threads)
    missions = _aligned(missions, budget)
    instances = [prepare(mission, time_margin) for mission in missions]
    calendar = Calendar(instances)
    effort = effort.by_default(_DEFAULT_SEARCHES * sum(map(default_seconds, calendar.days)))
    race = Race(calendar, effort)
    with (
        suppress(CancelledError, KeyboardInterrupt),
        open_runner(calendar.problems, effort, cancel) as runner,
    ):
        race.run(runner, on_progress or (lambda _fraction: None))

    best = race.leader
    types, chargers = missions[0].robot_types, missions[0].chargers
    slots = best.used[len(types) :]
    purchase_cost = calendar.price(best.used)
    return DaysPlan(
        fleet={each.name: count for each, count in zip(types, best.used, strict=False) if count},
        budget=calendar.budget,
        purchase_cost=purchase_cost,
        operating_cost=max(0.0, best.score.cost - purchase_cost),
        plans=tuple(map(_day_plan, instances, best.tours)),
        chargers={each.id: count for each, count in zip(chargers, slots, strict=True) if count},
    )


def _aligned(missions: Sequence[Mission], budget: float | None) -> list[Mission]:
    """The missions with one budget, and with their types and chargers in one order."""
    if not isinstance(missions, Sequence) or not missions:
        raise InputError.at("missions", "must be a list of one mission or more")
    for mission in missions:
        validate(mission)
    first, faults = missions[0], []
    for day, mission in enumerate(missions, 1):
        if differing := set(first.robot_types) ^ set(mission.robot_types):
            names = ", ".join(sorted({repr(robot_type.name) for robot_type in differing}))
            faults.append(Fault(f"day {day}, robot_types", f"differ from day 1's in {names}"))
        if changed := set(first.chargers) ^ set(mission.chargers):
            names = ", ".join(sorted({repr(charger.id) for charger in changed}))
            faults.append(Fault(f"day {day}, chargers", f"differ from day 1's in {names}"))
        if budget is None and mission.budget != first.budget:
            cause = f"is {mission.budget:g}, but day 1's is {first.budget:g}; give one for all days"
            faults.append(Fault(f"day {day}, budget", cause))
    if faults:
        raise InputError(faults)
    shared = first.budget if budget is None else budget
    types, chargers = first.robot_types, first.chargers
    return [replace(each, robot_types=types, chargers=chargers, budget=shared) for each in missions]


def _day_plan(instance: Instance, tours: Tours) -> Plan:
    plan = assemble(instance, Solution(tours))
    # The usual detail tells what is left of the budget, which the other days have spent.
    detail = "the fleet that does best over all the days has no room for it"
    unserved = tuple(
        replace(entry, detail=detail) if entry.reason == "traded_off" else entry
        for entry in plan.unserved
    )
    return replace(plan, unserved=unserved)
