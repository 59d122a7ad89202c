"""A round or rectangular AGV: two driven wheels on its centre line, and a caster at each end."""

import math
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.gazebo.robot import BASE_FRAME, ODOMETRY_RATE, Robot
from fleet_design.report.palette import INK

LIDAR_RANGE = 20.0  # metres

# Lengths, as shares of the robot's size
_WHEEL_RADIUS = 0.3
_WHEEL_WIDTH = 0.12
_HALF_TRACK = 0.68
_CASTER_RADIUS = 0.1
_CASTER_REACH = 0.85
_BODY_BOTTOM, _BODY_TOP = 0.1, 0.6

# The lidar is at one height on all robots, so that each sees the others, whatever their sizes.
_SCAN_HEIGHT = 0.18  # metres
_LEAST_HEIGHT = 0.22
_DENSITY = 400.0  # kg/m³: 20 kg at a radius of 0.35 m
_WHEEL_MASS_SHARE = 0.05


def agv_model(robot: Robot, release: sdf.Release) -> Element:
    size = robot.size
    mass = _DENSITY * math.pi * size**3 * (_BODY_TOP - _BODY_BOTTOM)
    is_told_the_truth = robot.uses_nav2 and not robot.uses_amcl
    drive = release.plugin(
        "diff-drive",
        "DiffDrive",
        left_joint="left_axle",
        right_joint="right_axle",
        wheel_separation=2 * _HALF_TRACK * size,
        wheel_radius=_WHEEL_RADIUS * size,
        topic=robot.topic("cmd_vel"),
        odom_topic=robot.topic("wheel_odom"),
        tf_topic=robot.topic("wheel_tf" if is_told_the_truth else "tf"),
        frame_id="odom",
        child_frame_id=BASE_FRAME,
        odom_publish_frequency=ODOMETRY_RATE,
        **_both_ways("linear_velocity", robot.type.speed),
        min_linear_acceleration=-robot.motion.deceleration,
        max_linear_acceleration=robot.motion.acceleration,
        **_both_ways("angular_velocity", robot.motion.turn_rate),
        **_both_ways("angular_acceleration", robot.motion.turn_acceleration),
    )
    wheel_mass = _WHEEL_MASS_SHARE * mass
    wheels = [*_wheel("left", 1, size, wheel_mass), *_wheel("right", -1, size, wheel_mass)]
    model = robot.model(release, _body(robot, mass), *wheels, drive)
    if is_told_the_truth:  # odometry that never drifts, so its frame `odom` lies on the map's
        topics = {"odom_topic": robot.topic("true_odom"), "tf_topic": robot.topic("tf")}
        model.append(robot.true_pose(release, **topics, odom_frame="odom"))
    return model


def _both_ways(quantity: str, limit: float) -> dict[str, float]:
    return {f"min_{quantity}": -limit, f"max_{quantity}": limit}


def _body(robot: Robot, mass: float) -> Element:
    size = robot.size
    bottom, top = _BODY_BOTTOM * size, max(_BODY_TOP * size, _LEAST_HEIGHT)
    shell = sdf.geometry("cylinder", radius=size, length=top - bottom)
    moments, front = sdf.cylinder_moments(mass, size, top - bottom), size
    if length := robot.footprint.length:
        sides, front = (length, robot.footprint.width, top - bottom), length / 2
        shell, moments = sdf.geometry("box", size=sides), sdf.box_moments(mass, *sides)
    centre = sdf.pose(z=(bottom + top) / 2)
    nose = sdf.geometry("box", size=(0.5 * size, 0.2 * size, 0.02 * size))
    ball = sdf.geometry("sphere", radius=_CASTER_RADIUS * size)
    body = sdf.named(
        "link",
        BASE_FRAME,
        sdf.inertial(mass, moments, centre),
        sdf.collision("shell", shell, centre, friction=0.1),
        sdf.visual("shell_visual", shell, robot.colour, centre),
        sdf.visual("nose", nose, INK, sdf.pose(front - 0.4 * size, 0, top)),
    )
    for end, side in (("front", 1), ("rear", -1)):
        # A hair above the ground, so that the wheels carry the weight and keep their grip.
        at = sdf.pose(side * _CASTER_REACH * front, 0, (_CASTER_RADIUS + 0.002) * size)
        body.append(sdf.collision(f"{end}_caster", ball, at, friction=0.0))
    if robot.uses_nav2:
        body.append(_lidar(robot))
    return body


def _wheel(name: str, side: int, size: float, mass: float) -> list[Element]:
    radius, width = _WHEEL_RADIUS * size, _WHEEL_WIDTH * size
    tyre = sdf.geometry("cylinder", radius=radius, length=width)
    link = sdf.named(
        "link",
        f"{name}_wheel",
        sdf.inertial(mass, sdf.cylinder_moments(mass, radius, width)),
        # A ball touches the ground at one point, so the track is exactly what DiffDrive is told.
        sdf.collision("tyre", sdf.geometry("sphere", radius=radius)),
        sdf.visual("tyre_visual", tyre, INK),
        pose=sdf.pose(0, side * _HALF_TRACK * size, radius, roll=-math.pi / 2),
    )
    return [link, sdf.axle(f"{name}_axle", f"{name}_wheel", (0, 0, 1))]


def _lidar(robot: Robot) -> Element:
    """It is on the base frame's axis, so its scans can be in that frame with no more TF."""
    sweep = sdf.element(
        "horizontal", samples=360, resolution=1, min_angle=-math.pi, max_angle=math.pi
    )
    beyond_the_shell = 1.05 * robot.footprint.radius
    lidar = sdf.element(
        "lidar",
        sdf.element("scan", sweep),
        sdf.element("range", min=beyond_the_shell, max=LIDAR_RANGE, resolution=0.01),
    )
    return sdf.typed(
        "sensor",
        "lidar",
        "gpu_lidar",
        lidar,
        pose=sdf.pose(z=_SCAN_HEIGHT),
        topic=robot.topic("scan"),
        update_rate=10,
        always_on="true",
        gz_frame_id=BASE_FRAME,
    )
