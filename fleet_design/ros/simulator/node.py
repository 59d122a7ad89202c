"""The simulated world on ROS."""

import logging
from functools import partial

from rclpy.node import Node
from rosgraph_msgs.msg import Clock
from std_srvs.srv import Trigger

from fleet_design.model import InputError, Mission, Plan
from fleet_design.ros import plan_source
from fleet_design.ros.drivers.work import names_an_action
from fleet_design.ros.parameters import Setting, declare
from fleet_design.ros.peers import PeerWatch
from fleet_design.ros.simulator.pacing import Pacer
from fleet_design.ros.simulator.robot import RosRobot
from fleet_design.ros.spinning import answer
from fleet_design.simulation.world import Breakdown, World
from fleet_design.srv import SetFault

try:
    from tf2_msgs.msg import TFMessage
except ModuleNotFoundError:  # the ROS wheels lack it
    TFMessage = None

_log = logging.getLogger(__name__)

SETTINGS = plan_source.SETTINGS | {
    "real_time_factor": Setting(1.0, "Simulated seconds per second; 0 for no limit.", (0, 1000)),
    "step": Setting(0.1, "Simulated seconds between two poses.", (0.005, 0.1)),
    "stamped": Setting(False, "Take TwistStamped on cmd_vel, in place of Twist."),
}


class Simulator:
    """Each new plan puts its robots at their parking places, once no mission is running."""

    exit_status = None
    is_stopping = False

    def __init__(self, node: Node) -> None:
        self._node = node
        declare(node, SETTINGS, read_only=True)
        self._values = {name: node.get_parameter(name).value for name in SETTINGS}
        self._world: World | None = None
        self._robots: list[RosRobot] = []
        self._planned: tuple[Mission, Plan] | None = None
        self._next_world: World | None = None
        self._mishaps: list[str] = []

        self._clock = node.create_publisher(Clock, "/clock", 1)
        self._tf = TFMessage and node.create_publisher(TFMessage, "/tf", 100)
        if not self._tf:
            _log.info("tf2_msgs is not installed, so there is no /tf")
        step, factor = self._values["step"], self._values["real_time_factor"]
        self._pacer = Pacer(node, step, factor, self._advance, self._publish)
        PeerWatch(node)
        plan_source.follow_plans(node, self._on_plan)
        self._spawn()
        node.create_service(SetFault, "~/set_fault", partial(answer, self._set_fault))
        node.create_service(Trigger, "~/mishaps", self._on_mishaps)

    def close(self) -> None:
        """Nothing outlives the simulator."""

    def _on_plan(self, mission: Mission, plan: Plan) -> None:
        if (mission, plan) != self._planned:
            self._planned, self._next_world = (mission, plan), World(mission, plan)

    def _spawn(self) -> None:
        if self._next_world is None:
            return
        self._world, self._next_world, self._mishaps = self._next_world, None, []
        for robot in self._robots:
            robot.topics.close()
        frame_id, stamped = self._values["frame_id"], self._values["stamped"]
        self._robots = [
            RosRobot(self._node, name, robot, frame_id, stamped=stamped)
            for name, robot in self._world.robots.items()
        ]
        # Each server slows the executor down, so they are there only for a mission with actions.
        if self._planned and any(map(names_an_action, self._planned[0].all_tasks)):
            for robot in self._robots:
                robot.serve_work(lambda: self._pacer.now.nanoseconds / 1e9)

    def _advance(self) -> None:
        if not self._pacer.is_led:
            self._spawn()
        for robot in self._robots:
            robot.topics.read()
        for mishap in self._world.step(self._values["step"]) if self._world else ():
            _log.warning("%s", mishap)
            self._mishaps.append(mishap)
        self._publish()

    def _publish(self) -> None:
        stamp = self._pacer.now.to_msg()
        heard = [each for each in self._robots if not each.robot.silent]
        for robot in heard:
            robot.publish(stamp)
        if self._tf and self._tf.get_subscription_count():
            self._tf.publish(TFMessage(transforms=[robot.transform() for robot in heard]))
        self._clock.publish(Clock(clock=stamp))  # last, so that a control step finds fresh poses

    def _set_fault(self, request: SetFault.Request) -> str:
        if self._world is None:
            raise InputError.at("robot", "there are no robots yet, as there is no plan")
        if not 0 <= request.delay < float("inf"):
            raise InputError.at("delay", f"must be 0 seconds or more, not {request.delay}")
        health = {"speed_factor": request.speed_factor, "silent": request.silent}
        self._world.schedule(Breakdown(self._world.time + request.delay, request.robot, **health))
        return f"Set for {request.robot}"

    def _on_mishaps(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        response.success, response.message = not self._mishaps, "\n".join(self._mishaps)
        return response
