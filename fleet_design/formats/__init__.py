"""Mission, table, map, graph and plan files, to and from the model. See docs/files.md."""

from fleet_design.formats.export import export_plan
from fleet_design.formats.layouts import graph_from_networkx, load_graph
from fleet_design.formats.mission import load_mission
from fleet_design.formats.mission_writer import save_mission
from fleet_design.formats.nav2_map import load_map, save_map
from fleet_design.formats.plan import load_plan, plan_to_dict, save_plan

__all__ = [
    "export_plan",
    "graph_from_networkx",
    "load_graph",
    "load_map",
    "load_mission",
    "load_plan",
    "plan_to_dict",
    "save_map",
    "save_mission",
    "save_plan",
]
