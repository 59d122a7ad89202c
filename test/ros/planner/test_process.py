import math
import shutil
import signal
from pathlib import Path

import pytest
import yaml
from action_msgs.msg import GoalStatus
from rcl_interfaces.srv import DescribeParameters, SetParameters
from rclpy.parameter import Parameter

from fleet_design.formats import save_mission
from fleet_design.msg import FleetPlan
from fleet_design.ros.planner.parameters import FIXED_AT_START, READ_PER_REQUEST
from planner_support import ENDLESS, Planner, hard, request, row
from ros_support import PATIENCE, result_of, wait_for

CONFIG = Path(__file__).parents[3] / "config" / "planner.yaml"


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_cleanly_with_every_open_request_answered(ros, how):
    planner = Planner(ros, max_running_requests=1)
    running = planner.optimize(hard(), **ENDLESS)
    wait_for(lambda: running.feedback, "feedback")
    queued = planner.service.call_async(request(row(1)))
    planner.status_with(queued=1)

    assert planner.process.stop(how) == 0
    status, result = running.outcome()
    assert (status, result.success) == (GoalStatus.STATUS_ABORTED, True)
    assert not result_of(queued).success
    assert "Traceback" not in planner.process.output
    assert planner.plans == []


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"mission": "nowhere.yaml"}, "nowhere.yaml"),
        ({"plan": "plan.json"}, "needs the parameter mission"),
        ({"threads": -1}, "threads out of range"),
        ({"time_limit": "long"}, "'time_limit'"),
    ],
)
def test_a_bad_parameter_ends_it_with_the_cause(ros, parameters, cause):
    process = Planner(ros, **parameters).process
    assert process.popen.wait(PATIENCE) == 2
    assert cause in process.output
    assert "Traceback" not in process.output


def test_the_configuration_file_lists_every_parameter_at_its_default():
    listed = yaml.safe_load(CONFIG.read_text())["/**/fleet_design"]["ros__parameters"]
    declared = {name: each.default for name, each in (FIXED_AT_START | READ_PER_REQUEST).items()}
    assert repr(listed) == repr(declared)  # 0 is not 0.0 to ROS


def test_parameters_are_described_and_checked_and_apply_to_the_next_request(ros):
    planner = Planner(ros)
    describer = ros.client(DescribeParameters, "/fleet_design/describe_parameters")
    asked = DescribeParameters.Request(names=[*FIXED_AT_START, *READ_PER_REQUEST])
    descriptors = result_of(describer.call_async(asked)).descriptors
    assert [each.name for each in descriptors if each.description] == asked.names

    setter = ros.client(SetParameters, "/fleet_design/set_parameters")

    def accepts(name, value):
        parameter = Parameter(name, value=value).to_parameter_msg()
        answer = result_of(setter.call_async(SetParameters.Request(parameters=[parameter])))
        return answer.results[0].successful

    assert accepts("time_margin", 0.5)
    assert not accepts("time_margin", -0.1)
    assert not accepts("time_margin", math.nan)
    assert not accepts("solver", "magic")
    assert not accepts("map", "other.yaml")
    assert planner.design(row(2)).plan.robots[0].duration == pytest.approx(1.5 * 4)


@pytest.mark.skipif(not shutil.which("ros2"), reason="the ros2 command is not installed")
def test_the_launch_file_starts_it_with_its_arguments(ros, tmp_path):
    save_mission(row(2), tmp_path / "mission.yaml")
    arguments = [f"mission:={tmp_path}/mission.yaml", "time_margin:=1", "namespace:=hall"]
    launch = ros.run("ros2", "launch", "fleet_design", "planner.launch.py", *arguments)
    (plan,) = wait_for(ros.listen(FleetPlan, "/hall/fleet_design/plan").copy, "a plan")
    assert (plan.served, plan.time_margin) == (2, 1)
    assert launch.stop() == 0
    assert "process has finished cleanly" in launch.output
