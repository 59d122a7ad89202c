"""The first plan of a search, and the last touches to its best."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.problem import NOWHERE, Floats, Problem, Tour, TourStop
from fleet_design.solvers.shifts.engine import FORBIDDING, Cooling, Engine

SETTLING_STEPS = 15  # for each task: enough to lose most of the first plan's detours
SETTLING_SHARE = 0.03  # of the allowance, at most
SETTLING_TEMPERATURE = 0.05


def begin(engine: Engine, initial: Iterable[Tour] = ()) -> None:
    """Keep what can be kept of the given tours, and insert the other tasks one by one."""
    problem = engine.problem
    _lift_limits(engine)
    engine.editor.clear()
    taken: set[int] = set()
    for tour in initial:
        if 0 <= tour.vehicle < len(problem.vehicles):
            engine.editor.add(_cleaned(problem, tour, taken))
    engine.editor.trim()
    engine.editor.offer()
    engine.worth[:] = problem.reward
    engine.fill()
    _measure(engine)


def settle_in(engine: Engine, weights: Floats) -> None:
    """A short, cold descent. It tries every task, and shows the search's pace and scale."""
    scales, tasks = engine.scales, engine.problem.task_count
    dearest = scales.money * engine.catalogue.dearest
    engine.worth[:] = weights * FORBIDDING * (engine.unit + scales.round_trip + dearest)
    last, end = engine.iterations + 20 + SETTLING_STEPS * tasks, engine.spent + SETTLING_SHARE
    while engine.iterations < last and engine.spent < min(end, 1.0):
        engine.anneal(Cooling(SETTLING_TEMPERATURE), last - engine.iterations)
    _measure(engine)


def within_reach(engine: Engine) -> NDArray[np.bool_]:
    """The tasks of some reward that the fleet serves at present, or that a robot could alone."""
    reach = engine.problem.reward > 0
    engine.worth[:] = reach
    unserved, plan = engine.step.unserved_tasks(), engine.fleet.copy()
    for task in unserved:
        engine.editor.clear()
        reach[task] = not engine.editor.insert([task])
    engine.editor.restore(plan)
    return reach


def complete(engine: Engine) -> tuple[Tour, ...]:
    """The best plan, with every task that still fits. One without reward must add no cost."""
    problem = engine.problem
    _lift_limits(engine)
    engine.editor.restore(engine.best)
    engine.worth[:] = problem.reward
    engine.fill()
    if problem.reward.all():
        return engine.best.export()
    if problem.prefers_early and engine.best.score.finish:
        engine.data.horizon = engine.best.score.finish
    engine.editor.restore(engine.best)
    engine.worth[:] = problem.reward == 0
    engine.editor.insert(engine.step.unserved_tasks(), is_free=True)
    tours, best = engine.editor.timed_tours(), engine.best.score
    is_as_good = problem.score(tours).rank[:3] <= best.rank[:3]
    return tours if is_as_good else engine.best.export()


def _measure(engine: Engine) -> None:
    served = sum(tasks for _, _, tasks in engine.fleet.sizes())
    stops = served * (1 + float(np.mean(engine.problem.pickups.place != NOWHERE)))
    travel = engine.editor.travel_energy()
    engine.unit = travel / stops if travel > 0 else max(engine.scales.round_trip, 1.0)


def _lift_limits(engine: Engine) -> None:
    problem = engine.problem
    engine.data.allow(engine.catalogue.largest)
    engine.data.horizon = min(problem.shift, engine.data.never)
    engine.slots.set_limits(problem.charger_slots)
    engine.set_prices(purchase=True, waiting=False, slots=problem.budget < np.inf, slack=True)


def _cleaned(problem: Problem, tour: Tour, taken: set[int]) -> Tour:
    """Without stops that name nothing, and tasks that are taken or do not have both their ends."""
    ends: dict[int, list[str]] = {}
    for stop in tour.stops:
        if stop.kind in ("pickup", "task") and 0 <= stop.number < problem.task_count:
            ends.setdefault(stop.number, []).append(stop.kind)
    whole = {
        task
        for task, kinds in ends.items()
        if task not in taken
        and kinds == (["task"] if problem.pickups.place[task] == NOWHERE else ["pickup", "task"])
    }
    taken |= whole
    known = {"pickup": whole, "task": whole, "charge": range(len(problem.charger_place))}
    stops: list[TourStop] = []
    reloads_left = len(whole)  # more cannot be of use
    for stop in tour.stops:
        reloads_left -= stop.kind == "reload"
        if reloads_left >= 0 if stop.kind == "reload" else stop.number in known[stop.kind]:
            stops.append(stop)
    return tour._replace(stops=tuple(stops))
