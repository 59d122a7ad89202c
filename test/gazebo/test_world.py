"""Worlds pass `ign sdf --check`, and hold what it does not look at."""

import math
import os
import shutil
import subprocess
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import yaml

from fleet_design import design, load_mission
from fleet_design.examples import DEMO_MISSION
from fleet_design.model import Charger, Flow, Plan
from layout_support import FORK
from support import mission


def numbers(element, path):
    return [float(word) for word in element.findtext(path).split()]


def models(world):
    return {
        each.get("name"): each for each in world.iterfind("model") if not each.findall("static")
    }


def plugins(model, system):
    return [each for each in model.iterfind("plugin") if each.get("name").endswith(f"::{system}")]


def sdf_check(path):
    tool = shutil.which("ign") or shutil.which("gz")
    if tool is None and not os.environ.get("CI"):
        pytest.skip("needs `ign sdf`: apt install ignition-tools libsdformat-dev")
    done = subprocess.run(
        [tool, "sdf", "--check", path], capture_output=True, text=True, timeout=120, check=False
    )
    output = done.stdout + done.stderr
    # It may print errors and still exit with 0.
    return done.returncode == 0 and "Valid." in output and "Error [" not in output, output


@pytest.mark.parametrize("options", [{}, {"fortress": True}, {"nav2": True}])
def test_sdformat_accepts_the_world(write, yard, options):
    is_valid, output = sdf_check(write(*yard, **options)[0].world)
    assert is_valid, output


def test_sdformat_accepts_the_demo_and_an_empty_plane(write):
    demo = load_mission(DEMO_MISSION)
    empty = mission(), Plan(reward=0, cost=0, robots=(), unserved=())
    for given, plan in ((demo, design(demo, iterations=20, threads=1)), empty):
        is_valid, output = sdf_check(write(given, plan)[0].world)
        assert is_valid, output


def test_the_check_can_fail(write, yard):
    path = write(*yard)[0].world
    path.write_text(path.read_text().replace("<child>left_wheel", "<child>no_wheel"))
    assert not sdf_check(path)[0]


def test_the_world_holds_exactly_the_fleet_and_needs_nothing_from_outside(write, yard):
    _, world = write(*yard)
    assert list(models(world)) == [robot.name for robot in yard[1].robots]
    assert len(models(world)) == 4
    assert world.findall(".//include") == world.findall(".//uri") == []


def test_each_task_has_a_marker_that_nothing_can_hit(write, yard):
    link = write(*yard)[1].find("model[@name='site-markers']/link")
    for number, task in enumerate(yard[0].tasks, 1):
        assert tuple(numbers(link, f"visual[@name='task_{number}']/pose")[:2]) == task.position
    assert link.findall("collision") == []


def test_each_station_and_charger_is_marked_once(write):
    given = mission(
        places={"in <&>": (2, 0), "press": (5, 1), "out": (0, 90)},
        flows=[Flow("in <&>", to, per_hour=60, within=300) for to in ("press", "out")],
        chargers=[Charger("c::1", (-70, 2))],
        shift=3600,
    )
    _, world = write(given, Plan(reward=0, cost=0, robots=(), unserved=()))
    link = world.find("model[@name='site-markers']/link")
    places = {each.get("name"): tuple(numbers(each, "pose")[:2]) for each in link}
    pads = {name: place for name, place in places.items() if not name.endswith("_sign")}
    stations = {"station_1": (2, 0), "station_2": (5, 1), "station_3": (0, 90)}
    assert pads == stations | {"charger_1": (-70, 2)}
    slab = world.find("model[@name='site-ground']/link/collision")
    centre, size = numbers(slab, "pose")[:2], numbers(slab, "geometry/box/size")[:2]
    assert np.all(2 * np.abs(np.subtract(list(pads.values()), centre)) < size)


def reach_of(model):
    """How far from its centre any part that collides reaches, seen from above."""
    reaches = []
    for link in model.iterfind("link"):
        offset = numbers(link, "pose")[:2] if link.findtext("pose") else (0, 0)
        for part in link.iterfind("collision"):
            (shape,) = part.find("geometry")
            is_box = shape.tag == "box"
            own = (
                math.hypot(*numbers(shape, "size")[:2]) / 2
                if is_box
                else numbers(shape, "radius")[0]
            )
            reaches.append(math.hypot(*np.add(offset, numbers(part, "pose")[:2])) + own)
    return max(reaches)


def test_robots_collide_at_their_catalogue_radius_and_do_not_overlap(write, yard):
    folder, world = write(*yard)
    for robot in folder.robots:
        radius = max(robot.type.radius, 0.15)
        model = models(world)[robot.name]
        assert reach_of(model) == pytest.approx(radius)
        assert numbers(model, "link/collision/geometry/cylinder/radius") == [radius]
    for one, other in combinations(models(world).values(), 2):
        apart = math.dist(numbers(one, "pose")[:2], numbers(other, "pose")[:2])
        assert apart > reach_of(one) + reach_of(other) + 0.3


def test_every_moving_link_has_a_mass_and_an_inertia_that_a_body_could_have(write, yard):
    for model in models(write(*yard)[1]).values():
        for link in model.iterfind("link"):
            moments = sorted(numbers(link, f"inertial/inertia/i{axis * 2}")[0] for axis in "xyz")
            (mass,) = numbers(link, "inertial/mass")
            assert 0 < moments[0] <= moments[2] <= moments[0] + moments[1]
            assert moments[2] < mass * reach_of(model) ** 2


def test_the_drive_agrees_with_the_wheels_and_the_catalogue(write, yard):
    model = models(write(*yard)[1])["cart_1"]
    (drive,) = plugins(model, "DiffDrive")
    left, right = (
        model.find(f"link[@name='{model.findtext(f'joint[@name={joint!r}]/child')}']")
        for joint in (drive.findtext("left_joint"), drive.findtext("right_joint"))
    )
    separation = numbers(left, "pose")[1] - numbers(right, "pose")[1]
    assert numbers(drive, "wheel_separation") == pytest.approx([separation])
    for wheel in (left, right):
        radius = numbers(wheel, "collision/geometry/sphere/radius")
        assert numbers(drive, "wheel_radius") == radius == numbers(wheel, "pose")[2:3]
    assert numbers(drive, "max_linear_velocity") == [2]


@pytest.mark.parametrize(("fortress", "key"), [(False, "actuator_number"), (True, "motorNumber")])
def test_the_controller_agrees_with_the_motors_and_they_can_lift_it(write, yard, fortress, key):
    model = models(write(*yard, fortress=fortress)[1])["drone_1"]
    (controller,) = plugins(model, "MulticopterVelocityControl")
    motors, rotors = plugins(model, "MulticopterMotorModel"), controller.findall(".//rotor")
    assert [motor.findtext(key) for motor in motors] == ["0", "1", "2", "3"]
    thrust = 0
    for motor, rotor in zip(motors, rotors, strict=True):
        joint = model.find(f"joint[@name='{rotor.findtext('jointName')}']")
        assert motor.findtext("jointName") == joint.get("name")
        assert motor.findtext("linkName") == joint.findtext("child")
        assert motor.findtext("robotNamespace") == controller.findtext("robotNamespace")
        assert motor.findtext("motorConstant") == rotor.findtext("forceConstant")
        assert motor.findtext("momentConstant") == rotor.findtext("momentConstant")
        turning = motor.findtext("turningDirection"), rotor.findtext("direction")
        assert turning in {("ccw", "1"), ("cw", "-1")}
        thrust += numbers(motor, "motorConstant")[0] * numbers(motor, "maxRotVelocity")[0] ** 2
    assert sum(numbers(rotor, "direction")[0] for rotor in rotors) == 0
    assert thrust > 2 * 9.8 * sum(float(mass.text) for mass in model.iter("mass"))
    assert model.find(f"link[@name='{controller.findtext('comLinkName')}']") is not None
    assert numbers(controller, "maximumLinearVelocity") == [3, 3, 1]
    assert plugins(model, "OdometryPublisher")[0].findtext("dimensions") == "3"


@pytest.mark.parametrize(
    ("fortress", "library", "space", "messages"),
    [
        (False, "gz-sim", "gz::sim", "gz.msgs."),
        (True, "ignition-gazebo", "ignition::gazebo", "ignition.msgs."),
    ],
)
def test_plugins_have_their_release_s_names(write, yard, fortress, library, space, messages):
    folder, world = write(*yard, fortress=fortress, nav2=True)
    systems = {
        "physics": "Physics",
        "user-commands": "UserCommands",
        "scene-broadcaster": "SceneBroadcaster",
        "sensors": "Sensors",
        "diff-drive": "DiffDrive",
        "odometry-publisher": "OdometryPublisher",
        "multicopter-control": "MulticopterVelocityControl",
        "multicopter-motor-model": "MulticopterMotorModel",
    }
    assert {(each.get("filename"), each.get("name")) for each in world.iter("plugin")} == {
        (f"{library}-{file}-system", f"{space}::systems::{name}") for file, name in systems.items()
    }
    bridge = yaml.safe_load(folder.bridge.read_text())
    assert all(entry["gz_type_name"].startswith(messages) for entry in bridge)


@pytest.mark.parametrize(
    ("nav2", "localization"), [(False, "truth"), (True, "truth"), (True, "amcl")]
)
def test_the_bridge_carries_the_topics_that_the_models_use(write, yard, nav2, localization):
    folder, world = write(*yard, nav2=nav2, localization=localization)
    used = {("/clock", "Clock", "GZ_TO_ROS")}
    for model in models(world).values():
        true_pose, *true_odometry = plugins(model, "OdometryPublisher")
        used.add((true_pose.findtext("odom_topic"), "Odometry", "GZ_TO_ROS"))
        for flight in plugins(model, "MulticopterVelocityControl"):
            topic = f"/{flight.findtext('robotNamespace')}/{flight.findtext('commandSubTopic')}"
            used.add((topic, "Twist", "ROS_TO_GZ"))
        for drive in plugins(model, "DiffDrive"):
            assert drive.findtext("odom_topic") != true_pose.findtext("odom_topic")
            used.add((drive.findtext("topic"), "Twist", "ROS_TO_GZ"))
            if nav2:
                used.add((drive.findtext("odom_topic"), "Odometry", "GZ_TO_ROS"))
                (source,) = true_odometry if localization == "truth" else [drive]
                assert (drive.findtext("tf_topic") == source.findtext("tf_topic")) == (
                    source is drive
                )
                assert source.findtext("odom_frame", source.findtext("frame_id")) == "odom"
                used.add((source.findtext("tf_topic"), "Pose_V", "GZ_TO_ROS"))
                used.add((model.findtext(".//sensor/topic"), "LaserScan", "GZ_TO_ROS"))
    bridge = yaml.safe_load(folder.bridge.read_text())
    assert sorted(used) == sorted(
        (each["gz_topic_name"], each["gz_type_name"].split(".")[-1], each["direction"])
        for each in bridge
    )
    assert len(world.findall(".//sensor")) == (2 if nav2 else 0)


def test_a_forklift_is_a_box_with_its_own_limits(write):
    given = mission([(5, 0)], [replace(FORK, guided=False, deceleration=1, turn_rate=None)])
    folder, world = write(given, design(given, iterations=10), nav2=True)
    fork = models(world)["fork_1"]
    assert numbers(fork, "link/collision[@name='shell']/geometry/box/size")[:2] == [2, 1]
    (drive,) = plugins(fork, "DiffDrive")
    limits = "max_linear_acceleration", "min_linear_acceleration", "max_angular_velocity"
    assert [numbers(drive, key) for key in limits] == [[0.5], [-1], [3]]
    is_valid, output = sdf_check(folder.world)
    assert is_valid, output
