"""Small action servers on Nav2's interfaces, which end each goal as a test tells them to."""

import gc
import math
from collections import deque

from geometry_msgs.msg import PoseStamped, TransformStamped
from lifecycle_msgs.msg import State
from lifecycle_msgs.srv import GetState
from nav2_msgs.action import NavigateThroughPoses, NavigateToPose
from nav2_msgs.msg import SpeedLimit
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.task import Future
from tf2_msgs.msg import TFMessage

from fleet_design.drivers.kinematics import Pose
from fleet_design.ros.conversions.poses import pose_to_msg
from fleet_design.ros.qos import LATCHED

ARRIVE, REJECT, BLOCKED, FALL_SILENT, STOP_SHORT = "arrive", "reject", "blocked", "silent", "short"
_ODOM = 100.0  # metres east on the map
_FEEDBACKS = 5  # for each step: Nav2's tree ticks five times as often as the dispatcher
_OWN_WAY = 1.26  # metres by which it was seen to stray, when it was given only the goal
TO_POSE, THROUGH_POSES = "navigate_to_pose", "navigate_through_poses"


class Nav2Server:
    """`script` says what becomes of each goal in turn: a word above, or a code to abort with.

    When it has run out, goals arrive. As in Nav2's default tree, a new goal preempts the last, and
    a pose on the way is dropped only if it is within 0.7 m at one of the checks, 3 s apart. It
    obeys whichever speed limit came last. If it `strays`, it takes a way of its own to a lone pose.
    """

    def __init__(
        self, node, script=(), *, at=(0, 0), active=True, through_poses=True, tf=True, strays=False
    ):
        self.is_active, self.position, self.speed = active, at, 1.0
        self.goals = []  # the (x, y) of each pose of each goal
        self.track = [at]
        self.cancelled = 0
        self.running = None  # the goal's handle, its fate, and the future that ends it
        self._script, self._fates = deque(script), deque()
        self.limits = []  # as they were sent
        self.speeds = [0.0]  # for each point of the track
        self._strays = strays
        self._poses, self._path, self._since_check = [], [], 0.0
        self._tf = tf and node.create_publisher(TFMessage, "tf", 10)
        if tf:
            self._static = node.create_publisher(TFMessage, "tf_static", LATCHED)
            self._static.publish(_transform("base_footprint", "base_link", 0, 0))
        node.create_service(GetState, "bt_navigator/get_state", self._on_get_state)
        node.create_subscription(SpeedLimit, "speed_limit", self.limits.append, 10)
        actions = {TO_POSE: NavigateToPose, THROUGH_POSES: NavigateThroughPoses}
        self._servers = [
            ActionServer(
                node,
                action,
                name,
                self._execute,
                goal_callback=self._on_goal,
                cancel_callback=lambda _: CancelResponse.ACCEPT,
            )
            for name, action in actions.items()
            if through_poses or name == TO_POSE
        ]

    def vanish(self):
        """Call it on the executor's thread."""
        goal, _, ended = self.running
        goal.destroy()
        ended.cancel()
        while self._servers:
            self._servers.pop().destroy()
        self.running = goal = None
        gc.unfreeze()
        gc.collect()  # the server's endpoints last as long as any reference to them

    def free(self):
        """Let a goal that is BLOCKED arrive."""
        self.running = self.running[0], ARRIVE, self.running[2]

    def step(self, seconds):
        goal, fate, ended = self.running or (None, None, None)
        if fate == ARRIVE:
            self._drive(seconds)
        x, y = self.position
        if self._tf:
            self._tf.publish(_transform("odom", "base_footprint", x - _ODOM, y))
            self._tf.publish(_transform("map", "odom", _ODOM, 0))
        if goal and fate != FALL_SILENT:
            pose = PoseStamped(pose=pose_to_msg(Pose(x, y)))
            for _ in range(_FEEDBACKS):
                goal.publish_feedback(_action_of(goal).Feedback(current_pose=pose))
        goes_on = fate in (BLOCKED, FALL_SILENT) or (fate == ARRIVE and self._path)
        if goal and (goal.is_cancel_requested or not goes_on):
            self.running = None
            ended.set_result(fate)

    def _drive(self, seconds):
        self._since_check += seconds
        if self._since_check >= 3:
            while len(self._poses) > 1 and math.dist(self._poses[0], self.position) <= 0.7:
                del self._poses[0]
            self._path, self._since_check = list(self._poses), 0.0
        gap = math.dist(self._path[0], self.position)
        speed = self._allowed_speed()
        if gap <= speed * seconds:
            self.position = self._path.pop(0)
        else:
            ends = zip(self.position, self._path[0], strict=True)
            self.position = tuple(a + (b - a) * speed * seconds / gap for a, b in ends)
        self.track.append(self.position)
        self.speeds.append(speed)

    def _allowed_speed(self):
        """As in Nav2, a limit above its own top speed raises that."""
        if not (self.limits and (last := self.limits[-1]).speed_limit):
            return self.speed
        return last.speed_limit * (self.speed / 100 if last.percentage else 1)

    def _on_get_state(self, _, response):
        state = (State.PRIMARY_STATE_ACTIVE, "active") if self.is_active else (2, "inactive")
        response.current_state.id, response.current_state.label = state
        return response

    def _on_goal(self, request):
        self.goals.append(_points(request))
        if self._fates or self.running:  # a goal that preempts another takes over its fate
            fate = self._fates[-1] if self._fates else self.running[1]
        else:
            fate = self._script.popleft() if self._script else ARRIVE
        if fate == REJECT or not self.is_active:
            return GoalResponse.REJECT
        self._fates.append(fate)
        return GoalResponse.ACCEPT

    async def _execute(self, goal):
        if self.running:
            self.running[2].set_result(0)
        ended = Future()
        self.running = goal, self._fates.popleft(), ended
        self._poses, self._path, self._since_check = _points(goal.request), _points(goal.request), 0
        if self._strays and _action_of(goal) is NavigateToPose:
            (x, y), (to_x, to_y) = self.position, self._path[0]
            self._path.insert(0, ((x + to_x) / 2, (y + to_y) / 2 + _OWN_WAY))
        fate = await ended
        if goal.is_cancel_requested:
            self.cancelled += 1
            goal.canceled()
        elif isinstance(fate, int):
            goal.abort()
            return _action_of(goal).Result(error_code=fate)
        else:
            goal.succeed()
        return _action_of(goal).Result()


class ScriptedServer:
    """Each goal is aborted with the script's next result, or held for a Future that gives one.

    With None, or when the script has run out, the goal succeeds.
    """

    def __init__(self, node, action, name, script=(), *, cancels=True):
        self.goals, self.running = [], None
        self._action, self._script = action, deque(script)
        answer = CancelResponse.ACCEPT if cancels else CancelResponse.REJECT
        self._server = ActionServer(
            node, action, name, self._execute, cancel_callback=lambda _: answer
        )

    async def _execute(self, goal):
        self.running = goal
        self.goals.append(goal.request)
        result = self._script.popleft() if self._script else None
        if isinstance(result, Future):
            result = await result
        if goal.is_cancel_requested:
            goal.canceled()
        elif result:
            goal.abort()
        else:
            goal.succeed()
        return result or self._action.Result()


def _action_of(goal):
    return NavigateThroughPoses if hasattr(goal.request, "poses") else NavigateToPose


def _points(request):
    poses = request.poses if hasattr(request, "poses") else [request.pose]
    return [(round(each.pose.position.x, 6), round(each.pose.position.y, 6)) for each in poses]


def _transform(parent, child, x, y):
    link = TransformStamped(child_frame_id=child)
    link.header.frame_id = parent
    link.transform.translation.x, link.transform.translation.y = float(x), float(y)
    return TFMessage(transforms=[link])
