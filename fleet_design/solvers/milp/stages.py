"""The ranking as a sequence of programs: most reward, then least cost, then least time."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.optimize import LinearConstraint, OptimizeResult

from fleet_design.solvers import greedy
from fleet_design.solvers.incumbent import Incumbent
from fleet_design.solvers.milp.arcs import DEPOT, possible_arcs
from fleet_design.solvers.milp.highs import run_apart, run_here
from fleet_design.solvers.milp.program import Program, at_most, unit_of
from fleet_design.solvers.problem import Floats
from fleet_design.solvers.quiet import c_stdout_discarded
from fleet_design.solvers.search import Search, Solution
from fleet_design.solvers.trips import Trip, TripProblem

DEFAULT_SECONDS = 60.0

_TOLERANCE = 1e-5  # of the largest reward or price; HiGHS takes 0.999999 for a whole number
_MARGIN = 1e-5
_BRIEF_SECONDS = 1.0  # a call this short, on few variables, is not worth a child process
_FEW_VARIABLES = 4000
_MOST_NODES = 2**31 - 1
_AT_A_LIMIT = 1  # a status of scipy.optimize.milp


def solve(problem: TripProblem, search: Search) -> Solution:
    """The best tours found, and HiGHS's bound. `iterations` limits its nodes per stage.

    HiGHS can take minutes to find any good plan, so a short run of `greedy` gives the first.
    """
    stages = _Stages(problem, search)
    stages.start_from_greedy()
    return stages.run(shorten=True)


def prove(problem: TripProblem, search: Search) -> Solution:
    """HiGHS alone, until reward and cost are proved, however long the tours are."""
    return _Stages(problem, search).run(shorten=False)


class _Stages:
    def __init__(self, problem: TripProblem, search: Search) -> None:
        self._problem, self._search = problem, search
        self._best = Incumbent(problem, search, default_seconds=DEFAULT_SECONDS)
        self._arcs = possible_arcs(problem)
        servable = np.setdiff1d(self._arcs.head, [DEPOT])
        self._bound = float(problem.reward[servable].sum())
        self._optimal = not len(servable)
        self._nodes = 0
        nodes = _MOST_NODES if search.iterations is None else search.iterations
        self._node_limit = min(nodes, _MOST_NODES)

    def start_from_greedy(self) -> None:
        seconds = 0.2 * self._best.seconds_left
        brief = Search(
            time_limit=seconds if math.isfinite(seconds) else None,
            iterations=300,
            seed=self._search.seed,
            cancel=self._search.cancel,
        )
        self._best.offer(greedy.solve(self._problem, brief).tours)

    def run(self, shorten: bool) -> Solution:
        if not self._optimal:
            with self._best.until_interrupted():
                self._run_stages(shorten)
        bound = max(self._bound, self._best.score.reward)  # they may differ by rounding
        return Solution(self._best.tours, self._nodes, bound, self._optimal)

    def _run_stages(self, shorten: bool) -> None:
        program = Program(self._problem, self._arcs)
        reward_slack = _slack(self._problem.reward)
        cost_slack = _slack(program.cost)

        if self._best.score.reward < self._bound - reward_slack:
            most_reward = -self._minimise(program, -program.reward, [])
            if most_reward < self._best.score.reward - reward_slack:
                return  # a plan in hand refutes it
            self._bound = min(self._bound, most_reward)
        if (self._problem.reward % 1 == 0).all():
            self._bound = float(math.floor(self._bound + reward_slack))
        if self._best.score.reward < self._bound - reward_slack:
            return
        self._bound = self._best.score.reward

        kept = [at_most(-program.reward, reward_slack - self._bound)]
        least_cost = max(0.0, self._minimise(program, program.cost, kept))
        self._optimal = abs(self._best.score.cost - least_cost) <= cost_slack

        if self._optimal and shorten:
            kept.append(at_most(program.cost, self._best.score.cost + cost_slack))
            self._minimise(program, program.duration, kept)

    def _minimise(self, program: Program, objective: Floats, kept: list[LinearConstraint]) -> float:
        """Offer what HiGHS finds to the incumbent, and return a lower bound on the objective."""
        bound, tours = self._attempt(program, objective, kept)
        # Within its tolerance, HiGHS may break a limit. Tighter limits then give a plan, but
        # no proof.
        time_margin = cost_margin = 0.0
        for _ in range(2):
            if self._problem.is_feasible(tours):
                break
            if all(map(self._problem.can_drive, tours)):
                cost_margin = _MARGIN
            else:
                time_margin = _MARGIN
            tighter = Program(self._problem, self._arcs, time_margin, cost_margin)
            _, tours = self._attempt(tighter, objective, kept)
        return bound

    def _attempt(
        self, program: Program, objective: Floats, kept: list[LinearConstraint]
    ) -> tuple[float, tuple[Trip, ...]]:
        bound = -math.inf
        tours: tuple[Trip, ...] = ()
        for result in self._results(program, objective, kept):
            if result.x is not None:
                bound = max(bound, result.mip_dual_bound * unit_of(objective))
                self._best.offer(tours := program.tours(result.x))
        return bound, tours

    def _results(
        self, program: Program, objective: Floats, kept: list[LinearConstraint]
    ) -> Iterator[OptimizeResult]:
        """HiGHS tells nothing until it ends, so it is run afresh for eight times as long each
        time. That leaves a best plan so far for a cancel to return."""
        # With presolve, HiGHS has been seen to "prove" an optimum that a feasible plan beats.
        options = {"mip_rel_gap": 0.0, "presolve": False, "node_limit": self._node_limit}
        arguments = {
            "c": objective / unit_of(objective),
            "integrality": program.integrality,
            "bounds": program.bounds,
            "constraints": program.constraints + kept,
            "options": options,
        }
        is_small = len(objective) <= _FEW_VARIABLES
        allowed = _BRIEF_SECONDS if is_small else 8 * _BRIEF_SECONDS
        while self._best.keep_going():
            left = self._best.seconds_left
            is_last = left < 2 * allowed
            if is_small and allowed == _BRIEF_SECONDS:
                with c_stdout_discarded():
                    result = run_here(arguments, left if is_last else allowed)
            else:  # It ends a little early, to hand over its answer before it is stopped.
                seconds = left - min(0.2 * left, 1.0) if is_last else allowed
                result = run_apart(arguments, seconds, self._best.keep_going)
            if result is None:
                return
            self._nodes += (nodes := result.mip_node_count or 0)
            yield result
            if is_last or result.status != _AT_A_LIMIT or nodes >= self._node_limit:
                return
            allowed *= 8


def _slack(values: Floats) -> float:
    """How far a bound may be from a plan that it proves. It never hides a whole value."""
    positive = values[values > 0]
    return float(min(_TOLERANCE * positive.max(), positive.min() / 2)) if len(positive) else 0.0
