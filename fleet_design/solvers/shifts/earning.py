"""More reward, where the budget or the robots on offer cannot serve every task."""

import math

from fleet_design.solvers.catalogue import Fleet
from fleet_design.solvers.problem import Floats
from fleet_design.solvers.shifts.engine import Cooling, Engine
from fleet_design.solvers.shifts.seeking import ROUNDING, Attempt

WORTH = 8.0  # legs, beside a round trip: a typical task is worth going well out of the way for
TEMPERATURES = 0.8, 0.05  # at first a task is given up now and then, and at last never
TRIAL_SHARE = 0.5  # for trying fleets, where there is a choice
TRIAL_STEPS = 3  # for each task: enough to tell a better fleet from a worse
FAR_FLEET = 0.2  # of the trials sell every robot, as the first plan buys the cheapest, not the best
NEARLY_ALL = 0.9  # of the reward, from which it is worth trying for the whole


def earn(engine: Engine, wanted: Floats, end: float) -> None:
    problem, start = engine.problem, engine.spent
    goal = float(problem.reward[wanted > 0].sum()) * (1 - ROUNDING)
    base = wanted * (WORTH * engine.unit + engine.scales.round_trip)
    engine.set_prices(purchase=False, waiting=problem.budget < math.inf, slots=True, slack=True)
    engine.worth[:] = base
    engine.editor.review()
    engine.data.allow(engine.catalogue.largest)
    if engine.catalogue.has_choice and problem.budget < math.inf:
        fleet = _try_fleets(engine, goal, start + TRIAL_SHARE * (end - start))
    else:
        fleet = engine.catalogue.largest
    if goal > engine.fleet.reward >= NEARLY_ALL * goal:
        attempt = Attempt(fleet, problem.charger_slots.tolist(), (plan := engine.fleet.copy()))
        attempt.pursue(engine, wanted, goal, math.inf, (engine.spent + end) / 2)
        engine.worth[:] = base
        engine.editor.restore(plan)
    start = engine.spent
    while engine.best.score.reward < goal and (spent := engine.spent) < end:
        progress = (spent - start) / (end - start)
        engine.anneal(
            Cooling(TEMPERATURES[0] * (TEMPERATURES[1] / TEMPERATURES[0]) ** progress, 0.0, goal)
        )
    engine.data.allow(engine.catalogue.largest)
    engine.fill()


def _try_fleets(engine: Engine, goal: float, end: float) -> Fleet:
    """Move from fleet to better fleet. The engine is left with the tours of the one returned."""
    problem, catalogue = engine.problem, engine.catalogue
    tours, reward, fleet = engine.fleet.copy(), engine.fleet.reward, catalogue.largest
    running = engine.fleet.total_cost - catalogue.price(engine.counts(tours))
    while engine.best.score.reward < goal and engine.spent < end:
        used = engine.counts(tours)
        if engine.random.random() < FAR_FLEET:
            trial = catalogue.nearest(used, problem.budget - running, sum(used))
        else:
            trial = catalogue.neighbour(used, problem.budget, running)
        engine.change_fleet(trial)
        engine.fill()
        last = engine.iterations + TRIAL_STEPS * problem.task_count
        while engine.iterations < last and engine.fleet.reward < goal and engine.spent < end:
            engine.anneal(
                Cooling(math.sqrt(TEMPERATURES[0] * TEMPERATURES[1]), 0.0, goal),
                last - engine.iterations,
            )
        if engine.fleet.reward >= reward:
            tours, reward, fleet = engine.fleet.copy(), engine.fleet.reward, trial
            running = engine.fleet.total_cost - catalogue.price(engine.counts(tours))
        else:
            engine.editor.restore(tours)
    engine.data.allow(fleet)
    return fleet
