"""The dispatch policy that follows a plan, and plans again when that no longer holds."""

from collections.abc import Mapping
from functools import partial

from fleet_design.drivers.driver import Driver
from fleet_design.execution.following.policy import FollowPlan
from fleet_design.execution.manager import FleetManager
from fleet_design.execution.settings import Settings
from fleet_design.model import Mission, Plan
from fleet_design.travel import deploy


def manager_for(
    mission: Mission, plan: Plan, drivers: Mapping[str, Driver], settings: Settings
) -> FleetManager:
    """A fleet manager that carries the plan out."""
    return FleetManager(
        mission, deploy(mission, plan), drivers, partial(FollowPlan, plan), settings
    )
