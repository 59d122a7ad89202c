"""The built-in simulator's world: robots that move, collide, run flat and break down."""

import heapq
import math
from dataclasses import dataclass, field

import numpy as np

from fleet_design.drivers.kinematics import DifferentialDrive, Multirotor, Pose, Velocity, rotate
from fleet_design.model import Grid, InputError, Mission, Plan, RobotType
from fleet_design.traffic import Berth, ContactCounter, assign_berths, body_radius

_LONGEST_STEP = 0.05  # seconds
_AUTOPILOT_GAIN = 1.0  # m/s per metre from the setpoint
_SAME_HIT = 0.5  # metres within which pushing on against an obstacle is no new collision
_STILL = 0.01  # m/s
_DOCKED = 0.5  # metres from a parking place within which a robot at rest draws no power


@dataclass(frozen=True, order=True)
class Breakdown:
    """A change in a robot's health. One with only a time and a name mends it."""

    time: float
    robot: str
    speed_factor: float = field(default=1.0, kw_only=True)  # of each commanded speed
    silent: bool = field(default=False, kw_only=True)  # it halts, and reports nothing


class SimulatedRobot:
    """Like Gazebo's robots, it keeps its last command for ever."""

    def __init__(self, mission: Mission, robot_type: RobotType, berth: Berth) -> None:
        self.type = robot_type
        model = Multirotor if robot_type.is_aerial else DifferentialDrive
        self.body = model(Pose(*berth.start, 0.0, berth.heading))
        self.command: Velocity | Pose = Velocity()  # a pose is a setpoint for its autopilot
        self.battery_left = float(robot_type.battery)
        self.speed_factor, self.silent = 1.0, False
        self._last_hit = (math.inf, math.inf)
        self._berth = berth
        # Keepout zones are no walls, so only the robot's centre has to stay out of them.
        self._barriers = []
        if mission.map and robot_type.is_bound_by_site:
            self._barriers.append(
                _Barrier(mission.map, mission.map.as_obstacles(), robot_type.radius)
            )
        if keepout := robot_type.keepout:
            self._barriers.append(_Barrier(keepout, keepout.as_keepout(), 0.0))

    @property
    def charge(self) -> float:
        """The share of its battery that is left."""
        return self.battery_left / self.type.battery if self.battery_left < math.inf else 1.0

    def step(self, seconds: float) -> bool:
        """Move on. Returns whether the robot ran into something that it was not yet touching."""
        before = self.body.pose
        self.body.step(self._wanted_velocity(), seconds)
        after = self.body.pose
        if self.body.velocity.speed > _STILL or not self._is_docked():
            self.battery_left = max(0.0, self.battery_left - seconds)
        if after[:2] == before[:2] or not any(each.touches(*after[:2]) for each in self._barriers):
            return False
        self.body.pose = after._replace(x=before.x, y=before.y)
        self.body.velocity = self.body.velocity._replace(forward=0.0, left=0.0)
        last_hit, self._last_hit = self._last_hit, after[:2]
        return math.dist(last_hit, self._last_hit) > _SAME_HIT

    def _wanted_velocity(self) -> Velocity:
        if self.battery_left == 0:
            return Velocity(up=-self.type.speed)
        command = self._autopilot(self.command) if isinstance(self.command, Pose) else self.command
        factor = 0.0 if self.silent else self.speed_factor
        level = factor * _share_within(math.hypot(command.forward, command.left), self.type.speed)
        climb = factor * _share_within(abs(command.up), self.type.climb_speed or self.type.speed)
        turn = command.turn if factor else 0.0
        return Velocity(command.forward * level, command.left * level, command.up * climb, turn)

    def _autopilot(self, setpoint: Pose) -> Velocity:
        pose = self.body.pose
        errors = *rotate(setpoint.x - pose.x, setpoint.y - pose.y, -pose.yaw), setpoint.z - pose.z
        return Velocity(*(_AUTOPILOT_GAIN * error for error in errors))

    def _is_docked(self) -> bool:
        position = self.body.pose.position
        places = self._berth.start, self._berth.end
        return any(math.dist(position, (*place, 0.0)) < _DOCKED for place in places)


class World:
    """The robots of a plan, each at its parking place. They pass through each other."""

    def __init__(self, mission: Mission, plan: Plan) -> None:
        berths = assign_berths(mission, plan)
        self.robots = {
            robot.name: SimulatedRobot(mission, mission.robot_type(robot.type), berths[robot.name])
            for robot in plan.robots
        }
        self.time = 0.0
        self.collisions = 0  # with the map, or with a keepout zone
        self._contacts = ContactCounter(
            {name: body_radius(robot.type) for name, robot in self.robots.items()}
        )
        self._faults: list[Breakdown] = []

    @property
    def contacts(self) -> int:
        """How often two robots have touched."""
        return self._contacts.count

    def schedule(self, fault: Breakdown) -> None:
        if fault.robot not in self.robots:
            known = ", ".join(self.robots)
            raise InputError.at("robot", f"{fault.robot!r} is not one of {known}")
        if not 0 <= fault.speed_factor <= 1:
            raise InputError.at("speed_factor", f"must be from 0 to 1, not {fault.speed_factor}")
        heapq.heappush(self._faults, fault)

    def step(self, seconds: float) -> list[str]:
        """Advance time. Returns a sentence for each mishap."""
        while self._faults and self._faults[0].time <= self.time:
            fault = heapq.heappop(self._faults)
            robot = self.robots[fault.robot]
            robot.speed_factor, robot.silent = fault.speed_factor, fault.silent
        self.time += seconds
        mishaps = []
        parts = math.ceil(seconds / _LONGEST_STEP - 1e-9)
        for name, robot in self.robots.items():
            had_charge = robot.battery_left > 0
            if sum(robot.step(seconds / parts) for _ in range(parts)):
                self.collisions += 1
                x, y, *_ = robot.body.pose
                mishaps.append(f"{name} hit an obstacle at ({x:.2f}, {y:.2f})")
            if had_charge and robot.battery_left == 0:
                mishaps.append(f"{name} has run out of battery")
        positions = {name: robot.body.pose.position for name, robot in self.robots.items()}
        return mishaps + [f"{a} touched {b}" for a, b in self._contacts.update(positions)]


class _Barrier:
    """A disc against a grid's blocked squares. It shares no code with the planner's clearances."""

    def __init__(self, grid: Grid, blocked: np.ndarray, radius: float) -> None:
        self._grid, self._blocked, self._reach = grid, blocked, radius / grid.resolution

    def touches(self, x: float, y: float) -> bool:
        grid, reach = self._grid, self._reach
        column, row = (x - grid.origin[0]) / grid.resolution, (y - grid.origin[1]) / grid.resolution
        left, bottom = max(0, math.floor(column - reach)), max(0, math.floor(row - reach))
        right, top = max(0, math.floor(column + reach) + 1), max(0, math.floor(row + reach) + 1)
        window = self._blocked[bottom:top, left:right]
        if not window.any():
            return False
        rows, columns = window.nonzero()
        across = np.maximum(0, np.abs(columns + left + 0.5 - column) - 0.5)
        up = np.maximum(0, np.abs(rows + bottom + 0.5 - row) - 0.5)
        return bool(np.hypot(across, up).min() <= reach)


def _share_within(value: float, limit: float) -> float:
    return limit / value if value > limit else 1.0
