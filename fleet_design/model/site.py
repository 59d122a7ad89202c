"""The site: occupancy grids, speed masks and lane graphs."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fleet_design.model.frozen import freeze
from fleet_design.model.places import GeoOrigin

Point = tuple[float, float]
NodeGroups = Mapping[str, tuple[str, ...]]  # by the name of each group

FREE = 0
OCCUPIED = 100
UNKNOWN = -1

ON_A_LANE = 0.05  # metres: a position that was typed to one decimal is this far off


def dock_reach(radius: float, resolution: float) -> float:
    """How far from a depot or charger a robot may be nearer to walls than its radius.

    From the very corner of a room, it takes 1.41 radii to get clear.
    """
    return 1.5 * radius + 2 * resolution


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells as in `nav_msgs/OccupancyGrid`: 0 to 100, or -1 for unknown; row 0 is the bottom.

    Grids with the same content are equal, so work done on a map is reused while it is unchanged.
    """

    cells: NDArray[np.int8] = field(repr=False)
    resolution: float
    origin: Point = (0.0, 0.0)  # the bottom left corner of cell (0, 0)
    source: Path | None = None  # the map's YAML file, if it came from one

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """Left, right, bottom and top, in metres."""
        rows, columns = self.cells.shape
        x, y = self.origin
        return x, x + columns * self.resolution, y, y + rows * self.resolution

    def as_obstacles(self) -> NDArray[np.bool_]:
        """The cells that block a robot when this is a map: all that are not known to be free."""
        return np.asarray(self.cells != FREE)

    def as_keepout(self) -> NDArray[np.bool_]:
        """The cells that block a robot when this is a keepout mask: only the lethal ones."""
        return np.asarray(self.cells == OCCUPIED)

    @cached_property
    def _content(self) -> tuple[object, ...]:
        digest = hashlib.sha256(np.ascontiguousarray(self.cells).data).digest()
        return digest, self.cells.shape, self.resolution, tuple(self.origin)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)


@dataclass(frozen=True)
class SpeedMask:
    """A Nav2 speed mask: the limit is `base + multiplier * cell`; 0 and unknown set no limit."""

    grid: Grid
    base: float = 100.0  # with this multiplier, darker is slower, as in Nav2's bringup
    multiplier: float = -1.0
    percent: bool = True  # of the robot's speed; otherwise metres per second


@dataclass(frozen=True)
class Lane:
    """A one-way, straight edge of a site graph. A two-way edge is two lanes."""

    start: str
    end: str
    closed_to: frozenset[str] = frozenset()  # names of robot types, "ground" or "aerial"
    speed_limit: float | None = None  # metres per second
    speed_share: float = 1.0  # of the robot's own speed; the lower of the two limits holds
    # What a layout may say besides. Only guided, rated or rectangular types heed the last three.
    id: str = field(default="", compare=False)  # of the layout's edge; a curve's lanes share one
    reverse: bool | None = field(default=None, compare=False)  # driven backwards; None: if need be
    turns_at_start: bool = field(default=True, compare=False)  # on the spot
    turns_at_end: bool = field(default=True, compare=False)

    def __post_init__(self) -> None:
        if type(self.closed_to) is not frozenset:  # as it nearly always is, and lanes are many
            freeze(self, names=["closed_to"])


@dataclass(frozen=True)
class SiteGraph:
    """The site's own lanes, used in place of a roadmap. A curve is a chain of short lanes.

    `source`, `level`, `index` and `geo_origin` are what `load_graph` needs to read it again.
    The fields after them name nodes.
    """

    nodes: Mapping[str, Point] = field(hash=False)
    lanes: tuple[Lane, ...]
    source: Path | None = field(default=None, compare=False)
    level: str | None = field(default=None, compare=False)
    index: int | None = field(default=None, compare=False)
    geo_origin: GeoOrigin | None = field(default=None, compare=False)
    bends: frozenset[str] = field(default=frozenset(), compare=False)  # inner points of curves
    levels: Mapping[str, str] = field(default_factory=dict, compare=False)  # each node's, if named
    parking: tuple[str, ...] = field(default=(), compare=False)
    stations: NodeGroups = field(default_factory=dict, compare=False)  # those of several nodes
    zones: NodeGroups = field(default_factory=dict, compare=False)  # each holds one robot

    def __post_init__(self) -> None:
        freeze(self, sequences=["lanes", "parking"], names=["bends"])


@dataclass(frozen=True)
class Zone:
    """Nodes of the graph, and the lanes between them, that hold only so many robots at once."""

    id: str
    places: tuple[Point, ...]
    capacity: int = 1

    def __post_init__(self) -> None:
        freeze(self, point_lists=["places"])
