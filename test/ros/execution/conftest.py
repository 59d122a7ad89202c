"""The dispatcher and the simulator as real nodes, on the test's own executor."""

import pytest
import rclpy
from rclpy.parameter import Parameter
from std_msgs.msg import Header
from std_srvs.srv import Trigger

from fleet_design.action import ExecutePlan
from fleet_design.msg import MissionStatus
from fleet_design.ros.conversions import planned_mission_to_msg
from fleet_design.ros.dispatcher.node import Dispatcher
from fleet_design.ros.simulator.node import Simulator
from ros_support import result_of, wait_for


class Stage:
    """One thread runs every node, so that a busy machine slows them all alike."""

    def __init__(self, ros):
        self.ros, self.nodes = ros, []
        self.statuses = self.on_executor(ros.listen, MissionStatus, "/dispatcher/status")
        self._execute = None

    def on_executor(self, function, *arguments):
        return self.ros.on_executor(function, *arguments)

    def add(self, name, set_up, namespace="", **parameters):
        """What `set_up` makes of a new node."""
        node = rclpy.create_node(
            name,
            namespace=namespace,
            context=self.ros.context,
            start_parameter_services=False,
            parameter_overrides=[Parameter(key, value=value) for key, value in parameters.items()],
            automatically_declare_parameters_from_overrides=set_up is Dispatcher,
        )
        self.nodes.append(node)
        made = set_up(node)
        self.ros.executor.add_node(node)
        return made

    def publish(self, mission, plan):
        message = planned_mission_to_msg(mission, plan, Header(frame_id="map"))
        self.ros.publish("/fleet_design/planned_mission", message)

    def dispatcher(self, **parameters):
        usual = {"use_sim_time": True, "control_rate": 10.0, "journal": "", "report": ""}
        return self.add("dispatcher", Dispatcher, **usual | {"ready_timeout": 60.0} | parameters)

    def simulator(self, **parameters):
        return self.add("simulator", Simulator, **{"real_time_factor": 0.0} | parameters)

    def simulate(self, mission, plan, **parameters):
        self.publish(mission, plan)
        self.simulator()
        self.dispatcher(**parameters)

    def start(self, **fields):
        """Ask to execute, and give the goal's handle."""
        self._execute = self._execute or self.ros.action_client(ExecutePlan, "/dispatcher/execute")
        return result_of(
            self.on_executor(self._execute.send_goal_async, ExecutePlan.Goal(**fields))
        )

    def finish(self, goal=None):
        """The result of this goal, or of a new one."""
        ended = self.on_executor((goal or self.start()).get_result_async)
        return result_of(ended, timeout=150).result

    def at(self, seconds, action):
        """Act on the first status this far into the mission. Gives a wait for what that returns."""
        returned = []

        def on_status(status):
            if status.elapsed >= seconds and not returned:
                returned.append(action())

        self.ros.node.create_subscription(MissionStatus, "/dispatcher/status", on_status, 10)
        return lambda: wait_for(lambda: returned, f"second {seconds} of the mission", 150)[0]

    def trigger(self, name):
        return result_of(self.ros.client(Trigger, name).call_async(Trigger.Request()))

    def close(self):
        for node in self.nodes:
            self.ros.executor.remove_node(node)
        self.on_executor(lambda: None)  # by when no callback of theirs is under way
        for node in self.nodes:
            node.destroy_node()


@pytest.fixture
def stage(ros):
    stage = Stage(ros)
    yield stage
    stage.close()
