"""The drivers of one plan's robots."""

import logging
from collections import Counter
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property

from rclpy.node import Node

from fleet_design.drivers.vda5050 import Address, Broker
from fleet_design.model import InputError, Mission, Plan, Point, RobotPlan
from fleet_design.ros.dispatcher.parameters import Parameters
from fleet_design.ros.drivers import Link, RosDriver, VehicleDriver, check_kind, make_ros_driver
from fleet_design.ros.drivers.work import names_an_action
from fleet_design.travel import deploy

_log = logging.getLogger(__name__)

_REPEATS = 10  # of the last command to stop, for a robot that listens with best effort


class Connections:
    """A plan, and a connection to each of its robots."""

    def __init__(self, node: Node, parameters: Parameters, mission: Mission, plan: Plan) -> None:
        self.mission, self.plan = mission, plan
        self._node, self._parameters = node, parameters
        self.links = {robot.name: self._link(robot) for robot in plan.robots}
        self._check_names()
        self._warn_of_free_ways()
        self._cleanup = ExitStack()
        self.drivers: dict[str, RosDriver | VehicleDriver] = {}
        try:
            for robot in plan.robots:
                self.drivers[robot.name] = self._driver(robot)
        except InputError:
            self.close()
            raise
        self._left_moving: list[RosDriver | VehicleDriver] = []
        self._repeats = 0
        self.has_run = False

    @property
    def is_stopping(self) -> bool:
        return any(driver.is_stopping for driver in self.drivers.values())

    def listen(self) -> None:
        for driver in self.drivers.values():
            driver.listen()

    def missing(self) -> list[str]:
        self.listen()
        lacks = {name: driver.missing() for name, driver in self.drivers.items()}
        return [f"{name}: {lack}" for name, lack in lacks.items() if lack]

    def stop_leftovers(self) -> None:
        """Stop, as each is found, the robots that a dispatcher may have left moving as it died."""
        self._left_moving = list(self.drivers.values())

    def engage(self) -> None:
        """The fleet manager takes over, until `stand_by` is called again."""
        self._left_moving, self._repeats = [], _REPEATS
        self.has_run = True

    def stand_by(self) -> None:
        """A control step with no mission. Robots are left to others, but for the setpoints."""
        self._left_moving = [each for each in self._left_moving if not each.stop_leftovers()]
        for driver in self.drivers.values():
            # A vehicle is told to stop only if its order is one of ours.
            is_vehicle = isinstance(driver, VehicleDriver)
            if self._repeats or is_vehicle or driver.streams_when_idle:
                driver.stop()
        self._repeats = max(0, self._repeats - 1)

    def close(self) -> None:
        self._cleanup.close()

    def _link(self, robot: RobotPlan) -> Link:
        robot_type = self.mission.robot_type(robot.type)
        link = self._parameters.link(robot.name, robot_type)
        check_kind(robot_type, link)
        docks = link.driver == "nav2" and link.docking and robot_type.charge_time is not None
        return replace(
            link,
            has_actions=any(names_an_action(self.mission.task(task)) for task in robot.tasks),
            has_charges=any(stop.kind == "charge" for stop in robot.stops),
            bays=self._bays if docks else {},
            has_speed_limits=bool(
                robot_type.speed_mask or robot_type.loaded_speed or self.mission.graph
            ),
        )

    def _check_names(self) -> None:
        on_ros = {name: link for name, link in self.links.items() if link.driver != "vda5050"}
        for namespace, count in Counter(link.namespace for link in on_ros.values()).items():
            if count > 1:
                names = " and ".join(name for name in on_ros if on_ros[name].namespace == namespace)
                raise InputError.at(names, f"share the namespace {namespace or '/'}")
        for name in self._parameters.unused("robots", set(self.links)):
            _log.warning("The parameters name a robot %s, which the plan does not have", name)
        types = {each.name for each in self.mission.robot_types}
        for name in self._parameters.unused("types", types):
            _log.warning("The parameters name a type %s, which the mission does not have", name)

    def _warn_of_free_ways(self) -> None:
        links = self.links.items()
        free = [name for name, link in links if link.driver == "nav2" and not link.through_poses]
        if free and (len(links) > 1 or self.mission.graph):
            _log.warning(
                "With through_poses false, Nav2 may take %s off the lanes, or off the way that "
                "traffic has cleared",
                ", ".join(free),
            )

    def _driver(self, robot: RobotPlan) -> RosDriver | VehicleDriver:
        link, parameters = self.links[robot.name], self._parameters
        if link.driver != "vda5050":
            driver = make_ros_driver(self._node, self.mission.robot_type(robot.type), link)
            self._cleanup.callback(driver.topics.close)
            return driver
        return VehicleDriver(
            self._broker,
            Address.parse(link.vehicle, interface=parameters["vda5050.interface"]),
            self.mission,
            map_id=link.map_id,
            origin=link.origin,
            lost_after=parameters["vda5050.lost_after"],
        )

    @cached_property
    def _bays(self) -> dict[str, tuple[Point, ...]]:
        return dict(deploy(self.mission, self.plan).bays)

    @cached_property
    def _broker(self) -> Broker:
        if not (url := self._parameters["vda5050.broker"]):
            raise InputError.at("parameter vda5050.broker", "is needed by the vda5050 driver")
        broker = Broker(url, **self._parameters.broker_files)
        self._cleanup.callback(broker.close)
        return broker
