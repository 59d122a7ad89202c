"""One simulated robot: its body, its autopilot and its battery."""

import math

from fleet_design.drivers.kinematics import (
    AT_REST,
    DifferentialDrive,
    Multirotor,
    Pose,
    Velocity,
    rotate,
)
from fleet_design.model import Charger, Mission, RobotType
from fleet_design.simulation.barrier import Barrier
from fleet_design.travel import ParkingSpot
from fleet_design.vehicle import vehicle_of

_AUTOPILOT_GAIN = 1.0  # m/s per metre from the setpoint
_SAME_HIT = 0.5  # metres within which pushing on against an obstacle is no new collision
_STILL = 0.01  # m/s and rad/s
_PARKED = 0.5  # metres from a parking place within which a robot at rest draws no power


class SimulatedRobot:
    """Like Gazebo's robots, it keeps its last command for ever."""

    def __init__(self, mission: Mission, robot_type: RobotType, spot: ParkingSpot) -> None:
        self.type, self.vehicle = robot_type, vehicle_of(robot_type)
        model = Multirotor if robot_type.is_aerial else DifferentialDrive
        self.body = model(Pose(*spot.start, 0.0, spot.heading), self.vehicle.motion)
        self.command: Velocity | Pose = AT_REST  # a pose is a setpoint for its autopilot
        self.battery_left = self.least_battery = float(robot_type.battery)
        self.speed_factor, self.silent = 1.0, False  # as its last breakdown left it
        self.condition = 1.0  # the share of each commanded speed that it makes when healthy
        self.seeks_charge = True  # wherever it stands at a charger, unless its driver decides
        self.charger: Charger | None = None  # of which it holds a slot
        self.docked_for = 0.0
        self._last_hit = (math.inf, math.inf)
        self._parking = (*spot.start, 0.0), (*spot.end, 0.0)
        # Keepout zones are no walls, so only the robot's centre has to stay out of them.
        self._barriers = []
        if mission.map and robot_type.is_bound_by_site:
            length, width = robot_type.length, robot_type.width
            sides = (length, width) if length and width else None
            self._barriers.append(
                Barrier(mission.map, mission.map.as_obstacles(), robot_type.radius, sides)
            )
        if keepout := robot_type.keepout:
            self._barriers.append(Barrier(keepout, keepout.as_keepout(), 0.0))

    @property
    def charge(self) -> float:
        """The share of its battery that is left."""
        return self.vehicle.battery.share(self.battery_left)

    @property
    def is_still(self) -> bool:
        return self.body.velocity.speed <= _STILL and abs(self.body.velocity.turn) <= _STILL

    def move(self, seconds: float) -> bool:
        """Returns whether the robot ran into something that it was not yet touching."""
        before = self.body.pose
        if self.command == AT_REST == self.body.velocity and (self.battery_left or not before.z):
            return False
        self.body.step(self._wanted_velocity(), seconds)
        after = self.body.pose
        yaw = before.yaw if self.type.length else after.yaw  # a disc can always turn
        unmoved = after._replace(x=before.x, y=before.y, yaw=yaw)
        if after == unmoved or not any(each.touches(after) for each in self._barriers):
            return False
        self.body.pose = unmoved
        self.body.velocity = self.body.velocity._replace(forward=0.0, left=0.0)
        last_hit, self._last_hit = self._last_hit, after[:2]
        return math.dist(last_hit, self._last_hit) > _SAME_HIT

    def draw_power(self, seconds: float) -> None:
        """Use the battery or charge it, by the rules that plans are made with."""
        battery = self.vehicle.battery
        self.docked_for = self.docked_for + seconds if self.charger else 0.0
        if self.charger:
            if (charging := min(seconds, self.docked_for - battery.dock_time)) > 0:
                self.battery_left = battery.charged(self.battery_left, charging)
        elif not self.is_still:
            self.battery_left = max(0.0, battery.drained(self.battery_left, seconds))
        elif all(math.dist(self.body.pose[:3], place) >= _PARKED for place in self._parking):
            self.battery_left = max(0.0, battery.drained(self.battery_left, standing=seconds))
        self.least_battery = min(self.least_battery, self.battery_left)

    def _wanted_velocity(self) -> Velocity:
        if self.battery_left == 0 and self.type.is_aerial:
            return Velocity(up=-self.type.speed)
        command = self._autopilot(self.command) if isinstance(self.command, Pose) else self.command
        factor = 0.0 if self.silent or not self.battery_left else self.speed_factor * self.condition
        level = factor * _share_within(math.hypot(command.forward, command.left), self.type.speed)
        climb = factor * _share_within(abs(command.up), self.vehicle.motion.climb_speed)
        brakes_on_its_lane = self.vehicle.motion.halts_to_turn and self.body.velocity.forward
        turn = command.turn if factor or brakes_on_its_lane else 0.0
        return Velocity(command.forward * level, command.left * level, command.up * climb, turn)

    def _autopilot(self, setpoint: Pose) -> Velocity:
        pose = self.body.pose
        errors = *rotate(setpoint.x - pose.x, setpoint.y - pose.y, -pose.yaw), setpoint.z - pose.z
        return Velocity(*(_AUTOPILOT_GAIN * error for error in errors))


def _share_within(value: float, limit: float) -> float:
    return limit / value if value > limit else 1.0
