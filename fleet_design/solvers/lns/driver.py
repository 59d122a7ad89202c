"""Searches a mission in which each robot makes one trip, on as many threads as are asked for."""

from fleet_design.solvers import supervision
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.lns import handover, strategy
from fleet_design.solvers.lns.completion import Completion
from fleet_design.solvers.lns.engine import Engine
from fleet_design.solvers.lns.scales import Scales
from fleet_design.solvers.problem import Problem
from fleet_design.solvers.search import Search, Solution
from fleet_design.solvers.trips import TripProblem

_COMPLETION_SECONDS = 4e-9  # per pair of tasks, kept back from the time limit: 0.1 s for 5,000


def solve(problem: TripProblem, search: Search, whole: Problem | None = None) -> Solution:
    """Choose the fleet and its tours. Ctrl-C sets `search.cancel` and returns the best so far.

    `whole` is the problem that this one restates.
    """
    if not any(vehicle.max_count and vehicle.capable.any() for vehicle in problem.vehicles):
        return Solution(())
    kept_back = _COMPLETION_SECONDS * problem.task_count**2
    allowance = supervision.allowance_for(problem, search, kept_back)
    arrays, scales = Arrays(problem), Scales.of(problem)
    engines = [
        Engine(problem, arrays, scales, allowance, search.seed, thread)
        for thread in range(search.threads)
    ]
    begun = engines[0] if whole and handover.might_suit(problem) else None
    if whole and begun:
        begun.begin(search.initial)
        if begun.best.reward >= strategy.reward_within_direct_reach(problem) * (
            1 - strategy.ROUNDING
        ):
            return handover.least_fleet(whole, search, allowance, begun.best.tours.export())

    def work(engine: Engine) -> None:
        if engine is not begun:
            engine.begin(search.initial)
        strategy.run(engine)

    supervision.run(work, engines, problem, allowance, search)
    best = min(engines, key=lambda engine: engine.best_score.rank).best.tours
    Completion(arrays).complete(best)
    return Solution(best.export(), sum(engine.iterations for engine in engines))
