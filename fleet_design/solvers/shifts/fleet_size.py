"""The same reward from a cheaper fleet, and then from fewer charger slots."""

import math
from collections.abc import Callable, Container

import numpy as np

from fleet_design.solvers.problem import Floats, Problem
from fleet_design.solvers.shifts.engine import Engine
from fleet_design.solvers.shifts.needs import Needs
from fleet_design.solvers.shifts.seeking import ROUNDING, Attempt, serves_all
from fleet_design.solvers.shifts.tours import Tours

Limits = tuple[tuple[int, ...], tuple[float, ...]]  # robots by type, and slots by charger

DRAWS = 8  # cheaper fleets drawn at a time, of which the one that should do most work is tried
# The first plan has far too much, so its cost is cut by this share at a time. A failure makes the
# cut a third as deep, until it is less than one robot; from then on any saving will do.
FIRST_CUT = 0.06
NOVELTY = 0.7  # of the turns go to new limits, if any are left, and the rest to the most hopeful
TURN = 4  # steps for each task in an attempt's first turn; each later one is half of all before


def minimise_fleet(
    engine: Engine, tours: Tours, wanted: Floats, end: float, are_slots_priced: bool
) -> tuple[Tours, bool]:
    """Returns the tours of the least fleet found, and whether there is plainly no lesser.

    With their slots, the tours may cost more than the best plan.
    """
    problem, catalogue = engine.problem, engine.catalogue
    is_for_all = serves_all(engine, wanted, engine.best.score.reward)
    engine.set_prices(
        purchase=False, waiting=_is_time_money(problem), slots=are_slots_priced, slack=True
    )

    # The tasks that a robot of each type has been seen to do. An untried type is given the benefit.
    output = np.full(len(problem.vehicles), float(problem.task_count))

    slots, needs = tuple(problem.charger_slots), Needs(problem, wanted > 0)

    def learn(tours: Tours) -> None:
        sizes = np.array(tours.sizes())
        for vehicle in np.unique(sizes[:, 1]):
            output[vehicle] = sizes[sizes[:, 1] == vehicle, 2].mean()

    def cheaper(tours: Tours, tried: Container[Limits], cut: float) -> list[Limits]:
        used = engine.counts(tours)
        money = catalogue.price(used) * (1 - max(cut, ROUNDING))
        draws = [catalogue.nearest(used, money, engine.random.randrange(4)) for _ in range(DRAWS)]
        fleets = [
            fleet
            for fleet in dict.fromkeys(draws)
            if money > 0
            and (fleet, slots) not in tried
            and (not is_for_all or needs.are_met_by(fleet))
        ]
        if not fleets:
            return []
        learn(tours)
        return [(max(fleets, key=lambda each: float(np.dot(each, output))), slots)]

    tours = _descend(engine, tours, cheaper, wanted, end)
    return tours, not cheaper(tours, (), 0.0)


def minimise_slots(engine: Engine, tours: Tours, wanted: Floats, end: float) -> None:
    problem = engine.problem
    engine.set_prices(purchase=False, waiting=_is_time_money(problem), slots=False, slack=True)

    def cheaper(tours: Tours, tried: Container[Limits], cut: float) -> list[Limits]:
        peaks = engine.editor.peaks_of(tours)
        held = np.where(problem.charger_cost > 0, peaks, problem.charger_slots)
        robots = tuple(map(max, engine.counts(tours), engine.catalogue.free))
        return [
            (robots, tuple(held - (np.arange(len(held)) == charger) * _stride(held[charger], cut)))
            for charger in np.argsort(-held, kind="stable")
            if problem.charger_cost[charger] > 0 and held[charger]
        ]

    _descend(engine, tours, cheaper, wanted, end)


def _descend(
    engine: Engine,
    tours: Tours,
    cheaper: Callable[[Tours, Container[Limits], float], list[Limits]],
    wanted: Floats,
    end: float,
) -> Tours:
    """Move to tighter limits for as long as the reward can be won back under them."""
    attempts: dict[Limits, Attempt] = {}
    patience, cut = engine.steps_until(end), FIRST_CUT
    while engine.spent < end:
        if engine.has_news:
            engine.has_news = False
            if engine.editor.investment(engine.best) < engine.editor.investment(tours):
                tours, attempts = engine.best.copy(), {}
        attempt = min(attempts.values(), key=lambda each: each.despair, default=None)
        if attempt is None or attempt.despair > patience or engine.random.random() < NOVELTY:
            for limits in cheaper(tours, attempts, cut):
                attempts.setdefault(limits, Attempt(*limits, tours))
            attempt = min(attempts.values(), key=lambda each: each.despair, default=None)
        if attempt is None and cut:
            cut = 0.0
            continue
        if attempt is None or attempt.despair > patience:
            break
        steps = min(max(TURN * engine.problem.task_count, attempt.steps / 2), patience / 10 + 1)
        if attempt.pursue(engine, wanted, engine.best.score.reward, steps, end):
            engine.editor.offer()
            tours, attempts = attempt.tours, {}
        elif cut:
            robots = cut * len(tours.sizes())
            attempts, cut = {} if robots > 1 else attempts, cut / 3 if robots > 3 else 0.0
        patience = max(patience, engine.steps_until(end))
    return tours


def _stride(slots: float, cut: float) -> int:
    """Slots start further above the need than robots do, as nothing has yet held them down."""
    return max(1, int(3 * cut * slots))


def _is_time_money(problem: Problem) -> bool:
    """Whether waiting can break the budget."""
    return problem.budget < math.inf and any(each.operating_cost for each in problem.vehicles)
