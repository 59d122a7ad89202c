"""The exact solver: a mixed-integer program, solved by HiGHS through scipy."""

from fleet_design.solvers.milp.stages import prove, solve

__all__ = ["prove", "solve"]
