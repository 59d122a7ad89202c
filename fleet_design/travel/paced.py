"""A router's ways at another pace: with a load on board, or with the time to speed up and turn."""

import numpy as np
from scipy.spatial.distance import cdist

from fleet_design.model import Point
from fleet_design.travel.links import summable
from fleet_design.travel.router import Floats, Route, Router
from fleet_design.vehicle import Motion

_DETOUR_PER_CORNER = 2.5  # metres by which a way round obstacles grows with each further corner


class Paced:
    """Off the lanes, the heading at a stop and the corners of a way are not known beforehand.

    It allows for a half turn at each stop, and for a halt and a quarter turn at each corner, whose
    number it takes from the detour. An optimistic one allows for neither.
    """

    def __init__(self, ways: Router, motion: Motion, speed: float, *, is_optimistic: bool) -> None:
        """`ways` has lengths at the motion's speed, and this has them at `speed`."""
        self._ways, self._motion, self._speed = ways, motion, speed
        self._turn = 0.0 if is_optimistic else motion.half_turn
        self._corner = (
            0.0 if is_optimistic else (motion.half_turn + motion.speed * motion.ramps) / 2
        )

    def serving_points(self, positions: Floats, tolerances: Floats, depot: Point) -> Floats:
        return self._ways.serving_points(positions, tolerances, depot)

    def lengths(self, origins: Floats, destinations: Floats) -> Floats:
        return self._paced(self._ways.lengths(origins, destinations), cdist(origins, destinations))

    def route(self, origin: Point, destination: Point) -> Route:
        points, lengths = self._ways.route(origin, destination)
        total = self._paced(lengths[-1:], np.hypot(*(points[-1:] - points[0]).T))
        return Route(points, total * (lengths / (lengths[-1] or 1.0)))

    def obstruction(self, point: Point) -> str | None:
        return self._ways.obstruction(point)

    def _paced(self, lengths: Floats, straight: Floats) -> Floats:
        paced, moves = lengths.copy(), (lengths > 0) & (lengths < np.inf)
        detours = np.maximum(0.0, lengths[moves] - straight[moves])
        corners = np.minimum(1.0, 10 * detours) + detours / _DETOUR_PER_CORNER
        seconds = self._motion.rest_to_rest(lengths[moves], self._motion.speed)
        paced[moves] = summable(self._speed * (seconds + self._turn + self._corner * corners))
        return paced
