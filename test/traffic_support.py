"""Traffic, our follower and the robots' bodies in a closed loop, without mission control."""

import math
from collections import deque
from itertools import combinations

import numpy as np

from fleet_design.drivers.follower import Track, steer_rotors, steer_wheels
from fleet_design.drivers.kinematics import DifferentialDrive, Multirotor, Pose, Velocity
from fleet_design.model import Plan, RobotPlan, Waypoint
from fleet_design.traffic import ContactCounter, Goal, Motion, Traffic, assign_berths, body_radius
from fleet_design.traffic.roads.floor import Floor

STEP = 0.1


class Robot:
    def __init__(self, kind, berth, goals):
        self.kind, self.berth, self.goals = kind, berth, deque(goals)
        model = Multirotor if kind.is_aerial else DifferentialDrive
        self.body = model(Pose(*berth.start, 0.0, berth.heading))
        self.pace = 1.0  # the share of each commanded speed that it makes
        self.way = self.track = self.arrived_at = self.clearance = None
        self.starts, self.given_up, self.trace = {}, [], []

    def drive(self, clearance):
        self.clearance, command = clearance, Velocity()
        if clearance.way is not self.way:
            self.way, self.track = clearance.way, Track(clearance.ahead, clearance.way.speed_limit)
        steer = steer_rotors if self.kind.is_aerial else steer_wheels
        command = steer(self.track, self.body.pose, self.body.velocity.speed, clearance.clear)
        if self.pace < 1:
            turn = command.turn if self.pace else 0.0
            command = Velocity(*(self.pace * part for part in command[:3]), turn)
        self.body.step(command, STEP)
        self.trace.append(self.body.pose.position)


class Loop:
    """`tours` is a list of a robot type and its goals; a plain point is a goal of two seconds."""

    def __init__(self, mission, tours, plan=None, handling=None):
        self.mission, self.time = mission, 0.0
        self.plan = plan = plan or plan_of(mission, tours)
        self.berths = berths = assign_berths(mission, plan)
        self.robots = {}
        for robot, (kind, goals) in zip(plan.robots, tours, strict=True):
            berth = berths[robot.name]
            goals = [
                goal if isinstance(goal, Goal) else Goal(key, (*goal, berth.altitude), stay=2)
                for key, goal in enumerate(goals)
            ]
            self.robots[robot.name] = Robot(kind, berth, goals)
        self._handling = handling and dict.fromkeys(self.robots, handling)
        self.contacts = ContactCounter({n: body_radius(r.kind) for n, r in self.robots.items()})
        self.broken = set()
        self.restart()

    def restart(self):
        self.traffic = Traffic(self.mission, self.plan, self.berths, self._handling)
        for name, robot in self.robots.items():
            self.traffic.assign(name, robot.goals)

    def break_down(self, name):
        self.robots[name].pace = 0.0
        self.broken.add(name)
        self.traffic.break_down(name)

    def step(self):
        motions = {
            name: Motion(robot.body.pose.position, robot.body.velocity.speed)
            for name, robot in self.robots.items()
        }
        self.contacts.update({name: motion.position for name, motion in motions.items()})
        for name, clearance in self.traffic.update(self.time, motions).items():
            robot = self.robots[name]
            robot.drive(clearance)
            if robot.goals and name not in self.broken and self._is_done(robot, clearance):
                robot.goals.popleft()
                robot.clearance = clearance._replace(arrived=False, cut_off="")
                self.traffic.assign(name, robot.goals)
        self.time += STEP

    def run(self, until=600.0):
        """Until every working robot is home, or the time. Returns whether they are."""
        while self.time < until:
            self.step()
            if all(
                not robot.goals and (robot.clearance.arrived or robot.clearance.cut_off)
                for name, robot in self.robots.items()
                if name not in self.broken
            ):
                return True
        return False

    def least_room(self):
        """Between any robot and the map."""
        return min(
            Floor.of(self.mission, robot.kind).room(np.array(robot.trace)).min()
            for robot in self.robots.values()
        )

    def least_gap(self):
        """Between any two robots."""
        return min(
            np.linalg.norm(np.subtract(one.trace, other.trace), axis=1).min()
            - body_radius(one.kind)
            - body_radius(other.kind)
            for one, other in combinations(self.robots.values(), 2)
        )

    def _is_done(self, robot, clearance):
        goal = robot.goals[0]
        if clearance.cut_off:
            robot.given_up.append(goal.key)
            return True
        if not clearance.arrived:
            robot.starts.pop(goal.key, None)
            return False
        assert math.dist(robot.body.pose.position, goal.position) < 0.5
        start = robot.starts.setdefault(goal.key, max(self.time, goal.release))
        return self.time >= start + goal.stay


def plan_of(mission, tours):
    """As much of a plan as traffic reads."""
    robots = []
    for number, (kind, goals) in enumerate(tours):
        stops = [(getattr(goal, "position", goal)[:2], "t") for goal in goals]
        line = (mission.start_of(kind), None), *stops, (mission.end_of(kind), None)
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
        goals = [
            Goal(task.id, (*task.position, height), task.release, task.service_time, task.deadline)
            for task in tasks[number::robots]
        ]
        tours.append((kind, goals))
    return Loop(mission, tours)
