"""Mission -> travel times -> tours -> Plan. The layers above reach the solvers through here."""

from fleet_design.planning.assembly import assemble
from fleet_design.planning.design import Update, available_cores, check_search_options, design
from fleet_design.planning.instance import Instance, prepare
from fleet_design.planning.timetable import tours_of

__all__ = [
    "Instance",
    "Update",
    "assemble",
    "available_cores",
    "check_search_options",
    "design",
    "prepare",
    "tours_of",
]
