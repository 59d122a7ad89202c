"""Shortest ways from one point to the places around it."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from fleet_design.traffic.floor import Floor
from fleet_design.traffic.polyline import Floats, Point3, sample
from fleet_design.traffic.spacing import WALL_GAP

# Half the side of the square searched and the step of its lattice, in metres. Near comes first.
SCALES = ((3.0, 0.2), (9.0, 0.25), (36.0, 0.6))
_SQUEEZE = 1.5  # a metre along a wall counts as this many


class Surroundings:
    """A level lattice round `origin`. `walks[i]` is the length of the way to `points[i]`.

    Known routes, the `guides`, add their own points: a lattice alone would miss a narrow aisle.
    """

    def __init__(
        self,
        floor: Floor,
        origin: Point3,
        reach: float,
        step: float,
        guides: Sequence[Sequence[Point3]] = (),
    ) -> None:
        ticks = step * np.arange(-round(reach / step), round(reach / step) + 1)
        lattice = np.stack(np.meshgrid(ticks, ticks, [0.0]), axis=-1).reshape(-1, 3) + origin
        parts = [np.array([origin], dtype=float), lattice[floor.room(lattice) >= WALL_GAP]]
        for guide in guides:
            points = sample(guide, step / 2)[0]
            points = points[(np.abs(points - origin) <= (reach, reach, step / 2)).all(axis=1)]
            parts.append(points[floor.room(points) >= -WALL_GAP / 2])
        self._floor = floor
        self.points: Floats = np.concatenate(parts)
        self.walks, self._before = dijkstra(
            self._links(step), directed=False, indices=0, return_predecessors=True
        )

    @classmethod
    def widening(
        cls, floor: Floor, origin: Point3, guides: Sequence[Sequence[Point3]] = ()
    ) -> Iterator["Surroundings"]:
        return (cls(floor, origin, reach, step, guides) for reach, step in SCALES)

    def way_to(self, index: int) -> list[Point3]:
        """From the origin to a point that can be reached, with few corners."""
        chain = [index]
        while chain[-1] != 0:
            chain.append(self._before[chain[-1]])
        return self._floor.straighten([(x, y, z) for x, y, z in self.points[chain[::-1]].tolist()])

    def _links(self, step: float) -> csr_matrix:
        tree = KDTree(self.points)
        pairs = tree.query_pairs(1.5 * step, output_type="ndarray")
        # The origin may be in a tight spot, with no lattice point next to it.
        near = np.array(tree.query_ball_point(self.points[0], 3 * step))
        first, second = np.concatenate([pairs[pairs[:, 0] > 0], np.outer(near, [0, 1])]).T
        starts, spans = self.points[first], self.points[second] - self.points[first]
        lengths = np.linalg.norm(spans, axis=1)

        room = self._floor.room(self.points)
        least = np.minimum(np.minimum(room[first], room[second]), WALL_GAP) - 0.02
        is_open = np.ones(len(first), dtype=bool)
        doubtful = np.flatnonzero(room[first] + room[second] < lengths + WALL_GAP)
        for share in np.linspace(0, 1, 7)[1:-1]:
            between = starts[doubtful] + share * spans[doubtful]
            is_open[doubtful] &= self._floor.room(between) >= least[doubtful]
        lengths[least < WALL_GAP / 2] *= _SQUEEZE
        weights = lengths[is_open] + 1e-9  # a zero would mean no link
        return csr_matrix((weights, (first[is_open], second[is_open])), shape=(len(room),) * 2)
