"""How the dispatcher reaches one robot, and what all its drivers on ROS share."""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from geometry_msgs import msg as geometry
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import BatteryState
from std_msgs.msg import Header

from fleet_design.drivers.driver import Driver, Job, Outcome, Sample
from fleet_design.drivers.kinematics import Pose
from fleet_design.model import Point
from fleet_design.ros.conversions.poses import pose_from_msg, pose_to_msg
from fleet_design.ros.drivers.action import Action
from fleet_design.ros.drivers.work import Worker
from fleet_design.ros.robot_topics import RobotTopics

DRIVER_NAMES = ("nav2", "velocity", "setpoint", "vda5050")

# MAVROS sends all of a vehicle's batteries on one topic, in a burst.
_BATTERIES = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)
_LONGEST_CANCEL = 60.0  # seconds: long enough to set a load down, or to back out of a dock


@dataclass(frozen=True, kw_only=True)
class Link:
    """One robot's configuration."""

    driver: str
    namespace: str  # absolute, with no slash at its end
    frame_id: str = "map"
    origin: Pose | None = None  # of the frame in which the robot gives its pose, on the map
    battery: str = ""  # the `location` of the one that counts; by default, the lowest does
    has_actions: bool = False  # its tour has stops that name one
    has_charges: bool = False  # its tour has stops at a charger
    stamped: bool = False  # velocity: TwistStamped in place of Twist
    through_poses: bool = True  # nav2: keep to the way that traffic has cleared
    docking: bool = True  # nav2: charge through the docking server
    bays: Mapping[str, Sequence[Point]] = field(default_factory=dict)  # nav2: where it may dock
    retries: int = 2  # nav2: of a goal that was rejected or aborted
    timeout: float = 5.0  # nav2: seconds to wait for an answer or for feedback
    stall_timeout: float = 30.0  # nav2: that of the fleet manager
    vehicle: str = ""  # vda5050: SERIAL, or MANUFACTURER/SERIAL
    map_id: str = ""  # vda5050: by default, the vehicle's own
    has_speed_limits: bool = False  # lanes, masks or loads slow its type


class RosDriver(Driver):
    """A driver with topics in its robot's namespace."""

    streams_when_idle = False

    def connect(self, node: Node, link: Link, battery_topic: str = "battery_state") -> None:
        self.node, self.link = node, link
        self.topics = RobotTopics(node, link.namespace)
        self._map_origin = (link.origin or Pose()).inverse()
        self._last_stamp = None
        self._foreign_frame = ""
        self._charges: dict[str, float] = {}  # by location
        self._worker = Worker(self.topics) if link.has_actions else None
        self._stopping_since: float | None = None
        self.topics.subscribe(BatteryState, battery_topic, self._on_battery, _BATTERIES)

    @property
    def actions(self) -> list[Action]:
        """The action servers that it sends goals to."""
        return [self._worker.action] if self._worker else []

    @property
    def is_stopping(self) -> bool:
        return not self.fault and any(action.is_stopping for action in self.actions)

    @property
    def now(self) -> float:
        return float(self.node.get_clock().now().nanoseconds) / 1e9

    def listen(self) -> None:
        """Take in what the robot has said. Call it before each control step."""
        self.topics.read()
        if not self.is_stopping:
            self._stopping_since = None
        elif self._stopping_since is None:
            self._stopping_since = self.now
        elif self.now - self._stopping_since > _LONGEST_CANCEL:
            names = " and ".join(action.name for action in self.actions if action.is_stopping)
            self.fault = f"{names} has not ended a goal {_LONGEST_CANCEL:g} s after its cancel"

    @abstractmethod
    def stand(self) -> None:
        """Drop the leg, and keep still."""

    def stop(self) -> None:
        self.stand()
        if self._worker:
            self._worker.action.cancel()

    def begin(self, job: Job) -> None:
        if job.action:
            self._worker = self._worker or Worker(self.topics)
            self._worker.begin(job)

    def work(self, now: float, job: Job) -> Outcome | None:
        self.stand()
        return self._worker.step(job) if self._worker and job.action else Outcome("done")

    def stop_leftovers(self) -> bool:
        """Stop what an earlier dispatcher left the robot doing. Call it until it returns true."""
        cancelled = [action.cancel_leftovers() for action in self.actions]
        return all(cancelled)

    def header(self, frame_id: str) -> Header:
        return Header(stamp=self.node.get_clock().now().to_msg(), frame_id=frame_id)

    def in_own_frame(self, pose: Pose) -> geometry.PoseStamped:
        """A pose on the map, as the robot must be told it."""
        local = pose_to_msg(self._map_origin.compose(pose))
        return geometry.PoseStamped(header=self.header(self.link.frame_id), pose=local)

    def report(self, header: Header, pose: geometry.Pose, speed: float = 0.0) -> bool:
        """Take a pose, unless it is a repeat, is not a number, or cannot be placed on the map."""
        frame = header.frame_id.lstrip("/")
        if self.link.origin is None and frame not in ("", self.link.frame_id):
            self._foreign_frame = frame
            return False
        if header.stamp == self._last_stamp or not self.place(pose_from_msg(pose), speed):
            return False
        if header.stamp.sec or header.stamp.nanosec:  # some robots stamp nothing
            self._last_stamp = header.stamp
        return True

    def place(self, local: Pose, speed: float = 0.0) -> bool:
        """Take a pose in the robot's own frame, unless it is not a number."""
        if not math.isfinite(sum(local) + speed):
            return False
        self.sample = Sample(self.link.origin.compose(local) if self.link.origin else local, speed)
        return True

    def missing_of(self, pose_topic: str, commands: Publisher) -> str | None:
        if self.sample is None and self._foreign_frame:
            return (
                f"{self.topics.name(pose_topic)} is in the frame {self._foreign_frame!r}, not "
                f"{self.link.frame_id!r}: set the robot's `origin`"
            )
        if self.sample is None:
            return f"no pose on {self.topics.name(pose_topic)}"
        if not commands.get_subscription_count():
            return f"no subscriber on {commands.topic_name} for {commands.msg_type.__name__}"
        return self.missing_worker()

    def missing_worker(self) -> str | None:
        lack = self._worker.action.missing() if self._worker and self.link.has_actions else None
        return lack and f"{lack}, for the actions that its stops name"

    def _on_battery(self, battery: BatteryState) -> None:
        location, share = battery.location, battery.percentage
        # Drivers that cannot measure it send NaN, a negative number, or the field's default.
        is_measured = 0 < share <= 1 or (share == 0 and location in self._charges)
        if not is_measured or self.link.battery not in ("", location):
            return
        self._charges[location] = share
        if "id0" in self._charges:  # MAVROS sends it with no location until it hears it by its id
            self._charges.pop("", None)
        self.charge = min(self._charges.values())
