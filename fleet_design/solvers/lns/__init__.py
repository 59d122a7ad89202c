"""The default solver: one large neighbourhood search over the fleet and its tours."""

from fleet_design.solvers.lns.driver import solve

__all__ = ["solve"]
