"""A robot's place in the world, and what both kinds of model have in common."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.model import RobotType
from fleet_design.travel import ParkingSpot
from fleet_design.vehicle import Footprint, Motion, vehicle_of

BASE_FRAME = "base_link"  # on the ground under the robot's centre, so a parked robot has z = 0
ODOMETRY_RATE = 25  # Hz
LOCALIZATIONS = ("truth", "amcl")


@dataclass(frozen=True)
class Robot:
    """One robot of the plan. Its topics have the same names in Gazebo as in ROS."""

    name: str
    type: RobotType
    spot: ParkingSpot
    colour: str
    uses_nav2: bool = False
    uses_amcl: bool = False  # else Nav2 is told its true pose

    @property
    def size(self) -> float:
        """Its radius, or half a rectangle's shorter side."""
        footprint = self.footprint
        return min(footprint.length, footprint.width) / 2 or footprint.radius

    @property
    def footprint(self) -> Footprint:
        return vehicle_of(self.type).footprint

    @property
    def motion(self) -> Motion:
        return vehicle_of(self.type).motion.as_built()

    def topic(self, name: str) -> str:
        return f"/{self.name}/{name}"

    def model(self, release: sdf.Release, *parts: Element) -> Element:
        """The parts at the robot's parking place, publishing their true pose as odometry."""
        true_pose = self.true_pose(release, odom_topic=self.topic("odom"), odom_frame="map")
        at = sdf.pose(*self.spot.start, yaw=self.spot.heading)
        return sdf.named("model", self.name, *parts, true_pose, pose=at)

    def true_pose(self, release: sdf.Release, **names: str) -> Element:
        """A plugin that publishes it, with these names for its topics and its frame."""
        return release.plugin(
            "odometry-publisher",
            "OdometryPublisher",
            **names,
            robot_base_frame=BASE_FRAME,
            odom_publish_frequency=ODOMETRY_RATE,
            dimensions=3 if self.type.is_aerial else 2,
        )
