"""Solvers behind one interface. They know nothing of maps, files or ROS."""

from functools import partial
from importlib import import_module

from fleet_design.model import InputError
from fleet_design.solvers.headcount import within_headcount
from fleet_design.solvers.problem import Problem, Score, Tour, TourStop
from fleet_design.solvers.search import Progress, Search, Solution
from fleet_design.solvers.supervision import seconds_by_default
from fleet_design.solvers.trips import TripSolver, fits_as_trips, via_trips

__all__ = [
    "SOLVER_NAMES",
    "Problem",
    "Progress",
    "Score",
    "Search",
    "Solution",
    "Tour",
    "TourStop",
    "default_seconds",
    "solve",
    "solver_named",
]

# Each module has a `solve` for single trips, and is imported on first use.
_MODULES = {
    "lns": "lns",
    "paper": "paper",
    "greedy": "greedy",
    "random": "random_fleet",
    "milp": "milp",
}
SOLVER_NAMES = tuple(_MODULES)


def solver_named(name: str) -> TripSolver:
    if name not in _MODULES:
        raise InputError.at("solver", f"{name!r} is not one of {', '.join(SOLVER_NAMES)}")
    solver: TripSolver = import_module(f"{__name__}.{_MODULES[name]}").solve
    return solver


def default_seconds(problem: Problem) -> float:
    """How long `lns` searches when it is given no limit."""
    return seconds_by_default(problem.task_count, is_single_trip=fits_as_trips(problem))


def solve(problem: Problem, search: Search, solver: str = "lns") -> Solution:
    """Search with the named solver. Only `lns` takes more than single trips."""
    return within_headcount(partial(_solve, solver), problem, search)


def _solve(solver: str, problem: Problem, search: Search) -> Solution:
    if solver != "lns":
        if not problem.is_single_trip:
            raise InputError.at("solver", f"{solver!r} cannot plan a shift; 'lns' can")
        return via_trips(solver_named(solver), problem, search)
    if fits_as_trips(problem):
        lns = import_module(f"{__name__}.lns")
        return via_trips(partial(lns.solve, whole=problem), problem, search)
    solution: Solution = import_module(f"{__name__}.shifts").solve(problem, search)
    return solution
