"""Straight lines, where nothing is in the way."""

import math

import numpy as np
from scipy.spatial.distance import cdist

from fleet_design.model import Point
from fleet_design.travel.router import Floats, Route


class OpenPlane:
    """The router of a site with no obstacles, and of a UAV that flies over them all."""

    def serving_points(self, positions: Floats, tolerances: Floats, depot: Point) -> Floats:
        return positions

    def lengths(self, origins: Floats, destinations: Floats) -> Floats:
        matrix: Floats = cdist(origins, destinations)
        matrix[np.isnan(matrix)] = np.inf
        return matrix

    def route(self, origin: Point, destination: Point) -> Route:
        return Route(np.array([origin, destination]), np.array([0, math.dist(origin, destination)]))

    def obstruction(self, point: Point) -> str | None:
        return None
