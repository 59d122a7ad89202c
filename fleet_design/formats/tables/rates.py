"""The period over which a table counts its loads."""

import re

from fleet_design.model.validation.flaws import shown

_HOUR = 3600.0
_PERIOD = re.compile(
    r"""(?: (?<![a-z]) (?:per|an|a|each) [ _]+ | /[ ]* )
    ( (?:[\d.,]{1,9}[ -]?)? (?:h|hrs?|hours?|min|minutes?) | (?:[a-z]{1,12}[ ])?
      (?:shift|day|week|month|year) | d | wk ) \b
    | \b (hourly|daily|weekly|monthly|yearly|annual) \b""",
    re.IGNORECASE | re.VERBOSE,
)
# As in "16 h/day" and "4 km/h", which say nothing of the loads.
_OTHER_RATE = re.compile(r"(?<![a-z])(h|hours|min|shifts|days|km|m)( per |/)\w+", re.IGNORECASE)
_SECONDS = {**dict.fromkeys(["h", "hr", "hour", "hourly"], _HOUR), "min": 60.0, "minute": 60.0}
# "kg/h" is a rate too, but not of loads.
_COUNTED = re.compile(
    r"(1|(load|move|trip|transport|job|order|pallet|tote|cart|bin|flow)s?|rate|frequency)?",
    re.IGNORECASE,
)


def is_rate(heading: str) -> bool:
    """As in "Loads/h", "Pallets (per day)" or "trips_per_hour"."""
    rest, periods = _PERIOD.subn("", heading)
    return bool(periods and _COUNTED.fullmatch(re.sub(r"[\W_]+", "", rest)))


def to_per_hour(label: str, per: float | None) -> float:
    """The factor for numbers under that heading or title. `per` is the mission's word on it."""
    periods = {
        match[0]: _SECONDS.get((match[1] or match[2]).lower())
        for match in _PERIOD.finditer(_OTHER_RATE.sub("", label))
    }
    if len(stated := set(periods.values())) == 1 and (seconds := stated.pop()):
        if per not in (None, seconds):
            raise ValueError(f"counts loads in {seconds:g} s, but the mission's 'per' is {per:g} s")
        return _HOUR / seconds
    if periods and per is None:
        raise ValueError(
            f"counts loads {' or '.join(map(shown, list(periods)[:3]))}; "
            "say in the mission how long that is, "
            "as in 'flows: {path: ..., per: 8 h}'"
        )
    return _HOUR / (per or _HOUR)
