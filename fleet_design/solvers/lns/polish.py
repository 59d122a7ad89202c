"""Annealing on the ranking's lower ranks, too cold to give up any reward."""

import numpy as np

from fleet_design.solvers.lns.engine import Engine
from fleet_design.solvers.problem import Floats

_HOP_PRICE = 1e-5  # of one hop between tasks, in rewards of a lesser task
HOT, COLD = 1.0, 0.02  # temperatures, in hops
_STEPS = 100


def polish(engine: Engine, end: float) -> None:
    """Lower the best plan's operating cost, if it has one, and then its time, until `end`."""
    rates = np.array([vehicle.operating_cost for vehicle in engine.problem.vehicles])
    if engine.best.cost > engine.best.purchase_cost:
        _anneal(engine, rates + 1e-4 * rates.max(), 1.0, end - 0.3 * (end - engine.spent))
    _anneal(engine, np.ones_like(rates), 0.0, end)


def _anneal(engine: Engine, rates: Floats, purchase_rate: float, end: float) -> None:
    """Minimise each second of each vehicle at `rates`, and money spent at `purchase_rate`."""
    scales, best, start = engine.scales, engine.best, engine.spent
    hop = float(np.average(rates * scales.hop, weights=np.add(best.tours.robot_counts(), 1e-9)))
    scale = (
        _HOP_PRICE * scales.low_reward / max(hop, 1e-3 * purchase_rate * engine.catalogue.dearest)
    )
    prices = (scale * rates).tolist()
    steps = engine.steps_until(end)
    hot = max(COLD, HOT * min(1.0, steps / engine.problem.task_count / 100))
    standing, tours = None, best.tours
    while not engine.is_over(end):
        if standing != (best.reward, best.purchase_cost):
            standing, tours = (best.reward, best.purchase_cost), best.tours.copy()
            # Time may cost no money. Anything else may, if it brings reward.
            engine.limit_cost(None if purchase_rate else best.cost * (1 + 1e-12))
        temperature = hot * (COLD / hot) ** ((engine.spent - start) / (end - start))
        engine.polish(
            tours, min(_STEPS, steps / 10), temperature * scale * hop, prices, scale * purchase_rate
        )
    engine.limit_cost(None)
