"""Solvers behind one interface. They know nothing of maps, files or ROS."""

from importlib import import_module

from fleet_design.model import InputError
from fleet_design.solvers.problem import Problem, Score, Tour, Vehicle
from fleet_design.solvers.search import AnyProblem, AnyTour, Progress, Search, Solution, Solver
from fleet_design.solvers.shift_problem import ShiftProblem, ShiftTour

__all__ = [
    "SOLVER_NAMES",
    "AnyProblem",
    "AnyTour",
    "Problem",
    "Progress",
    "Score",
    "Search",
    "ShiftProblem",
    "ShiftTour",
    "Solution",
    "Solver",
    "Tour",
    "Vehicle",
    "default_seconds",
    "solve",
    "solver_named",
]

# Each module has a `solve`, and is imported on first use.
_MODULES = {
    "lns": "lns",
    "paper": "paper",
    "greedy": "greedy",
    "random": "random_fleet",
    "milp": "milp",
}
SOLVER_NAMES = tuple(_MODULES)


def solver_named(name: str) -> Solver:
    if name not in _MODULES:
        raise InputError.at("solver", f"{name!r} is not one of {', '.join(SOLVER_NAMES)}")
    solver: Solver = import_module(f"{__name__}.{_MODULES[name]}").solve
    return solver


def default_seconds(problem: AnyProblem) -> float:
    """How long `lns` searches when it is given no limit."""
    seconds: float = import_module(f"{__name__}.lns").default_seconds(problem)
    return seconds


def solve(problem: AnyProblem, search: Search, solver: str = "lns") -> Solution:
    """Search with the named solver. Only `lns` takes a shift."""
    if isinstance(problem, Problem):
        return solver_named(solver)(problem, search)
    if solver != "lns":
        raise InputError.at("solver", f"{solver!r} cannot plan a shift; 'lns' can")
    solution: Solution = import_module(f"{__name__}.shifts").solve(problem, search)
    return solution
