"""The search among fleets.

A new robot's first tour is poor, so each fleet gets a short search of its own before it is judged.
"""

from fleet_design.solvers.catalogue import Fleet, Forecast
from fleet_design.solvers.lns.engine import Contender, Cooling, Engine

TEMPERATURE = 0.3
TIME_WEIGHT = 0.2
FOCUS = 0.9
PROPOSALS = 12  # neighbouring fleets drawn for each that is tried
FRESH = 2  # of them, once the rest can be earlier draws: making one holds up the other threads
STEPS = 100
TEMPERATURES = 3  # of a trial: each is half as long again as the last, and allows half the deficit
DEFICIT = 0.2  # that a trial may have after the first, in rewards of an average robot
SAME = 0.15  # the share of trials that keep the fleet and rebuild a tour
MOST_KEPT = 32


def try_fleets(engine: Engine, leader: Contender, end: float, warmth: float) -> list[Contender]:
    """Move from fleet to better fleet until `end`. Returns the best ones seen, the best first."""
    cooling = Cooling(TEMPERATURE * warmth, TIME_WEIGHT)
    steps = min(STEPS, 3 * engine.problem.task_count)
    for _ in range(2):
        leader.score = engine.anneal(leader, steps, cooling)
    catalogue = engine.catalogue
    reward_per_cost = 0.6 * leader.score / (catalogue.price(leader.fleet) or 1.0)
    forecast = Forecast(catalogue.costs, reward_per_cost, engine.scales.reward)
    seen = {leader.fleet: leader}
    drawn: dict[Fleet, list[Fleet]] = {}
    while not engine.is_over(end):
        fleets = _neighbours(engine, leader, drawn)
        fleet = leader.fleet
        if fleets and engine.random.random() > SAME:
            fleet = forecast.choose(leader.fleet, fleets)
        trial = _trial(engine, leader, fleet, cooling, steps, forecast)
        # The leader is measured again and again, lest it stay ahead on one lucky figure.
        leader.score = (leader.score + engine.anneal(leader, steps, cooling)) / 2
        if trial.score > leader.score:
            leader = seen[fleet] = trial
        elif fleet != leader.fleet and (fleet not in seen or trial.score > seen[fleet].score):
            seen[fleet] = trial
        if len(seen) > 2 * MOST_KEPT:
            seen = {each.fleet: each for each in _best_first(seen)} | {leader.fleet: leader}
    return _best_first(seen)


def _best_first(seen: dict[Fleet, Contender]) -> list[Contender]:
    return sorted(seen.values(), key=lambda contender: -contender.score)[:MOST_KEPT]


def _neighbours(engine: Engine, leader: Contender, drawn: dict[Fleet, list[Fleet]]) -> list[Fleet]:
    used, budget = leader.tours.robot_counts(), engine.objective.budget
    running_cost = engine.best.cost - engine.best.purchase_cost
    fleets = drawn.setdefault(used, [])
    for _ in range(FRESH if fleets else PROPOSALS):
        fleets.append(engine.catalogue.neighbour(used, budget, running_cost))
    return sorted(set(engine.random.sample(fleets, PROPOSALS)) - {leader.fleet})


def _trial(
    engine: Engine,
    leader: Contender,
    fleet: Fleet,
    cooling: Cooling,
    steps: int,
    forecast: Forecast,
) -> Contender:
    """Anneal around the change for as long as it looks like catching up with the leader."""
    sells = any(map(int.__lt__, fleet, leader.tours.robot_counts()))
    trial = engine.refitted(
        leader.tours, fleet, cooling, 0 if sells else engine.random.choice((1, 1, 2))
    )
    engine.anneal(trial, steps, cooling, FOCUS)
    deficit = DEFICIT * leader.score / max(1, sum(leader.tours.robot_counts()))
    for temperature in range(TEMPERATURES):
        trial.score = engine.anneal(trial, steps * 1.5**temperature, cooling, FOCUS)
        if temperature == 0:
            forecast.learn(leader.fleet, fleet, trial.score - leader.score)
        if trial.score < leader.score - deficit / 2**temperature:
            break
    return trial
