"""Solvers behind one interface. They know nothing of maps, files or ROS."""

from importlib import import_module

from fleet_design.model import InputError
from fleet_design.solvers.problem import Problem, Score, Tour, Vehicle
from fleet_design.solvers.search import Progress, Search, Solution, Solver

__all__ = [
    "SOLVER_NAMES",
    "Problem",
    "Progress",
    "Score",
    "Search",
    "Solution",
    "Solver",
    "Tour",
    "Vehicle",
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
    solve: Solver = import_module(f"{__name__}.{_MODULES[name]}").solve
    return solve
