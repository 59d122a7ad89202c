"""How one thread divides its allowance among the three ranks: reward, cost and time."""

import numpy as np

from fleet_design.solvers.bound import is_unbeatable
from fleet_design.solvers.lns.engine import Contender, Cooling, Engine, Goal
from fleet_design.solvers.lns.polish import polish
from fleet_design.solvers.lns.race import race
from fleet_design.solvers.lns.trials import try_fleets
from fleet_design.solvers.trips import TripProblem

# Of a round, for trials. The fleet decides more of the reward than its tours do, but the race
# needs nearly as long to tell the best fleets apart.
FLEET_SHARE = 0.55
WARM = 200  # steps per task from which a round can afford the full temperature
COOLEST = 0.1  # of that temperature: any colder, and a short round only descends
ROUNDING = 1e-9

# The shares of a cycle by which the work on reward ends, and that on cost. Time gets the rest.
AT_LEISURE = 0.6, 0.88  # more cycles will follow, or money is to spare: reward is nearly settled
PRESSED = 0.91, 0.97  # reward ranks first, and is still rising when time runs out
RUSHED = 0.98, 0.98  # there is no time to try a cheaper fleet, only to straighten the tours
ALL_SERVED = 0.85  # for cost, once no reward is left to gain; the polish needs the rest
LEISURE, RUSH = 2.5, 0.25  # cycles' worth of steps left, above and below which those apply

FIRST_CYCLE = 500, 25  # steps, and steps per pair of tasks: what a small mission takes to settle
CYCLE_GROWTH = 1.5  # gentle, as several fresh starts beat one long run on a small mission
PROOF_STEPS = 5000  # trying to prove the plan best costs about this many
FIRST_ROUND = 500, 5  # steps, and steps per task: most savings are found at once or only slowly
ROUND_GROWTH = 2.5  # steep, so that the rounds that failed cost less than the last
LAST_STRETCH = 1.5  # a stage runs to the end if less than half as much again would be left


def run(engine: Engine) -> None:
    """Search until the allowance is spent or the best plan is proved unbeatable.

    A small problem gets cycles of growing length, and a large one a single cycle.
    """
    problem = engine.problem
    if not engine.is_over(1.0):
        # A few cold steps, from which the pace of the search is known.
        engine.anneal(_best_as_contender(engine), 30, Cooling(0.05, 0.1, 20))
    ceiling = reward_within_direct_reach(problem)
    steps = float(FIRST_CYCLE[0] + FIRST_CYCLE[1] * problem.task_count**2)
    while not engine.is_over(1.0):
        left = engine.steps_until(1.0)
        end = 1.0 if left < LEISURE * steps else _share_after(engine, steps, 1.0)
        _cycle(engine, end, ceiling, has_time_to_spare=left / steps)
        if end < 1 and left > PROOF_STEPS and is_unbeatable(problem, engine.best.tours.export()):
            return
        steps, ceiling = CYCLE_GROWTH * steps, _reward_of_capable(problem)


def _cycle(engine: Engine, end: float, ceiling: float, has_time_to_spare: float) -> None:
    start, best = engine.spent, engine.best
    has_money_to_spare = best.cost + 2 * engine.catalogue.dearest < engine.problem.budget
    if has_time_to_spare > LEISURE or has_money_to_spare:
        reward_share, cost_share = AT_LEISURE
    else:
        reward_share, cost_share = PRESSED if has_time_to_spare > RUSH else RUSHED

    engine.goal = Goal(ceiling * (1 - ROUNDING))
    if not engine.is_over(end):
        _round(engine, _best_as_contender(engine), start + reward_share * (end - start))
    if best.reward >= engine.goal.reward:
        cost_share = ALL_SERVED
    _minimise_cost(engine, start + cost_share * (end - start))
    engine.goal = Goal()
    polish(engine, end)


def _minimise_cost(engine: Engine, end: float) -> None:
    """Look for the same reward on less money, in rounds that grow longer while they fail."""
    best, catalogue = engine.best, engine.catalogue
    steps, challenger = float(FIRST_ROUND[0] + FIRST_ROUND[1] * engine.problem.task_count), None
    while engine.spent < end and best.cost > 0 and catalogue.dearest:
        budget = best.cost * (1 - ROUNDING)
        engine.goal = Goal(best.reward * (1 - ROUNDING), budget)
        engine.limit_cost(budget)
        if challenger is None:
            running_cost = best.cost - best.purchase_cost
            fleet = catalogue.nearest(best.tours.robot_counts(), budget - running_cost)
            challenger = engine.refitted(best.tours, fleet, Cooling(0.05, 0.1, 1))
        challenger = _round(engine, challenger, _share_after(engine, steps, end))
        if best.cost <= budget or best.reward > engine.goal.reward * (1 + 2 * ROUNDING):
            challenger = None
        else:
            steps *= ROUND_GROWTH
    engine.limit_cost(None)


def _round(engine: Engine, leader: Contender, end: float) -> Contender:
    """Try fleets, then race the best of them."""
    start = engine.spent
    steps_per_task = engine.steps_until(end) / engine.problem.task_count
    warmth = min(1.0, max(COOLEST, (steps_per_task / WARM) ** 0.5))
    share = FLEET_SHARE if engine.catalogue.has_choice else 0.0
    entrants = try_fleets(engine, leader, start + share * (end - start), warmth)
    return race(engine, entrants, end, warmth)


def _best_as_contender(engine: Engine) -> Contender:
    best = engine.best
    money = engine.objective.budget - (best.cost - best.purchase_cost)
    return Contender(best.tours.copy(), engine.catalogue.nearest(best.tours.robot_counts(), money))


def _share_after(engine: Engine, steps: float, end: float) -> float:
    """How much will be spent after these steps, or `end` if that would leave little before it."""
    share = steps / engine.expected_iterations
    return engine.spent + share if engine.spent + LAST_STRETCH * share < end else end


def _reward_of_capable(problem: TripProblem) -> float:
    capable = [vehicle.capable for vehicle in problem.vehicles if vehicle.max_count]
    return float(problem.reward[np.any(capable, axis=0)].sum())


def reward_within_direct_reach(problem: TripProblem) -> float:
    """No plan has more, unless a task can only be reached by way of another."""
    in_reach = np.zeros(problem.task_count, dtype=bool)
    for vehicle in problem.vehicles:
        if vehicle.max_count:
            start = np.maximum(vehicle.outbound, problem.release)
            end = start + problem.service_time + vehicle.inbound
            on_time = (start <= problem.deadline) & (end <= vehicle.battery) & np.isfinite(end)
            in_reach |= vehicle.capable & on_time
    return float(problem.reward[in_reach].sum())
