"""The keys of a mission file. Ranges are not here: `model.validation` holds them for all inputs."""

import math
from typing import get_args

from fleet_design.formats import values
from fleet_design.formats.reader import Schema
from fleet_design.formats.values import anything, number, or_none, point, seconds
from fleet_design.model import Kind

FORMAT_VERSION = 1


def _max_count(value: object) -> int | None:
    return None if number(value) == math.inf else values.whole_number(value)


MISSION = Schema(
    required={"depot": point, "budget": number, "robot_types": values.items},
    optional={
        "format_version": anything,
        "map": or_none(anything),
        "graph": or_none(anything),
        "end_depot": or_none(point),
        "tasks": anything,  # the key is needed, but it may be left empty
    },
)
ROBOT_TYPE = Schema(
    required={"name": values.text, "cost": number, "speed": number, "battery": seconds},
    optional={
        "kind": values.choice(*get_args(Kind)),
        "capabilities": values.names,
        "radius": number,
        "max_count": or_none(_max_count),
        "owned": values.whole_number,
        "operating_cost": number,
        "depot": or_none(point),
        "end_depot": or_none(point),
        "keepout": or_none(anything),
        "speed_mask": or_none(anything),
        "avoids_obstacles": values.flag,
        "altitude": number,
        "climb_speed": or_none(number),
        "stop_time": seconds,
    },
)
SPEED_MASK = Schema(
    required={"path": anything},
    optional={"base": number, "multiplier": number, "unit": values.choice("percent", "m/s")},
)
TASK = Schema(
    required={"id": values.text, "position": point},
    optional={
        "requirements": values.names,
        "deadline": or_none(seconds),
        "release": or_none(seconds),
        "service_time": or_none(seconds),
        "reward": number,
        "tolerance": or_none(number),
    },
)
