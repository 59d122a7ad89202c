"""The latched topics that show the newest plan."""

import threading

from nav_msgs.msg import OccupancyGrid, Path
from rclpy.event_handler import PublisherEventCallbacks
from rclpy.node import Node
from rclpy.publisher import Publisher
from std_msgs.msg import Header
from visualization_msgs.msg import MarkerArray

from fleet_design.model import Grid, Mission, Plan
from fleet_design.msg import FleetPlan, PlannedMission
from fleet_design.ros.conversions import grid_to_msg, path_to_msg, planned_mission_to_msg
from fleet_design.ros.planner.markers import plan_markers
from fleet_design.ros.qos import LATCHED

# Each topic costs memory and discovery traffic all over the domain.
MAX_PATH_TOPICS = 256


class Outputs:
    """Safe to use from the searches' threads."""

    def __init__(self, node: Node, frame_id: str) -> None:
        self._node = node
        self._frame_id = frame_id
        self._plan = node.create_publisher(FleetPlan, "~/plan", LATCHED)
        self._planned_mission = node.create_publisher(PlannedMission, "~/planned_mission", LATCHED)
        self._markers = node.create_publisher(MarkerArray, "~/markers", LATCHED)
        self._map = node.create_publisher(OccupancyGrid, "~/map", LATCHED)
        self._map_shown: Grid | None = None
        self._paths: dict[str, Publisher] = {}  # by robot, the longest out of use first
        self._deployed: set[str] = set()
        self._lock = threading.Lock()
        self._newest_request = -1
        self.latest: tuple[Mission, Plan] | None = None

    def header(self) -> Header:
        return Header(stamp=self._node.get_clock().now().to_msg(), frame_id=self._frame_id)

    def show_map(self, grid: Grid) -> None:
        if grid != self._map_shown:
            self._map_shown = grid
            self._map.publish(grid_to_msg(grid, self.header()))

    def show_plan(self, request_number: int, mission: Mission, plan: Plan, header: Header) -> None:
        """Publish the plan, unless that of a later request is already out."""
        with self._lock:
            if request_number < self._newest_request:
                return
            self._newest_request = request_number
            self.latest = mission, plan
            planned = planned_mission_to_msg(mission, plan, header)
            if mission.map:
                self.show_map(mission.map)
            self._show_paths(plan, header)
            self._markers.publish(plan_markers(mission, plan, header))
            self._planned_mission.publish(planned)
            self._plan.publish(planned.plan)

    def _show_paths(self, plan: Plan, header: Header) -> None:
        if len(plan.robots) > MAX_PATH_TOPICS:
            self._node.get_logger().warning(
                f"only the first {MAX_PATH_TOPICS} of {len(plan.robots)} robots get a waypoints "
                f"topic; {self._plan.topic_name} has them all"
            )
        robots = {robot.name: robot for robot in plan.robots[:MAX_PATH_TOPICS]}
        for name in self._deployed - robots.keys():
            self._paths[name].publish(Path(header=header))
        for name, robot in robots.items():
            self._paths[name] = self._paths.pop(name, None) or self._path_publisher(name)
            self._paths[name].publish(path_to_msg(robot, header))
        self._deployed = set(robots)
        # Emptied paths stay latched, but for ever new names the oldest must go at some point.
        for name in list(self._paths)[: -2 * MAX_PATH_TOPICS]:
            self._node.destroy_publisher(self._paths.pop(name))

    def _path_publisher(self, robot: str) -> Publisher:
        # With no event handlers, the executor has nothing of it to wait on.
        no_events = PublisherEventCallbacks(use_default_callbacks=False)
        return self._node.create_publisher(
            Path, f"/{robot}/waypoints", LATCHED, event_callbacks=no_events
        )
