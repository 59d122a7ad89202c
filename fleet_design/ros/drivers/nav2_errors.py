"""What the end of a Nav2 goal means: whether the robot or the stop is at fault."""

from typing import Literal, NamedTuple

from action_msgs.msg import GoalStatus

from fleet_design.ros.drivers.action import REJECTED, Goal


class Ending(NamedTuple):
    """How a goal ended, and what follows if it is not tried again."""

    kind: Literal["arrived", "unreachable", "failed"]
    cause: str = ""
    is_worth_retrying: bool = False


_NO_TRANSFORM = Ending("failed", "a transform is missing", True)
# These are the same for one pose (2xx and 900x) and through poses (3xx and 910x).
_PLANNER_ERRORS = {
    0: Ending("unreachable", "its planner failed", True),
    1: Ending("failed", "its planner plugin is invalid"),
    2: _NO_TRANSFORM,
    3: Ending("failed", "the robot is off the map"),
    4: Ending("unreachable", "the goal is off the map"),
    5: Ending("failed", "the robot stands in an obstacle", True),
    6: Ending("unreachable", "the goal is occupied", True),
    7: Ending("unreachable", "planning timed out", True),
    8: Ending("unreachable", "there is no path", True),
    9: Ending("failed", "its planner was given no poses", True),
}
_NAVIGATOR_ERRORS = {
    0: Ending("failed", "its navigator failed", True),
    1: Ending("failed", "its behavior tree does not load"),
    2: _NO_TRANSFORM,
    3: Ending("failed", "one of its servers timed out", True),
}
_ERRORS = {
    # Jazzy has no codes for the navigator's errors.
    0: Ending("failed", "a transform, its behavior tree or one of its servers is missing", True),
    **dict.fromkeys((1, 2), Ending("failed", "one of its servers did not take the goal", True)),
    100: Ending("unreachable", "its controller failed", True),
    101: Ending("failed", "its controller plugin is invalid"),
    102: _NO_TRANSFORM,
    103: Ending("unreachable", "its controller cannot follow the path", True),
    104: Ending("unreachable", "its controller found no safe command for too long", True),
    105: Ending("unreachable", "the robot made no progress", True),
    106: Ending("unreachable", "its controller found no safe command", True),
    **dict.fromkeys((107, 108), Ending("failed", "its controller timed out", True)),
    **{base + code: end for base in (200, 300) for code, end in _PLANNER_ERRORS.items()},
    **{base + code: end for base in (9000, 9100) for code, end in _NAVIGATOR_ERRORS.items()},
}


def ending_of(goal: Goal) -> Ending | None:
    if goal.status is None:
        return None
    if goal.status == REJECTED:
        return Ending("failed", "Nav2 rejected the goal, as it does while not active", True)
    if goal.has_succeeded:
        return Ending("arrived")
    if goal.status == GoalStatus.STATUS_CANCELED:
        return Ending("failed", "someone else cancelled its Nav2 goal")
    if goal.status != GoalStatus.STATUS_ABORTED:
        return Ending("failed", "Nav2 no longer knows the goal: was it restarted?", True)
    code = goal.result.error_code
    known = _ERRORS.get(code, Ending("unreachable", "see Nav2's log for the cause", True))
    cause = goal.result.error_msg or known.cause
    return known._replace(cause=f"Nav2 aborted with code {code}: {cause}")
