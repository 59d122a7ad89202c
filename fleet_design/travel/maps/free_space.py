"""Where a robot type fits."""

import math
from functools import cached_property
from itertools import chain, pairwise

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from fleet_design.model import Grid, Point
from fleet_design.model.site import FREE, OCCUPIED, UNKNOWN, dock_reach
from fleet_design.travel.maps.ground import Ground
from fleet_design.travel.maps.inflation import KEEPOUT, OPEN, STEPS, inflate
from fleet_design.travel.maps.raster import Indices, Raster
from fleet_design.travel.maps.sight import Sight
from fleet_design.travel.maps.speed_zones import SpeedZones
from fleet_design.travel.router import Floats

_DEEPEST_DOCK = 1_000  # cells, which are tested one by one; real radii are tens
_INSIDE_CELL = 0.499  # from a cell's centre to just within its border


class FreeSpace:
    """A map and a keepout mask, grown by a radius. Points are in metres unless they are `cells`."""

    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.raster = Raster.over(ground)
        self.inflated = inflate(ground, self.raster)
        self.zones = SpeedZones(ground, self.raster)
        kinds = (self.zones.cells + np.uint8(1)) * (self.inflated == OPEN)
        self.sight = Sight(kinds, np.append(math.inf, self.zones.slowness * self.raster.cell))
        self._shores: dict[int, KDTree] = {}

    def is_free(self, point: Point) -> bool:
        """Whether a path may run through the point."""
        return self.is_clear(point, point)

    def is_clear(self, start: Point, end: Point) -> bool:
        """Whether a path may run along the straight line."""
        return self.sight.length(*self.raster.to_cells(np.array([start, end])).flat) < math.inf

    def may_pass(self, start: Floats, end: Floats) -> bool:
        """Like `is_clear`, but a line that only just fits, or nearly, has the benefit of doubt."""
        return self._tight_sight.length(*self.raster.to_cells(np.array([start, end])).flat) == 0

    def nearest_free(self, point: Point) -> Point | None:
        """The point if it is free, else the nearest free one; None if there is none at all."""
        if self.is_free(point):
            return point
        cells = self.raster.to_cells(point)
        if not np.isfinite(cells).all() or not self._has_room:
            return None
        if not self.region_of(cells):
            cells = self.nearest_in(None, cells[None])[0]
        x, y = self.raster.to_metres(self.way_out(cells)[-1]).tolist()
        return x, y

    def undocked(self, point: Point | Floats) -> Floats | None:
        """The point if the robot fits there. Robots dock at walls, so for a point that is only too
        near one it is the nearest where the robot fits. None if it can neither stand nor dock."""
        cells, here = self.raster.to_cells(point), np.asarray(point, float)
        if self.region_of(cells):
            return here
        if not np.isfinite(cells).all() or not self._is_bare(here[None]) or not self._has_room:
            return None
        clear = self.raster.to_metres(self.nearest_in(None, cells[None])[0])
        cell = min(grid.resolution for grid in self.ground.grids)
        gap = math.dist(here, clear)
        if gap > min(dock_reach(self.ground.radius, cell), _DEEPEST_DOCK * cell):
            return None
        return clear if self._is_bare(np.linspace(here, clear, int(4 * gap / cell) + 2)) else None

    def obstruction(self, point: Point) -> str | None:
        """Why the robot cannot stand at the point; None if it can."""
        state = self.inflated[self.raster.index(self.raster.to_cells(point))]
        if state <= OPEN:
            return None
        if self.ground.map and (value := _value_at(self.ground.map, point)) != FREE:
            known = {None: "outside the map", UNKNOWN: "in unknown space"}
            return known.get(value, "inside an obstacle")
        if self.ground.keepout and _value_at(self.ground.keepout, point) == OCCUPIED:
            return "inside a keepout zone"
        what = "a keepout zone" if state == KEEPOUT else "an obstacle"
        return f"too close to {what} for a radius of {self.ground.radius:g} m"

    def region_of(self, cells: Floats) -> Indices:
        """Points with the same number have a way between them. It is 0 where no robot fits."""
        regions = self._regions[self.raster.index(np.nan_to_num(cells))]
        return np.where(np.isfinite(cells).all(axis=-1), regions, 0)

    def nearest_in(self, region: int | None, cells: Floats) -> Floats:
        """For points outside a region, the nearest that are in it. None stands for all regions."""
        key = region or 0
        if key not in self._shores:
            inside = self._regions == region if region else self._regions > 0
            shore = inside & ~ndimage.binary_erosion(inside, border_value=1)
            self._shores[key] = KDTree(np.argwhere(shore)[:, ::-1] + 0.5)
        shore = self._shores[key]
        centres = shore.data[shore.query(cells, k=range(1, min(shore.n, 8) + 1))[1]]
        nearest = cells[:, None].clip(centres - _INSIDE_CELL, centres + _INSIDE_CELL)
        best = np.linalg.norm(nearest - cells[:, None], axis=2).argmin(axis=1)
        return np.asarray(nearest[np.arange(len(cells)), best])

    def way_out(self, cells: Floats) -> list[Floats]:
        """From a point where the robot only just fits, cell by cell to where paths run."""
        way = [cells]
        while (state := self.inflated[self.raster.index(way[-1])]) < OPEN:
            way.append(np.floor(way[-1]) + 0.5 + STEPS[state])
        return way

    def is_passable_between(self, start: Floats, end: Floats) -> bool:
        """Whether the robot may fit in every cell of the box that two points span."""
        rows, columns = self.raster.index(np.sort([start, end], axis=0))
        return bool(self.inflated[rows[0] : rows[1] + 1, columns[0] : columns[1] + 1].max() <= OPEN)

    def _is_bare(self, line: Floats) -> bool:
        """Whether these close points, and the corners between them, are on no obstacle at all."""
        site, keepout = self.ground.map, self.ground.keepout
        corners = [((a[0], b[1]), (b[0], a[1])) for a, b in pairwise(line.tolist())]
        return all(
            (site is None or _value_at(site, point) == FREE)
            and (keepout is None or _value_at(keepout, point) != OCCUPIED)
            for point in chain(line.tolist(), *corners)
        )

    @cached_property
    def _has_room(self) -> bool:
        return bool(self._regions.any())

    @cached_property
    def _tight_sight(self) -> Sight:
        return Sight((self.inflated <= OPEN).view(np.uint8), np.zeros(2))

    @cached_property
    def _regions(self) -> Indices:
        labels, count = ndimage.label(self.inflated <= OPEN)
        return np.asarray(labels, dtype=np.min_scalar_type(count))


def _value_at(grid: Grid, point: Point) -> int | None:
    left, right, bottom, top = grid.extent
    if not (left <= point[0] <= right and bottom <= point[1] <= top):
        return None
    rows, columns = grid.cells.shape
    row = min(int((point[1] - bottom) / grid.resolution), rows - 1)
    column = min(int((point[0] - left) / grid.resolution), columns - 1)
    return int(grid.cells[row, column])
