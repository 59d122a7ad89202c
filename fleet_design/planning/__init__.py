"""Mission -> travel times -> tours -> Plan."""

from fleet_design.planning.assembly import assemble
from fleet_design.planning.design import Update, available_cores, check_search_options, design
from fleet_design.planning.instance import Instance, prepare

__all__ = [
    "Instance",
    "Update",
    "assemble",
    "available_cores",
    "check_search_options",
    "design",
    "prepare",
]
