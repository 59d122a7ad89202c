"""Mission -> travel times -> tours -> Plan. The layers above reach the solvers through here."""

from fleet_design.planning.assembly import assemble
from fleet_design.planning.design import (
    Update,
    available_cores,
    check_search_options,
    design,
    warn_of_the_site,
)
from fleet_design.planning.instance import Instance, prepare
from fleet_design.planning.proofs import is_beyond_reach, with_bounds, with_reward_bound
from fleet_design.planning.side_by_side import SideBySide
from fleet_design.planning.timetable import tours_of
from fleet_design.solvers import Problem, Score, Solution, Tour, default_seconds
from fleet_design.solvers.bound import cost_step, just_under
from fleet_design.solvers.problem import COST_SLACK

__all__ = [
    "COST_SLACK",
    "Instance",
    "Problem",
    "Score",
    "SideBySide",
    "Solution",
    "Tour",
    "Update",
    "assemble",
    "available_cores",
    "check_search_options",
    "cost_step",
    "default_seconds",
    "design",
    "is_beyond_reach",
    "just_under",
    "prepare",
    "tours_of",
    "warn_of_the_site",
    "with_bounds",
    "with_reward_bound",
]
