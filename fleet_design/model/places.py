"""Named points, and where the map lies on the Earth."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np


class Place(tuple[float, float]):
    """A point that remembers its name. It equals the plain point, and serves wherever one does."""

    name: str

    def __new__(cls, name: str, point: Iterable[float]) -> Self:
        plain = (value.item() if isinstance(value, np.generic) else value for value in point)
        place = super().__new__(cls, plain)
        place.name = name
        return place

    def __getnewargs__(self) -> tuple[str, tuple[float, ...]]:
        return self.name, tuple(self)


@dataclass(frozen=True)
class GeoOrigin:
    """Where (0, 0) of the map frame is, in degrees of WGS 84. x then runs east, and y north."""

    latitude: float
    longitude: float


def name_of(point: object) -> str | None:
    """The name by which a point was given, if any."""
    if isinstance(point, Place):
        return point.name
    return point if isinstance(point, str) else None


def located(point: Any, places: Mapping[str, Any]) -> Any:
    """The place of that name. Anything else stays as it is, for validation to judge."""
    name = name_of(point)
    if name is None:
        return point
    if isinstance(found := places.get(name), Place):
        return found
    return tuple(point) if isinstance(point, Place) else point
