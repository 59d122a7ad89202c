"""Poses, velocities, and how robots with limited acceleration move."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fleet_design.vehicle import Motion

Position = tuple[float, float, float]


class Pose(NamedTuple):
    """In the map frame, in metres and radians."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    yaw: float = 0.0

    @property
    def position(self) -> Position:
        return self.x, self.y, self.z

    def compose(self, local: "Pose") -> "Pose":
        """A pose given in the frame that has this pose as its origin."""
        x, y = rotate(local.x, local.y, self.yaw)
        return Pose(self.x + x, self.y + y, self.z + local.z, wrap(self.yaw + local.yaw))

    def inverse(self) -> "Pose":
        return Pose(*rotate(-self.x, -self.y, -self.yaw), -self.z, -self.yaw)


class Velocity(NamedTuple):
    """In the robot's own frame, in metres and radians per second."""

    forward: float = 0.0
    left: float = 0.0
    up: float = 0.0
    turn: float = 0.0

    @property
    def speed(self) -> float:
        return math.hypot(self.forward, self.left, self.up)


AT_REST = Velocity()


def wrap(angle: float) -> float:
    """The same direction, from -π to π."""
    return math.remainder(angle, math.tau)


def rotate(x: float, y: float, angle: float) -> tuple[float, float]:
    cos, sin = math.cos(angle), math.sin(angle)
    return cos * x - sin * y, sin * x + cos * y


def clamp(value: float, limit: float) -> float:
    return limit if value > limit else -limit if value < -limit else value


@dataclass
class DifferentialDrive:
    """Drives along its heading and turns on the spot."""

    pose: Pose
    motion: Motion
    velocity: Velocity = AT_REST

    def step(self, command: Velocity, seconds: float) -> None:
        old = self.velocity
        if old == AT_REST == command:
            return
        change = command.forward - old.forward
        rate = self.motion.deceleration if change * old.forward < 0 else self.motion.acceleration
        forward = old.forward + clamp(change, rate * seconds)
        turn = _next_turn_rate(old, command, self.motion, seconds)
        turned = (old.turn + turn) / 2 * seconds
        x, y, z, yaw = self.pose
        east, north = rotate((old.forward + forward) / 2 * seconds, 0, yaw + turned / 2)
        self.pose = Pose(x + east, y + north, z, wrap(yaw + turned))
        self.velocity = Velocity(forward, 0.0, 0.0, turn)


@dataclass
class Multirotor:
    """Accelerates in any direction, whichever way it faces. The ground is at z = 0."""

    pose: Pose
    motion: Motion
    velocity: Velocity = AT_REST

    def step(self, command: Velocity, seconds: float) -> None:
        old = self.velocity
        change = math.dist(command[:3], old[:3])
        rate = self.motion.deceleration if command.speed < old.speed else self.motion.acceleration
        share = min(1.0, rate * seconds / change) if change else 0.0
        new = [have + share * (want - have) for have, want in zip(old[:3], command, strict=False)]
        x, y, z = ((before + after) / 2 * seconds for before, after in zip(old, new, strict=False))
        turn = _next_turn_rate(old, command, self.motion, seconds)
        if self.pose.z + z <= 0 and new[2] <= 0:
            self.pose, self.velocity = self.pose._replace(z=0.0), Velocity()
        else:
            self.pose = self.pose.compose(Pose(x, y, z, turn * seconds))
            self.velocity = Velocity(*rotate(new[0], new[1], -turn * seconds), new[2], turn)


def _next_turn_rate(old: Velocity, command: Velocity, limits: Motion, seconds: float) -> float:
    wanted = clamp(command.turn, limits.turn_rate)
    return old.turn + clamp(wanted - old.turn, limits.turn_acceleration * seconds)
