"""Rules for a robot type's motion and footprint."""

import math

from fleet_design.model import limits
from fleet_design.model.mission import RobotType
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, Flaw, shown
from fleet_design.model.validation.rules import Between, Rule, optional

_RATE = optional(Between(limits.MIN_RATE, math.inf, above_zero=True))
_SIDE = optional(Between(0, limits.MAX_BODY, above_zero=True))
_VEHICLE: dict[str, Rule] = {
    "loaded_speed": optional(rules.speed),
    "acceleration": _RATE,
    "deceleration": _RATE,
    "turn_rate": _RATE,
    "length": _SIDE,
    "width": _SIDE,
    "guided": rules.flag,
}


def vehicle_flaws(kind: RobotType, field: Field) -> list[Flaw]:
    if flaws := list(rules.broken(_VEHICLE, kind, field)):
        return flaws
    causes = {}
    if kind.loaded_speed and not rules.speed(kind.speed) and kind.loaded_speed > kind.speed:
        causes["loaded_speed"] = (
            f"is {shown(kind.loaded_speed)}, above the speed of {shown(kind.speed)}"
        )
    if (kind.length is None) != (kind.width is None):
        given, lacking = ("length", "width") if kind.length else ("width", "length")
        causes[given] = f"needs a '{lacking}' too"
    elif kind.length and kind.radius:
        causes["radius"] = "cannot go with 'length' and 'width', which take its place"
    if kind.is_aerial:
        for key in ("turn_rate", "length", "guided"):
            if getattr(kind, key):
                causes[key] = "is only for robots on the ground"
    elif kind.guided and not kind.is_bound_by_site:
        causes["guided"] = "cannot go with 'avoids_obstacles: false', which ignores the lanes"
    return [Flaw((*field, key), cause) for key, cause in causes.items()]
