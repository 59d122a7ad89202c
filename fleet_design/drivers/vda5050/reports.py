"""Reading what a vehicle sends. Only what we use is looked at, and nothing is taken on trust."""

import json
import math
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple

from fleet_design.drivers.kinematics import Pose

_VERSION = re.compile(r"2(\.\d{1,3}){0,2}")
_LONGEST_TEXT = 200  # characters of a vehicle's own words that are passed on
_REQUIRED: Any = object()
_KINDS = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}


class MalformedError(ValueError):
    """A message that cannot be used."""


class Header(NamedTuple):
    number: int
    time: datetime

    def follows(self, other: "Header") -> bool:
        """Either suffices: a restart resets the number, and a clock may be set back."""
        return self.number > other.number or self.time > other.time


class Fix(NamedTuple):
    """Where a vehicle is, on its own map."""

    pose: Pose
    map_id: str
    speed: float | None


class Problem(NamedTuple):
    """An entry of `errors`."""

    type: str
    is_fatal: bool
    text: str  # for people
    references: Mapping[str, str]


class Progress(NamedTuple):
    """Of an action."""

    status: str
    text: str

    @property
    def has_ended(self) -> bool:
        return self.status in ("FINISHED", "FAILED")


class State(NamedTuple):
    order: str
    update: int
    last_node: int  # its sequenceId
    nodes_left: tuple[int, ...]  # their sequenceIds
    actions: Mapping[str, Progress]  # by actionId
    is_driving: bool
    is_paused: bool | None
    is_charging: bool
    charge: float  # from 0 to 1
    is_empty: bool  # False also if it cannot tell
    problems: tuple[Problem, ...]
    hindrance: str  # why it takes no order at present; empty if it does
    fix: Fix | None


def decode(payload: bytes) -> dict[str, Any]:
    try:
        message = json.loads(payload)
    except (ValueError, RecursionError):
        raise MalformedError("it is not JSON") from None
    if not isinstance(message, dict):
        raise MalformedError("it is not a JSON object")
    return message


def version_of(message: dict[str, Any]) -> str:
    version: str = _get(message, "version", str)
    if not _VERSION.fullmatch(version):
        raise MalformedError(f"its version is {_words(version)}, and we speak 2.0 and 2.1")
    return version


def header_of(message: dict[str, Any]) -> Header:
    number, stamp = _get(message, "headerId", int), _get(message, "timestamp", str)
    try:
        time = datetime.fromisoformat(stamp)
    except ValueError:
        raise MalformedError("timestamp is not in ISO 8601") from None
    return Header(number, time if time.tzinfo else time.replace(tzinfo=UTC))


def connection_of(message: dict[str, Any]) -> str:
    return _words(_get(message, "connectionState", str))


def fix_of(message: dict[str, Any]) -> Fix | None:
    """Of a state or a visualization."""
    at = _get(message, "agvPosition", dict, None)
    if at is None or not _get(at, "positionInitialized", bool):
        return None
    x, y, theta = (_get(at, key, float) for key in ("x", "y", "theta"))
    velocity = _get(message, "velocity", dict, {})
    parts = [_get(velocity, key, float) for key in ("vx", "vy") if velocity.get(key) is not None]
    speed = math.hypot(*parts) if parts else None
    return Fix(Pose(x, y, 0.0, theta), _get(at, "mapId", str), speed)


def state_of(message: dict[str, Any]) -> State:
    battery = _get(message, "batteryState", dict)
    return State(
        order=_get(message, "orderId", str),
        update=_get(message, "orderUpdateId", int),
        last_node=_get(message, "lastNodeSequenceId", int),
        nodes_left=tuple(_get(node, "sequenceId", int) for node in _entries(message, "nodeStates")),
        actions={
            _get(action, "actionId", str): Progress(
                _get(action, "actionStatus", str),
                _words(_get(action, "resultDescription", str, "")),
            )
            for action in _entries(message, "actionStates")
        },
        is_driving=_get(message, "driving", bool),
        is_paused=_get(message, "paused", bool, None),
        is_charging=_get(battery, "charging", bool),
        charge=min(1.0, max(0.0, _get(battery, "batteryCharge", float) / 100)),
        is_empty=message.get("loads") == [],
        problems=tuple(map(_problem, _entries(message, "errors"))),
        hindrance=_hindrance(message),
        fix=fix_of(message),
    )


def _problem(error: dict[str, Any]) -> Problem:
    kind, description = _get(error, "errorType", str), _get(error, "errorDescription", str, "")
    references = {
        _get(each, "referenceKey", str): str(each.get("referenceValue"))
        for each in _entries(error, "errorReferences", [])
    }
    text = _words(f"{kind}: {description}" if description else kind)
    return Problem(kind, _get(error, "errorLevel", str) == "FATAL", text, references)


def _hindrance(message: dict[str, Any]) -> str:
    safety, mode = _get(message, "safetyState", dict), _get(message, "operatingMode", str)
    if _get(safety, "eStop", str) != "NONE":
        return "its emergency stop is on"
    if _get(safety, "fieldViolation", bool):
        return "something is in its protective field"
    return "" if mode in ("AUTOMATIC", "SEMIAUTOMATIC") else f"it is in {_words(mode)} mode"


def _entries(parent: dict[str, Any], key: str, default: Any = _REQUIRED) -> list[dict[str, Any]]:
    entries: list[Any] = _get(parent, key, list, default)
    if not all(isinstance(entry, dict) for entry in entries):
        raise MalformedError(f"{key} must hold objects")
    return entries


def _get(parent: dict[str, Any], key: str, kind: type, default: Any = _REQUIRED) -> Any:
    """Many vehicles send null for what they leave out, and 3 for 3.0 or the reverse."""
    value = parent.get(key)
    if value is None:
        if default is _REQUIRED:
            raise MalformedError(f"{key} is missing")
        return default
    if kind in (int, float) and type(value) in (int, float):
        # Beyond 2^53 no number is exact, and NaN fails any comparison.
        if abs(value) < 2**53 and kind(value) == value:
            return kind(value)
    elif type(value) is kind:
        return value
    raise MalformedError(f"{key} must be {_KINDS.get(kind, f'a {kind.__name__}')}")


def _words(text: str) -> str:
    """Fit for one line of a log or a terminal."""
    return "".join(each if each.isprintable() else " " for each in text[:_LONGEST_TEXT])
