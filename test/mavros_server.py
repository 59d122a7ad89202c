"""A multirotor on the topics of MAVROS, with the rules by which autopilots take off and land.

PX4's are in MulticopterLandDetector.cpp, and ArduPilot's in mode_guided.cpp.
"""

import math

from geometry_msgs.msg import PoseStamped, TwistStamped
from mavros_msgs.msg import ExtendedState, State
from mavros_msgs.srv import CommandTOL
from rclpy.time import Time

from fleet_design.drivers.kinematics import Pose
from fleet_design.ros.conversions.poses import pose_from_msg, pose_to_msg
from fleet_design.ros.robot_topics import RobotTopics

PX4, ARDUPILOT, UNKNOWN = "OFFBOARD", "GUIDED", None


class MavrosServer:
    """`mode` names the autopilot. An UNKNOWN one has only the pose and position setpoints."""

    def __init__(self, node, mode):
        self.position, self.ground = [0.0, 0.0, 0.0], 0.0  # in its own frame
        self.is_landed, self.is_armed, self.may_take_off = True, True, True
        self.take_offs = []  # the height of each that was asked for
        self._mode, self._time = mode, 0.0
        self._target = self._velocity = None
        self._is_taking_off = False
        self._topics = topics = RobotTopics(node, node.get_namespace())
        self._pose = topics.advertise(PoseStamped, "local_position/pose")
        topics.subscribe(PoseStamped, "setpoint_position/local", self._on_position)
        if mode:
            self._state = topics.advertise(State, "state")
            self._extended = topics.advertise(ExtendedState, "extended_state")
            topics.subscribe(TwistStamped, "setpoint_velocity/cmd_vel", self._on_velocity)
            node.create_service(CommandTOL, "cmd/takeoff", self._on_take_off)

    def take_off(self, height):
        self._target, self._velocity = (*self.position[:2], self.ground + height), None
        self._is_taking_off = True

    def step(self, seconds):
        self._time += seconds
        self._topics.read()
        gaps = zip(self._target or self.position, self.position, strict=True)
        velocity = self._velocity or [wanted - at for wanted, at in gaps]
        if self.is_armed and velocity[2] > 0.1 and (self._mode != ARDUPILOT or self._is_taking_off):
            self.is_landed = False
        if not self.is_landed:
            self.position = [
                at + seconds * v for at, v in zip(self.position, velocity, strict=True)
            ]
            self.position[2] = max(self.position[2], self.ground)
            is_descending = velocity[2] < -0.3 and (self._velocity or self._mode != PX4)
            self.is_landed = bool(is_descending and math.isclose(self.position[2], self.ground))
        pose = PoseStamped(pose=pose_to_msg(Pose(*self.position)))
        pose.header.stamp, pose.header.frame_id = Time(seconds=self._time).to_msg(), "map"
        self._pose.publish(pose)
        if self._mode:
            self._state.publish(State(connected=True, armed=self.is_armed, mode=self._mode))
            self._extended.publish(ExtendedState(landed_state=1 if self.is_landed else 2))

    def _on_position(self, message):
        self._target, self._velocity = pose_from_msg(message.pose)[:3], None
        self._is_taking_off = False

    def _on_velocity(self, message):
        linear = message.twist.linear
        self._velocity = linear.x, linear.y, linear.z

    def _on_take_off(self, request, response):
        self.take_offs.append(request.altitude)
        response.success = self.may_take_off and self.is_armed
        response.result = 0 if response.success else 4
        if response.success:
            self.take_off(request.altitude)
        return response
