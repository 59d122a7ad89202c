"""The drivers of one plan's robots."""

import logging
from collections import Counter

from rclpy.node import Node

from fleet_design.model import InputError, Mission, Plan
from fleet_design.ros.dispatcher.parameters import Parameters
from fleet_design.ros.drivers import RosDriver, make_driver

_log = logging.getLogger(__name__)

_REPEATS = 10  # of the last command to stop, for a robot that listens with best effort


class Fleet:
    """A plan, and a connection to each of its robots."""

    def __init__(self, node: Node, parameters: Parameters, mission: Mission, plan: Plan) -> None:
        self.mission, self.plan = mission, plan
        types = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
        links = {name: parameters.link(name, types[name]) for name in types}
        for namespace, count in Counter(link.namespace for link in links.values()).items():
            if count > 1:
                names = " and ".join(name for name in links if links[name].namespace == namespace)
                raise InputError.at(names, f"share the namespace {namespace or '/'}")
        for name in parameters.unused("robots", set(types)):
            _log.warning("The parameters name a robot %s, which the plan does not have", name)
        for name in parameters.unused("types", {each.name for each in mission.robot_types}):
            _log.warning("The parameters name a type %s, which the mission does not have", name)

        self.drivers: dict[str, RosDriver] = {}
        try:
            for name, link in links.items():
                self.drivers[name] = make_driver(node, types[name], link)
        except InputError:
            self.close()
            raise
        self._left_moving: list[RosDriver] = []
        self._repeats = 0

    def listen(self) -> None:
        for driver in self.drivers.values():
            driver.topics.read()

    def missing(self) -> list[str]:
        self.listen()
        lacks = {name: driver.missing() for name, driver in self.drivers.items()}
        return [f"{name}: {lack}" for name, lack in lacks.items() if lack]

    def stop_leftovers(self) -> None:
        """Stop, as each is found, the robots that a dispatcher may have left moving as it died."""
        self._left_moving = list(self.drivers.values())

    def engage(self) -> None:
        """Mission control takes over, until `stand_by` is called again."""
        self._left_moving, self._repeats = [], _REPEATS

    def stand_by(self) -> None:
        """A control step with no mission. Robots are left to others, but for the setpoints."""
        self._left_moving = [each for each in self._left_moving if not each.stop_leftovers()]
        for driver in self.drivers.values():
            if self._repeats or driver.streams_when_idle:
                driver.stop()
        self._repeats = max(0, self._repeats - 1)

    def close(self) -> None:
        for driver in self.drivers.values():
            driver.topics.close()
