"""Heights and levels of nodes. Plans are flat, so nodes above each other cannot be told apart."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from fleet_design.formats import values
from fleet_design.model import Point
from fleet_design.model.validation.flaws import shown

STEP = 0.5  # metres by which the heights of one floor may differ, as surveys and ramps make them
_DECIMALS = 2  # of positions that count as one


class Floor(NamedTuple):
    """What a file says of where a node is, beyond x and y."""

    height: float | None = None
    level: str | None = None

    def differs_from(self, other: "Floor") -> bool:
        # OpenStreetMap gives a ramp two levels, as in "0;1".
        if self.level and other.level and not {*self.level.split(";")} & {*other.level.split(";")}:
            return True
        return None not in (self.height, other.height) and abs(self.z - other.z) > STEP

    @property
    def z(self) -> float:
        return self.height or 0.0

    def __str__(self) -> str:
        level = [f"level {shown(self.level)}"] if self.level else []
        return ", ".join(level + ([] if self.height is None else [f"z = {self.height:g}"]))


def floor_of(height: object, attributes: Mapping[str, Any]) -> Floor:
    """A height that is no number is no fault, as nothing is planned with it."""
    z, given = None, attributes.get("level", attributes.get("floor"))
    with suppress(ValueError):
        z = values.number(height)
    return Floor(z, None if values.is_blank(given) else str(given).strip().removesuffix(".0"))


def stacked(floors: Iterable[tuple[str, Floor]], nodes: Mapping[str, Point]) -> list[str]:
    """What is wrong, for each position that has nodes on two floors."""
    seen: dict[Point, dict[Floor, str]] = {}
    faults: dict[Point, str] = {}
    for node, floor in floors:
        x, y = (round(axis, _DECIMALS) for axis in nodes[node])
        here = seen.setdefault((x, y), {})
        if floor in here or (x, y) in faults:
            continue
        if other := next(filter(floor.differs_from, here), None):
            both = f"the nodes {shown(here[other])} ({other}) and {shown(node)} ({floor})"
            if here[other] == node:
                both = f"lines on two floors ({other} and {floor})"
            faults[x, y] = (
                f"{both} are above each other at ({x:g}, {y:g}); plans know only one floor, so "
                "give each floor a file and a mission, or draw the floors side by side"
            )
        here[floor] = node
    return list(faults.values())
