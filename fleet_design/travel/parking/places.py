"""Parking places that the mission or its layout provides, handed out nearest first."""

import math
from collections.abc import Iterable
from functools import cache

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Mission, Point, RobotType
from fleet_design.model.mission import marked_parking
from fleet_design.travel.layout.sidings import sidings
from fleet_design.travel.polyline import Floats
from fleet_design.travel.routers import circuit_for, router_for, turn_graph_for
from fleet_design.vehicle import vehicle_of
from fleet_design.vehicle.footprint import SHAPE_COLUMNS
from fleet_design.vehicle.shapes import gaps

NEAR = 14.0  # metres from the depot within which robots park, unless they are too many


class ParkingPlaces:
    """With `parking`, those places alone. Without it, the layout's own, and then its sidings."""

    def __init__(
        self, mission: Mission, largest: float, busy: Iterable[Point], *, is_alone: bool = False
    ) -> None:
        """Robots stop for work at the `busy` points. None has more reach than `largest`."""
        self._is_alone = is_alone  # so that it is in nobody's way, wherever it parks
        self._mission, self._largest = mission, largest
        self._busy = KDTree(np.reshape(list(busy), (-1, 2)))
        self._taken = np.empty((0, SHAPE_COLUMNS))
        self._ranked = cache(self._rank)

    def take(self, kind: RobotType, depot: Point) -> Point | None:
        """The best place that is left for the type."""
        ranked, is_listed = self._ranked(kind, depot), bool(self._mission.parking)
        # Places that the mission lists may stand closer together than traffic would have them.
        for is_bare in (False, True)[: 1 + is_listed]:
            for place in ranked:
                shape = self._shape(kind, place, is_bare=is_bare)
                if (gaps(shape, self._taken) >= 0).all():
                    self._taken = np.vstack(
                        [self._taken, self._shape(kind, place, is_bare=is_listed)]
                    )
                    return place
        return None

    def heading(self, kind: RobotType, place: Point) -> float | None:
        """That of a robot that has driven there, if the lanes decide it."""
        graph = self._mission.graph
        if not (graph and kind.is_bound_by_site and vehicle_of(kind).motion.halts_to_turn):
            return None
        headings = turn_graph_for(self._mission, graph, kind).join(*place).headings
        return math.remainder(headings[0], math.tau) if headings else None

    def _shape(self, kind: RobotType, place: Point, *, is_bare: bool) -> Floats:
        heading = self.heading(kind, place)
        shape = vehicle_of(kind).footprint.shapes(
            math.nan if heading is None else heading, is_bare=is_bare
        )
        shape[0, :2] = place
        return shape

    def _rank(self, kind: RobotType, depot: Point) -> list[Point]:
        mission, footprint = self._mission, vehicle_of(kind).footprint
        apart, places, aside = footprint.reach + self._largest, list(mission.parking_places), []
        if (graph := mission.graph) and kind.is_bound_by_site:
            places = list(marked_parking(mission))
            aside = [
                point
                for point, closes in sidings(
                    circuit_for(mission, graph, kind).hops.lanes, footprint, self._largest
                )
                if self._busy.query([point, *closes])[0].min() >= apart
            ]
        farthest = math.inf if mission.is_version_3 else NEAR
        others = [] if mission.parking else [p for p in aside if math.dist(p, depot) <= farthest]
        if not (choices := list(dict.fromkeys([*places, *others]))):
            return []
        router = router_for(mission, kind)
        points = np.array(choices)
        home = np.array([depot], float)
        lengths = router.lengths(home, points)[0] + router.lengths(points, home)[:, 0]
        if mission.end_of(kind) != mission.start_of(kind):  # there may be no round trip
            end = np.array([mission.end_of(kind)], float)
            lengths = np.minimum(lengths, 1e6 + router.lengths(points, end)[:, 0])
        is_busy = self._busy.query(points)[0] < apart
        if self._is_alone:
            is_busy[:], aside = False, choices
        ranks = [
            (place not in places, is_busy[row], place not in aside, lengths[row], place)
            for row, place in enumerate(choices)
            if lengths[row] < math.inf
        ]
        return [rank[-1] for rank in sorted(ranks)]
