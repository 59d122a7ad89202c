"""The shortest way from a point to some of the lanes, straight or round what is in between."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fleet_design.travel.layout.lanes import TIE, Lanes
from fleet_design.travel.links import summable
from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.maps.raster import Bools
from fleet_design.travel.maps.visibility import VisibilityGraph
from fleet_design.travel.router import Floats
from fleet_design.travel.routes import length_across

LONGEST_DETOUR = 10.0  # metres added to a hop to pass a useless lane; more would be cross-country

_TOUCHING = 2e-3  # metres
_FEET_PER_REACH = 8  # tried along each lane, where the nearest foot is out of sight


class Hop(NamedTuple):
    """The way, in either direction, between a point and its foot on a lane."""

    lane: int
    points: Floats  # from the point to the foot
    lengths: Floats  # summed from the point
    slowness: float  # its own, zones aside

    @property
    def metres(self) -> float:
        return sum(math.dist(*leg) for leg in pairwise(self.points))


class Hops:
    """Finds hops. The roadmap is built only if a straight one will not do."""

    def __init__(
        self, lanes: Lanes, space: FreeSpace, roadmap: Callable[[], VisibilityGraph]
    ) -> None:
        self.lanes, self.space = lanes, space
        self._build_roadmap = roadmap

    def shortest(self, point: Floats, among: Bools) -> list[Hop]:
        """To the nearest of these lanes that there is a way to, and to all that are as near."""
        if not np.isfinite(point).all() or not among.any():
            return []
        feet = self.lanes.nearest(point, among)
        if straight := [
            self._hop(lane, np.array([point, foot]))
            for lane, foot in zip(feet.lanes.tolist(), feet.points, strict=True)
            if (feet.gaps[0] <= TIE and self.lanes.is_open[lane])
            or self.space.may_pass(point, foot)
        ]:
            return straight
        if (way := self._way_round(point, among, feet.gaps[0])) is None:
            return []
        return [
            self._hop(lane, way) for lane in self.lanes.within(way[-1], TIE).lanes if among[lane]
        ]

    def has_room_to_turn(self, point: Floats) -> bool:
        """At a point of an open lane."""
        return not (self.lanes.overhang and self.space.obstruction((point[0], point[1])))

    @cached_property
    def _roadmap(self) -> VisibilityGraph:
        return self._build_roadmap()

    def _way_round(self, point: Floats, among: Bools, gap: float) -> Floats | None:
        """Look ever farther, until no lane beyond can be nearer than the best so far."""
        space, lanes = self.space, self.lanes
        if (clear := space.undocked(point)) is None:
            return None
        region = space.region_of(space.raster.to_cells(clear))
        farthest = np.hypot(*(lanes.nodes - point).T).max()
        reach = 2.0 ** math.ceil(math.log2(gap + 1))  # so that neighbours try the same feet
        while True:
            near = lanes.within(clear, reach)
            near = near.only(among[near.lanes])
            beside = lanes.points_around(near, reach / _FEET_PER_REACH, _FEET_PER_REACH)
            feet = np.vstack([near.points, beside])
            feet = feet[np.hypot(*(feet - clear).T) <= reach]
            feet = np.unique(feet[space.region_of(space.raster.to_cells(feet)) == region], axis=0)
            if len(feet):
                lengths = self._roadmap.lengths(point[None], feet)[0]
                if lengths.min() <= reach or (reach > farthest and lengths.min() < math.inf):
                    return self._roadmap.route(tuple(point), tuple(feet[lengths.argmin()])).points
            if reach > farthest:
                return None
            reach *= 2

    def _hop(self, lane: int, points: Floats) -> Hop:
        """One that runs along a lane, as into a dock that is too tight, keeps to its limit."""
        lanes, slowness = self.lanes, 1.0
        if self.space.ground.grids:
            touched = np.hstack([lanes.within(point, _TOUCHING).lanes for point in points[:-1]])
            slowness = float(lanes.slowness[touched[~lanes.is_closed[touched]]].max(initial=1.0))
        legs = [length_across(self.space, start, end, slowness) for start, end in pairwise(points)]
        return Hop(int(lane), points, np.cumsum(summable([0, *legs])), slowness)
