"""The fleet LNS as Wilde and Alonso-Mora published it, with their parameters."""

from fleet_design.solvers.paper.runs import Runs, solve

__all__ = ["Runs", "solve"]
