"""The same reward by an earlier time, for missions that prefer that to a lower cost."""

import math

from fleet_design.solvers.problem import Floats
from fleet_design.solvers.shifts.engine import Engine
from fleet_design.solvers.shifts.seeking import Attempt

FIRST_CUT = 0.2  # of the finish. It grows after each success, and shrinks after each failure.
LEAST_CUT = 1e-6  # a share of the finish that is more than rounding
TURN = 4  # steps for each task in an attempt, at first; each failure adds a fifth
OTHER_FLEET = 0.7  # of the attempts change the fleet: a faster one is the surest way to be early


def minimise_makespan(engine: Engine, wanted: Floats, end: float) -> None:
    """Leaves the horizon at the best plan's finish, for the stages that follow."""
    problem, catalogue = engine.problem, engine.catalogue
    engine.set_prices(purchase=False, waiting=problem.budget < math.inf, slots=True)
    cut, steps = FIRST_CUT, float(TURN * problem.task_count)
    while engine.spent < end and (best := engine.best.score).finish > 0:
        engine.has_news = False
        fleet, used = catalogue.largest, engine.counts(engine.best)
        if catalogue.price(fleet) > problem.budget and engine.random.random() < OTHER_FLEET:
            fleet = catalogue.neighbour(used, problem.budget, best.cost - catalogue.price(used))
        engine.data.horizon = best.finish * (1 - cut)
        attempt = Attempt(fleet, problem.charger_slots.tolist(), engine.best.copy())
        if attempt.pursue(engine, wanted, best.reward, steps, end):
            engine.editor.offer()
            engine.data.horizon = engine.editor.soonest_finish()
            engine.editor.review()
            engine.editor.offer()
        if engine.best.score.finish < best.finish:
            cut = min(1.5 * cut, FIRST_CUT)
        else:
            cut, steps = max(cut / 3, LEAST_CUT), 1.2 * steps
    if engine.best.score.finish > 0:
        engine.data.horizon = engine.best.score.finish
