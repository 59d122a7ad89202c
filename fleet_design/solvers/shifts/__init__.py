"""The search behind `lns` for shifts: loads, chargers and late departures."""

from fleet_design.solvers.shifts.driver import solve

__all__ = ["solve"]
