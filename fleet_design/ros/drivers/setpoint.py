"""An autopilot behind MAVROS: its local position in, setpoints out.

MAVROS ignores a setpoint's frame and reads it in the autopilot's own east-north-up frame, whose
origin is where the autopilot started, even though it labels its poses `map`. Its heights drift, so
they count from where the aircraft last stood.
"""

import math
from collections.abc import Sequence

from geometry_msgs.msg import PoseStamped, TwistStamped
from rclpy.node import Node

from fleet_design.drivers.driver import Outcome, Sample, SetpointDriver
from fleet_design.drivers.follower import LEAD, SpeedLimit
from fleet_design.drivers.kinematics import Pose, Position, Velocity, rotate
from fleet_design.model import RobotType
from fleet_design.ros.conversions.poses import velocity_to_msg
from fleet_design.ros.drivers.autopilot import Autopilot
from fleet_design.ros.drivers.link import Link, RosDriver

POSE_TOPIC = "local_position/pose"
SETPOINT_TOPIC = "setpoint_position/local"
VELOCITY_TOPIC = "setpoint_velocity/cmd_vel"

_DRIFT = 3.0  # metres: the most that the ground is taken to be off its height on the map
_ALOFT = 0.6  # metres: the least height that is reported until a landing is certain
_OVERHEAD = 0.5  # metres from the pad, sideways
_SINK = 0.7  # m/s near the ground: PX4's own landing speed, at which it detects the touch-down
_SETTLED = 0.05  # metres that it sinks at most, in...
_SETTLING = 1.0  # ...seconds, once it is down
_HAND_OVER = 1.5  # metres up, from where setpoints take over from ArduPilot's take-off


class RosSetpointDriver(RosDriver, SetpointDriver):
    streams_when_idle = True  # PX4 enters offboard mode only while setpoints arrive

    def __init__(self, node: Node, link: Link, kind: RobotType) -> None:
        SetpointDriver.__init__(self, self._publish, kind)
        self.connect(node, link, battery_topic="battery")
        self._autopilot = Autopilot(self.topics)
        self._setpoints = self.topics.advertise(PoseStamped, SETPOINT_TOPIC)
        self._velocities = self.topics.advertise(TwistStamped, VELOCITY_TOPIC)
        self.topics.subscribe(PoseStamped, POSE_TOPIC, self._on_pose)
        self._previous: tuple[float, Position] | None = None
        self._limit: SpeedLimit = lambda *_: _SINK
        self._height = self._ground = 0.0  # as the autopilot measures them, on the map
        self._is_flown = False  # we have it in the air
        self._sunk: tuple[float, float] | None = None  # in a landing: to what height, and when

    def missing(self) -> str | None:
        if lack := self.missing_of(POSE_TOPIC, self._setpoints) or self._autopilot.missing():
            return lack
        if self.link.origin is None and not self._is_simulated():
            return (
                "set its `origin`: MAVROS counts from where the autopilot started, whatever it "
                "calls that frame. If it is the map's, say [0.0, 0.0, 0.0, 0.0]."
            )
        return None

    def go(self, points: list[Position], limit: SpeedLimit, reverses: Sequence[bool] = ()) -> None:
        super().go(points, limit)
        self._limit, self._sunk = limit, None
        self._autopilot.forget_take_off()

    def step(self, now: float, clear: float) -> Outcome | None:
        assert self.sample is not None
        pose, route = self.sample.pose, self.route
        may_land = len(route) == 1 and route[0][2] == 0 and clear >= pose.z - _ALOFT
        is_overhead = may_land and (self._sunk or math.dist(pose[:2], route[0][:2]) < _OVERHEAD)
        if is_overhead and self._is_flown:
            return self._land(now, pose, route[0])
        self._sunk = None
        if route and self._autopilot.is_guided and not self._is_flown:
            # On the ground it ignores setpoints, and each would cancel a take-off.
            height = min(route[0][2], pose.z + clear)
            if pose.z < min(_HAND_OVER, 0.8 * route[0][2]):
                refusal = self._autopilot.take_off(now, height) if height > _ALOFT else None
                return Outcome("failed", refusal) if refusal else None
        self._is_flown |= pose.z > _ALOFT
        return super().step(now, clear)

    def stand(self) -> None:
        self._sunk = None
        SetpointDriver.stop(self)

    def place(self, local: Pose, speed: float = 0.0) -> bool:
        if not super().place(local, speed):
            return False
        assert self.sample is not None
        self._height = self.sample.pose.z
        if self._autopilot.is_landed and not self.route and speed < _SETTLED / _SETTLING:
            self._touch_down()
        self._lower_to_ground()
        return True

    def _land(self, now: float, pose: Pose, pad: Position) -> Outcome | None:
        """Keep descending, wherever the ground turns out to be, until the aircraft is down."""
        if self._sunk is None or self._height < self._sunk[0] - _SETTLED:
            self._sunk = self._height, now
        is_landed = self._autopilot.is_landed
        if is_landed is None:
            is_landed = now - self._sunk[1] > _SETTLING and abs(self._height) < _DRIFT
        if is_landed:
            self._touch_down()
            self._lower_to_ground()
            self.stand()
            return Outcome("arrived")
        sink = min(self._limit(pose.position, pad), max(_SINK, (pose.z - _ALOFT) / LEAD))
        self.is_cruising = False
        if self._velocities.get_subscription_count():
            # PX4 looks for the ground only while a descent is commanded as a velocity.
            turn = -(self.link.origin or Pose()).yaw
            east, north = rotate((pad[0] - pose.x) / LEAD, (pad[1] - pose.y) / LEAD, turn)
            twist = velocity_to_msg(Velocity(east, north, -sink))
            self._velocities.publish(
                TwistStamped(header=self.header(self.link.frame_id), twist=twist)
            )
        else:
            self._publish(Pose(*pad[:2], self._height - self._ground - sink * LEAD, pose.yaw))
        return None

    def _touch_down(self) -> None:
        self._is_flown, self._sunk = False, None
        if abs(self._height) < _DRIFT:
            self._ground = self._height

    def _lower_to_ground(self) -> None:
        assert self.sample is not None
        height = max(self._height - self._ground, _ALOFT if self._is_flown else -math.inf)
        self.sample = Sample(self.sample.pose._replace(z=height), self.sample.speed)

    def _is_simulated(self) -> bool:
        """Whether the poses are those of our simulator, which are on the map."""
        services = self.node.get_service_names_and_types()
        simulators = {name for name, types in services if "fleet_design/srv/SetFault" in types}
        return any(
            f"{each.node_namespace.rstrip('/')}/{each.node_name}/set_fault" in simulators
            for each in self.node.get_publishers_info_by_topic(self.topics.name(POSE_TOPIC))
        )

    def _on_pose(self, stamped: PoseStamped) -> None:
        stamp, at = stamped.header.stamp, stamped.pose.position
        time, position = stamp.sec + stamp.nanosec * 1e-9, (at.x, at.y, at.z)
        then, before = self._previous or (time, position)
        self._previous = time, position
        speed = math.dist(before, position) / (time - then) if time > then else 0.0
        self.report(stamped.header, stamped.pose, speed)

    def _publish(self, setpoint: Pose) -> None:
        if self._is_flown or not (self._autopilot.is_guided or self._autopilot.is_unheard):
            self._setpoints.publish(
                self.in_own_frame(setpoint._replace(z=setpoint.z + self._ground))
            )
