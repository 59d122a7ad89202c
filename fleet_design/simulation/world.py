"""The built-in simulator's world: robots that move, collide, charge, run flat and break down."""

import heapq
import math
from dataclasses import dataclass, field

from fleet_design.model import Charger, InputError, Mission, Plan
from fleet_design.simulation.robot import SimulatedRobot
from fleet_design.traffic import ContactCounter
from fleet_design.travel import deploy

__all__ = ["Breakdown", "SimulatedRobot", "World"]

_LONGEST_STEP = 0.05  # seconds
_PLUG_REACH = 0.5  # metres from a charger's bay
_ON_THE_GROUND = 0.4  # metres


@dataclass(frozen=True, order=True)
class Breakdown:
    """A change in a robot's health. One with only a time and a name mends it."""

    time: float
    robot: str
    speed_factor: float = field(default=1.0, kw_only=True)  # of each commanded speed
    silent: bool = field(default=False, kw_only=True)  # it halts, and reports nothing


class World:
    """The robots of a plan, each at its parking place. They pass through each other."""

    def __init__(self, mission: Mission, plan: Plan) -> None:
        fleet = deploy(mission, plan)
        self.robots = {
            name: SimulatedRobot(mission, kind, fleet.spots[name])
            for name, kind in fleet.types.items()
        }
        self.time = 0.0
        self.collisions = 0  # with the map, or with a keepout zone
        self._contacts = ContactCounter(
            {name: robot.vehicle.footprint for name, robot in self.robots.items()}
        )
        self._faults: list[Breakdown] = []
        self.chargers = mission.chargers  # those that work
        self._bays = fleet.bays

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
            if sum(robot.move(seconds / parts) for _ in range(parts)):
                self.collisions += 1
                x, y, *_ = robot.body.pose
                mishaps.append(f"{name} hit an obstacle at ({x:.2f}, {y:.2f})")
        mishaps += self.draw_power(seconds)
        poses = {name: robot.body.pose for name, robot in self.robots.items()}
        return mishaps + [f"{a} touched {b}" for a, b in self._contacts.update(poses)]

    def draw_power(self, seconds: float) -> list[str]:
        """Use or charge every battery. Returns a sentence for each that has run flat."""
        mishaps = []
        for name, robot in self.robots.items():
            robot.charger = self._charger_of(robot)
            had_charge = robot.battery_left > 0
            robot.draw_power(seconds)
            if had_charge and robot.battery_left == 0:
                mishaps.append(f"{name} has run out of battery")
        return mishaps

    def _charger_of(self, robot: SimulatedRobot) -> Charger | None:
        """The one at which it stands, if it has a slot there or can take one."""
        x, y, z, _ = robot.body.pose
        if not (self.chargers and robot.seeks_charge and robot.is_still) or z > _ON_THE_GROUND:
            return None
        for charger in self.chargers:
            bays = self._bays.get(charger.id) or [charger.position]
            if charger.takes(robot.type) and any(math.dist((x, y), b) <= _PLUG_REACH for b in bays):
                others = (each for each in self.robots.values() if each is not robot)
                if sum(each.charger is charger for each in others) < (charger.slots or math.inf):
                    return charger
        return None
