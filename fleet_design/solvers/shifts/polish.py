"""The least running cost and tour time for the best plan's reward: one long cooling."""

import numpy as np

from fleet_design.solvers.problem import Floats
from fleet_design.solvers.shifts.engine import Climate, Engine
from fleet_design.solvers.shifts.seeking import ROUNDING

HOT, COLD = 1.0, 0.02
WARM_STEPS = 2000
WORTH = 10.0
COMPLETE_SHARE = 0.5
ADAPTATION = 1.1
URGENCY = 0.0
LOST_LAPS = 40
_FORBIDDING = 1e3  # times all the energy there is: a worth that no saving makes up for


def polish(engine: Engine, wanted: Floats, end: float, is_fleet_open: bool) -> None:
    """With `is_fleet_open`, robots are bought and sold as it pays; else the best plan's are kept."""
    problem, start = engine.problem, engine.spent
    engine.set_prices(purchase=is_fleet_open, waiting=True, slots=True)
    engine.slots.set_limits(problem.charger_slots)
    _resume(engine, is_fleet_open)
    steps = (end - start) * engine.expected_iterations
    hot = max(HOT * min(1.0, steps / problem.task_count / WARM_STEPS) ** 0.5, COLD)
    is_for_all = engine.best.score.reward >= problem.reward[wanted > 0].sum() * (1 - ROUNDING)
    bought = engine.fleet.purchase_weight * engine.best.score.cost
    most = _FORBIDDING * (engine.fleet.running_energy + bought + engine.unit)
    is_soft = is_for_all and not engine.is_sliced
    worth = WORTH * (engine.unit + bought / problem.task_count) if is_soft else most
    weights = np.sign(wanted) if is_for_all else wanted
    lost = 0
    while (spent := engine.spent) < end:
        progress = (spent - start) / (end - start)
        engine.worth[:] = worth * weights
        before = engine.iterations
        engine.anneal(Climate(hot * (COLD / hot) ** progress, URGENCY))
        if is_soft:
            complete = engine.annealer.complete_steps / max(engine.iterations - before, 1)
            worth *= ADAPTATION ** ((COMPLETE_SHARE - complete) / COMPLETE_SHARE)
            worth = min(worth, most)
            lost = 0 if complete else lost + 1
        if lost > LOST_LAPS or (engine.has_news and progress > 0.5):
            _resume(engine, is_fleet_open)
            lost = 0
        engine.has_news = False


def _resume(engine: Engine, is_fleet_open: bool) -> None:
    catalogue = engine.catalogue
    kept = list(map(max, engine.counts(engine.best), catalogue.free))
    engine.data.allow(catalogue.largest if is_fleet_open else kept)
    if not is_fleet_open:
        peaks = engine.editor.peaks_of(engine.best)
        is_priced = engine.problem.charger_cost > 0
        engine.slots.set_limits(np.where(is_priced, peaks, engine.problem.charger_slots))
    engine.editor.restore(engine.best)
    engine.editor.offer()
