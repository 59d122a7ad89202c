"""A small action server on Nav2's interfaces, which ends each goal as a test tells it to."""

import gc
from collections import deque

from geometry_msgs.msg import PoseStamped
from lifecycle_msgs.msg import State
from lifecycle_msgs.srv import GetState
from nav2_msgs.action import NavigateThroughPoses, NavigateToPose
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.task import Future

ARRIVE, REJECT, DRIVE_ON, FALL_SILENT, STOP_SHORT = "arrive", "reject", "drive", "silent", "short"


class Nav2Server:
    """`script` says what becomes of each goal in turn: a word above, or a code to abort with.

    When it has run out, goals arrive.
    """

    def __init__(self, node, script=(), *, active=True, through_poses=False):
        self.is_active = active
        self.goals = []  # the (x, y) of each pose of each goal
        self.cancelled = 0
        self.running = {}  # the goal's id: its handle, its fate, and the future that ends it
        self._node, self._script = node, deque(script)
        self._fates = deque()
        self._action = NavigateThroughPoses if through_poses else NavigateToPose
        self._pose = PoseStamped()
        node.create_service(GetState, "bt_navigator/get_state", self._on_get_state)
        self._server = ActionServer(
            node,
            self._action,
            "navigate_through_poses" if through_poses else "navigate_to_pose",
            self._execute,
            goal_callback=self._on_goal,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )
        self._timer = node.create_timer(0.02, self._drive)

    def vanish(self):
        """Call it on the executor's thread."""
        self._timer.cancel()
        for goal, _, ended in self.running.values():
            goal.destroy()
            ended.cancel()
        self._server.destroy()
        self._server = self.running = None
        gc.collect()  # the server's endpoints last as long as any reference to them

    def _on_get_state(self, _, response):
        state = (State.PRIMARY_STATE_ACTIVE, "active") if self.is_active else (2, "inactive")
        response.current_state.id, response.current_state.label = state
        return response

    def _on_goal(self, request):
        self.goals.append([(p.pose.position.x, p.pose.position.y) for p in _poses(request)])
        fate = self._script.popleft() if self._script else ARRIVE
        if fate == REJECT or not self.is_active:
            return GoalResponse.REJECT
        self._fates.append(fate)
        return GoalResponse.ACCEPT

    async def _execute(self, goal):
        key, fate, ended = bytes(goal.goal_id.uuid), self._fates.popleft(), Future()
        self.running[key] = goal, fate, ended
        await ended
        del self.running[key]
        if goal.is_cancel_requested:
            self.cancelled += 1
            goal.canceled()
        elif isinstance(fate, int):
            goal.abort()
            return self._action.Result(error_code=fate)
        else:
            goal.succeed()
        return self._action.Result()

    def _drive(self):
        for goal, fate, ended in list(self.running.values()):
            if fate == ARRIVE:
                self._pose.pose = _poses(goal.request)[-1].pose
            if fate != FALL_SILENT:
                goal.publish_feedback(self._action.Feedback(current_pose=self._pose))
            if goal.is_cancel_requested or fate not in (DRIVE_ON, FALL_SILENT):
                ended.set_result(None)


def _poses(request):
    return request.poses if hasattr(request, "poses") else [request.pose]
