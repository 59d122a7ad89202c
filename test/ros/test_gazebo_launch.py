"""gazebo.launch.py under the real `ros2 launch`. Tests skip where what they need is missing."""

import json
import shutil
import socket

import numpy as np
import pytest
from ament_index_python.packages import get_packages_with_prefixes
from nav_msgs.msg import Odometry

from fleet_design import load_mission, load_plan
from fleet_design.examples import DEMO_MISSION
from fleet_design.gazebo.programs import find_gazebo, what_to_install
from fleet_design.traffic import ContactCounter
from fleet_design.travel import deploy
from fleet_design.vehicle import Footprint
from layout_support import off_the_lanes, passing_forklifts
from robots_support import least_room
from ros_support import PATIENCE, wait_for

pytestmark = pytest.mark.skipif(not shutil.which("ros2"), reason="needs the ros2 command")

LAUNCH = "ros2", "launch", "fleet_design", "gazebo.launch.py"
LONGEST_RUN = 1500  # seconds, on a machine that simulates far slower than real time


def test_a_params_file_that_is_not_there_is_refused(ros):
    if advice := what_to_install(find_gazebo(), get_packages_with_prefixes(), nav2=False):
        pytest.skip(advice)
    launch = ros.run(*LAUNCH, "params_file:=nowhere.yaml")
    assert launch.popen.wait(PATIENCE) == 1
    assert "params_file: nowhere.yaml is not a file" in launch.output


def test_what_is_missing_is_said_in_one_line(ros):
    advice = what_to_install(find_gazebo(), get_packages_with_prefixes(), nav2=True)
    if advice is None:
        pytest.skip("Gazebo, ros_gz and Nav2 are all installed")
    launch = ros.run(*LAUNCH, "navigation:=nav2")
    assert launch.popen.wait(PATIENCE) == 1
    (line,) = [line for line in launch.output.splitlines() if not line.startswith("[INFO]")]
    assert line.endswith(advice)


@pytest.mark.timeout(LONGEST_RUN + 3 * PATIENCE)
@pytest.mark.parametrize("argument", ["real_time_factor:=2", "navigation:=nav2"])
def test_the_demo_mission_is_served_on_time_by_true_pose(ros, tmp_path, argument):
    launch = launched(ros, tmp_path, argument)
    mission, plan = load_mission(DEMO_MISSION), load_plan(tmp_path / "simulated-plan.json")
    tracks = {robot.name: record(ros, robot.name) for robot in plan.robots}
    assert launch.popen.wait(LONGEST_RUN) == 0

    types = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
    assert sum(not each.is_aerial for each in types.values()) >= 2
    assert sum(each.is_aerial for each in types.values()) >= 1
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["success"], report["summary"]

    # The report is the dispatcher's word. Gazebo's poses must bear it out.
    tracks = {name: np.array(track) for name, track in tracks.items()}
    start = min(first_move(track) for track in tracks.values()) - 0.5  # they gather speed unseen
    tasks = {task.id: task for task in mission.tasks}
    for stop in (stop for robot in plan.robots for stop in robot.stops):
        task = tasks[stop.task]
        able = [track for name, track in tracks.items() if types[name].can_serve(task)]
        assert any(serves(track, task, start) for track in able), task.id
    for name, spot in deploy(mission, plan).spots.items():
        assert tracks[name][-1, 1:] == pytest.approx((*spot.end, 0), abs=0.3), name
    assert contacts(tracks, {name: each.radius for name, each in types.items()}) == 0
    assert least_room(mission, plan, tracks) > 0


@pytest.mark.timeout(LONGEST_RUN + 3 * PATIENCE)
def test_forklifts_on_nav2_keep_to_their_lanes(ros, tmp_path):
    mission = passing_forklifts(tmp_path)
    launch = launched(ros, tmp_path, "navigation:=nav2", f"mission:={tmp_path / 'mission.yaml'}")
    tracks = [record(ros, name) for name in ("west_1", "east_1")]
    assert launch.popen.wait(LONGEST_RUN) == 0
    report = json.loads((tmp_path / "report.json").read_text())
    assert all(robot["actual_end"] < robot["planned_end"] for robot in report["robots"])
    assert report["success"], report["summary"]
    assert max(off_the_lanes(mission.graph, np.array(track)[:, 1:]) for track in tracks) < 0.1


def launched(ros, folder, *arguments):
    nav2 = "navigation:=nav2" in arguments
    if advice := what_to_install(find_gazebo(), get_packages_with_prefixes(), nav2=nav2):
        pytest.skip(advice)
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        pytest.skip("Gazebo needs a network of its own: use test/robots/peers/isolated")
    ros.environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "SUBNET"  # LOCALHOST finds 32 processes
    ros.environment |= dict.fromkeys(("GZ_PARTITION", "IGN_PARTITION"), f"test_{ros.id}")
    ros.environment |= dict.fromkeys(("GZ_IP", "IGN_IP"), "127.0.0.1")
    launch = ros.run(*LAUNCH, "headless:=true", *arguments, f"output:={folder}")
    wait_for((folder / "simulated-plan.json").exists, "the plan")
    return launch


def record(ros, name):
    """A list that grows with the robot's time, x, y and z."""
    track = []

    def note(odometry):
        stamp, at = odometry.header.stamp, odometry.pose.pose.position
        track.append((stamp.sec + stamp.nanosec / 1e9, at.x, at.y, at.z))

    ros.node.create_subscription(Odometry, f"/{name}/odom", note, 100)
    return track


def first_move(track):
    return track[np.argmax(np.linalg.norm(track[:, 1:] - track[0, 1:], axis=1) > 0.02), 0]


def serves(track, task, start):
    """Whether the robot stays at the task for its service time, from a moment in its window."""
    is_there = np.linalg.norm(track[:, 1:3] - task.position, axis=1) <= task.tolerance + 0.3
    edges = np.flatnonzero(np.diff(is_there, prepend=False, append=False))
    for comes, goes in track[edges.reshape(-1, 2) - (0, 1), 0] - start:
        if max(comes, task.release) <= min(task.deadline, goes - task.service_time):
            return True
    return False


def contacts(tracks, radii):
    counter = ContactCounter({name: Footprint(radius, 0.0) for name, radius in radii.items()})
    times = next(iter(tracks.values()))[:, 0]
    places = {
        name: np.column_stack([np.interp(times, track[:, 0], axis) for axis in track[:, 1:].T])
        for name, track in tracks.items()
    }
    for index in range(len(times)):
        counter.update({name: (*each[index], 0.0) for name, each in places.items()})
    return counter.count
