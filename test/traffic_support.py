"""Traffic, our follower and the robots' bodies in a closed loop, without the fleet manager."""

import math
from collections import deque
from functools import partial
from itertools import combinations

import numpy as np

from fleet_design.drivers.driver import Sample, VelocityDriver
from fleet_design.drivers.kinematics import DifferentialDrive, Multirotor, Pose, Velocity
from fleet_design.model import Plan, RobotPlan, Waypoint
from fleet_design.traffic import (
    ContactCounter,
    Handling,
    Observation,
    StopRequest,
    Traffic,
)
from fleet_design.travel import deploy
from fleet_design.travel.maps.clearance import Clearance
from fleet_design.vehicle import vehicle_of

STEP = 0.1


class Robot:
    def __init__(self, kind, spot, stops):
        self.kind, self.spot, self.stops = kind, spot, deque(stops)
        model = Multirotor if kind.is_aerial else DifferentialDrive
        self.body = model(Pose(*spot.start, 0.0, spot.heading), vehicle_of(kind).motion)
        self.pace = 1.0  # the share of each commanded speed that it makes
        self.driver = VelocityDriver(partial(setattr, self, "command"), kind)
        self.way = self.command = self.arrived_at = self.grant = None
        self.starts, self.given_up, self.trace = {}, [], []

    def drive(self, grant):
        self.grant = grant
        if grant.way is not self.way:
            self.way = grant.way
            self.driver.go(grant.ahead, grant.way.speed_limit, grant.reverses)
        self.driver.sample = Sample(self.body.pose, self.body.velocity.speed)
        self.driver.step(0.0, grant.clear)
        command = self.command
        if self.pace < 1:
            turn = command.turn if self.pace or self.body.velocity.forward else 0.0
            command = Velocity(*(self.pace * part for part in command[:3]), turn)
        self.body.step(command, STEP)
        self.trace.append(self.body.pose)


class Loop:
    """`tours` is a list of a robot type and its stops; a plain point is a stop of two seconds."""

    def __init__(self, mission, tours, plan=None, handling=None):
        self.mission, self.time = mission, 0.0
        self.plan = plan = plan or plan_of(mission, tours)
        self.fleet = deploy(mission, plan)
        self.spots = spots = self.fleet.spots
        self.robots = {}
        for robot, (kind, stops) in zip(plan.robots, tours, strict=True):
            spot = spots[robot.name]
            stops = [
                stop
                if isinstance(stop, StopRequest)
                else StopRequest(key, (*stop, spot.altitude), stay=2)
                for key, stop in enumerate(stops)
            ]
            self.robots[robot.name] = Robot(kind, spot, stops)
        self._handling = {
            name: handling or Handling(precision=robot.driver.precision)
            for name, robot in self.robots.items()
        }
        self.contacts = ContactCounter(
            {n: vehicle_of(r.kind).footprint for n, r in self.robots.items()}
        )
        self.broken = set()
        self.restart()

    def restart(self):
        self.traffic = Traffic(self.mission, self.fleet, self._handling)
        for name, robot in self.robots.items():
            self.traffic.assign(name, robot.stops)

    def disable(self, name):
        self.robots[name].pace = 0.0
        self.broken.add(name)
        self.traffic.disable(name)

    def step(self):
        observations = {
            name: Observation(
                robot.body.pose.position, robot.body.velocity.speed, robot.body.pose.yaw
            )
            for name, robot in self.robots.items()
        }
        self.contacts.update({name: robot.body.pose for name, robot in self.robots.items()})
        for name, grant in self.traffic.update(self.time, observations).items():
            robot = self.robots[name]
            robot.drive(grant)
            if robot.stops and name not in self.broken and self._is_done(robot, grant):
                robot.stops.popleft()
                robot.grant = grant._replace(arrived=False, cut_off="")
                self.traffic.assign(name, robot.stops)
        self.time += STEP

    def run(self, until=600.0):
        """Until every working robot is home, or the time. Returns whether they are."""
        while self.time < until:
            self.step()
            if all(
                not robot.stops and (robot.grant.arrived or robot.grant.cut_off)
                for name, robot in self.robots.items()
                if name not in self.broken
            ):
                return True
        return False

    def least_room(self):
        """Between any robot and the map."""
        return min(
            Clearance.of(self.mission, robot.kind).room(np.array(robot.trace)[:, :3]).min()
            for robot in self.robots.values()
        )

    def least_gap(self):
        """Between any two robots."""
        return min(
            np.linalg.norm(np.subtract(one.trace, other.trace)[:, :3], axis=1).min()
            - vehicle_of(one.kind).footprint.radius
            - vehicle_of(other.kind).footprint.radius
            for one, other in combinations(self.robots.values(), 2)
        )

    def _is_done(self, robot, grant):
        stop = robot.stops[0]
        if grant.cut_off:
            robot.given_up.append(stop.key)
            return True
        if not grant.arrived:
            robot.starts.pop(stop.key, None)
            return False
        assert math.dist(robot.body.pose.position, stop.position) < 0.5
        start = robot.starts.setdefault(stop.key, max(self.time, stop.release))
        return self.time >= start + stop.stay


def plan_of(mission, tours):
    """As much of a plan as traffic reads."""
    robots = []
    for number, (kind, stops) in enumerate(tours):
        places = [(getattr(stop, "position", stop)[:2], "t") for stop in stops]
        line = (mission.start_of(kind), None), *places, (mission.end_of(kind), None)
        waypoints = tuple(Waypoint(*at, 0, 0, task) for at, task in line)
        robots.append(RobotPlan(f"r{number}", kind.name, 0, (), waypoints))
    return Plan(reward=0, cost=0, robots=tuple(robots), unserved=())


def dealt_out(mission, robots):
    """A loop in which the mission's tasks go to the robots in turn, whatever their windows."""
    tasks = sorted(mission.tasks, key=lambda task: task.release)
    tours = []
    for number in range(robots):
        kind = mission.robot_types[number % len(mission.robot_types)]
        height = kind.cruise_height
        stops = [
            StopRequest(
                task.id, (*task.position, height), task.release, task.service_time, task.deadline
            )
            for task in tasks[number::robots]
        ]
        tours.append((kind, stops))
    return Loop(mission, tours)
