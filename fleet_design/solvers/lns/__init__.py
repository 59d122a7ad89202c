"""The default solver: one large neighbourhood search over the fleet and its tours."""

from fleet_design.solvers.lns.driver import solve
from fleet_design.solvers.supervision import default_seconds

__all__ = ["default_seconds", "solve"]
