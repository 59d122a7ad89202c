"""A quadrotor that four rotors lift and Gazebo's velocity controller steers.

Gains and motor constants follow from the mass and inertia, so that every size flies.
"""

import math
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.gazebo.robot import BASE_FRAME, Robot
from fleet_design.report.palette import INK

# Lengths, as shares of the robot's size
_ARM = 0.62
_ROTOR_RADIUS = 0.38
_HULL_RADIUS = 0.3
_HEIGHT = 0.3

_MASS_PER_AREA = 8.0  # kg per square metre of size: 1.6 kg at a radius of 0.5 m
_ROTOR_MASS_SHARE = 0.005
_GRAVITY = 9.8
_HOVER_SPIN = 500.0  # rad/s; the motors reach twice that, which lifts four times the weight
_SLOWDOWN = 50  # rotors are turned this much slower than they push, for the sake of a long step
_TORQUE_PER_THRUST = 0.05  # metres per metre of size

# Each loop is about three times as fast as the one around it.
_VELOCITY_RATE = 4.0  # 1/s
_TILT_FREQUENCY = 14.0  # rad/s, damped at 0.9
_YAW_RATE = 4.0  # 1/s
_NIMBLE_SIZE = 0.7  # metres; larger craft lack the torque for these rates, and get slower ones


def quadrotor_model(robot: Robot, release: sdf.Release) -> Element:
    size = robot.size
    mass = _MASS_PER_AREA * size**2
    # The motors and arms put much of the mass far out: as in a disc that reaches the motors.
    moments = sdf.cylinder_moments(mass, _ARM * size, _HEIGHT * size)
    thrust_constant = mass * _GRAVITY / 4 / _HOVER_SPIN**2
    torque_constant = _TORQUE_PER_THRUST * size

    parts, rotors = [_hull(robot, mass, moments)], []
    for index in range(4):
        link, joint, direction = f"rotor_{index}", f"rotor_{index}_axle", (1, -1)[index % 2]
        motor = release.plugin(
            "multicopter-motor-model",
            "MulticopterMotorModel",
            robotNamespace=robot.name,
            commandSubTopic="motor_speeds",
            jointName=joint,
            linkName=link,
            turningDirection="ccw" if direction == 1 else "cw",
            motorType="velocity",
            timeConstantUp=0.0125,
            timeConstantDown=0.0125,
            maxRotVelocity=2 * _HOVER_SPIN,
            motorConstant=thrust_constant,
            momentConstant=torque_constant,
            # The controller has no integral term: with drag it would never reach its speed.
            rotorDragCoefficient=0,
            rollingMomentCoefficient=0,
            rotorVelocitySlowdownSim=_SLOWDOWN,
            **{release.rotor_index: index},
        )
        rotor = _rotor(link, _bearing(index), size, _ROTOR_MASS_SHARE * mass)
        parts += [rotor, sdf.axle(joint, link, (0, 0, 1)), motor]
        rotors.append(
            sdf.element(
                "rotor",
                jointName=joint,
                forceConstant=thrust_constant,
                momentConstant=torque_constant,
                direction=direction,
            )
        )
    return robot.model(release, *parts, _controller(robot, release, mass, moments, rotors))


def _controller(
    robot: Robot,
    release: sdf.Release,
    mass: float,
    moments: tuple[float, float, float],
    rotors: list[Element],
) -> Element:
    tilting, _, yawing = moments
    agility = min(1.0, math.sqrt(_NIMBLE_SIZE / robot.size))
    frequency = agility * _TILT_FREQUENCY
    stiffness, damping = tilting * frequency**2, tilting * 1.8 * frequency
    speed = robot.type.speed
    return release.plugin(
        "multicopter-control",
        "MulticopterVelocityControl",
        sdf.element("rotorConfiguration", *rotors),
        robotNamespace=robot.name,
        commandSubTopic="cmd_vel",
        enableSubTopic="enable",
        comLinkName=BASE_FRAME,
        velocityGain=[mass * agility * _VELOCITY_RATE] * 3,
        attitudeGain=(stiffness, stiffness, yawing),
        angularRateGain=(damping, damping, yawing * _YAW_RATE),
        maximumLinearAcceleration=[robot.motion.acceleration] * 3,
        maximumLinearVelocity=(speed, speed, robot.type.climb_speed or speed),
        maximumAngularVelocity=[robot.motion.turn_rate] * 3,
    )


def _bearing(index: int) -> float:
    return math.pi / 4 + index * math.pi / 2


def _hull(robot: Robot, mass: float, moments: tuple[float, float, float]) -> Element:
    size = robot.size
    height = _HEIGHT * size
    centre = sdf.pose(z=height / 2)
    side = math.sqrt(2) * size  # the largest square within its size; it lands flat on that
    hull = sdf.geometry("cylinder", radius=_HULL_RADIUS * size, length=height)
    guard = sdf.geometry("cylinder", radius=size, length=height / 2)  # around its rotors
    arm = sdf.geometry("box", size=(2 * _ARM * size, 0.08 * size, 0.06 * size))
    arms = [
        sdf.visual(f"arm_{index}", arm, robot.colour, sdf.pose(z=0.8 * height, yaw=_bearing(index)))
        for index in range(2)
    ]
    return sdf.named(
        "link",
        BASE_FRAME,
        sdf.inertial(mass, moments, centre),
        sdf.collision("frame", sdf.geometry("box", size=(side, side, height)), centre),
        sdf.collision("guard", guard, sdf.pose(z=0.75 * height)),
        sdf.visual("hull", hull, robot.colour, centre),
        *arms,
    )


def _rotor(name: str, bearing: float, size: float, mass: float) -> Element:
    radius, thickness = _ROTOR_RADIUS * size, 0.02 * size
    blade = sdf.geometry("box", size=(2 * radius, 0.15 * radius, thickness))
    return sdf.named(
        "link",
        name,
        sdf.inertial(mass, sdf.cylinder_moments(mass, radius, thickness)),
        sdf.visual("blade", blade, INK),
        pose=sdf.pose(
            _ARM * size * math.cos(bearing), _ARM * size * math.sin(bearing), _HEIGHT * size
        ),
    )
