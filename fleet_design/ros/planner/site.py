"""Where requests are planned: on a map or graph from a file, the `map` topic, or an open plane."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from nav_msgs.msg import OccupancyGrid
from rclpy.node import Node

from fleet_design.formats import load_graph, load_map
from fleet_design.model import InputError, Mission
from fleet_design.ros.conversions import check_frame, grid_from_msg
from fleet_design.ros.conversions.graph import graph_for, lane_users
from fleet_design.ros.planner.parameters import Parameters
from fleet_design.ros.qos import subscribe_to_input

_TOPIC = "map"
_CATALOGUES = 4  # for each of the last few, the graph is kept as it was read for their types
_MAP_PATIENCE = 5.0  # seconds that a request waits for a map that is expected


class Site:
    """The planner's map and graph. `on_change` is called when the topic brings another map."""

    def __init__(self, node: Node, parameters: Parameters, mission: Mission | None) -> None:
        self._node = node
        self._parameters = parameters
        self.on_change: Callable[[], None] = lambda: None
        self.map, self.graph = (mission.map, mission.graph) if mission else (None, None)
        if parameters["map"]:
            self.map = load_map(parameters["map"])
        if parameters["graph"]:
            self.graph = load_graph(parameters["graph"])
        self._graph_for = lru_cache(_CATALOGUES)(graph_for)
        self.fault: InputError | None = None  # of the topic's last map
        self._is_known = threading.Event()
        if self.map or self.graph:
            self._is_known.set()
        else:
            subscribe_to_input(node, OccupancyGrid, _TOPIC, self._on_map)
        self._topic = node.resolve_topic_name(_TOPIC)

    def __str__(self) -> str:
        if self.graph:
            return f"the graph {self.graph.source}"
        if self.map:
            rows, columns = self.map.cells.shape
            return f"a map of {columns} x {rows} cells from {self.map.source or self._topic}"
        return f"a map to come on {self._topic}" if self._expects_map() else "an open plane"

    def place(self, mission: Mission) -> Mission:
        """The mission on this site. It may wait for a map, so keep it off the executor's thread."""
        if self._expects_map() and not self._is_known.wait(_MAP_PATIENCE):
            raise InputError.at("map", f"none has arrived on {self._topic}")
        if self.fault and not self.map:
            raise InputError(self.fault.faults)
        return self.under(mission)

    def under(self, mission: Mission) -> Mission:
        """The mission on as much of the site as is known now."""
        graph = self.graph and self._graph_for(self.graph, lane_users(mission))
        return replace(mission, map=self.map, graph=graph)

    def _expects_map(self) -> bool:
        """A map that is on its way must not be overtaken by a plan that goes through its walls."""
        return bool(self._parameters["require_map"] or self._node.count_publishers(self._topic))

    def _on_map(self, message: OccupancyGrid) -> None:
        previous = self.map
        try:
            check_frame(message.header, self._parameters["frame_id"], "map")
            self.map = grid_from_msg(message)
            self.fault = None
        except InputError as error:
            if str(error) != str(self.fault):  # Maps are often sent again and again.
                self._node.get_logger().error(str(error))
            self.fault = error
        self._is_known.set()
        if self.map != previous:
            self.on_change()
