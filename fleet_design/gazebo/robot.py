"""A robot's place in the world, and what both kinds of model have in common."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.model import RobotType
from fleet_design.traffic import Berth, body_radius

BASE_FRAME = "base_link"  # on the ground under the robot's centre, so a parked robot has z = 0
ODOMETRY_RATE = 25  # Hz


@dataclass(frozen=True)
class Robot:
    """One robot of the plan. Its topics have the same names in Gazebo as in ROS."""

    name: str
    type: RobotType
    berth: Berth
    colour: str
    uses_nav2: bool = False

    @property
    def size(self) -> float:
        """The radius at which it collides, all the way round."""
        return body_radius(self.type)

    def topic(self, name: str) -> str:
        return f"/{self.name}/{name}"

    def model(self, release: sdf.Release, *parts: Element) -> Element:
        """The parts at the robot's parking place, publishing their true pose as odometry."""
        true_pose = release.plugin(
            "odometry-publisher",
            "OdometryPublisher",
            odom_topic=self.topic("odom"),
            odom_frame="map",
            robot_base_frame=BASE_FRAME,
            odom_publish_frequency=ODOMETRY_RATE,
            dimensions=3 if self.type.is_aerial else 2,
        )
        at = sdf.pose(*self.berth.start, yaw=self.berth.heading)
        return sdf.named("model", self.name, *parts, true_pose, pose=at)
