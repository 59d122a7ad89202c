"""How far each robot type has to go, and by which way."""

from fleet_design.model import Mission, RobotType
from fleet_design.travel.cache import Cache
from fleet_design.travel.free_space import FreeSpace
from fleet_design.travel.ground import Ground
from fleet_design.travel.plane import OpenPlane
from fleet_design.travel.roadmap import Roadmap
from fleet_design.travel.router import Route, Router

__all__ = ["FreeSpace", "Route", "Router", "free_space_for", "router_for"]

_OPEN_PLANE = OpenPlane()
_CACHE = Cache(capacity=40_000_000)  # lattice cells, of about 6 bytes each
_LEAST_WEIGHT = 1_000_000  # even a tiny site remembers the points that it was asked about


def router_for(mission: Mission, robot_type: RobotType) -> Router:
    """The type's router. Types that cross the same ground get the same object, call after call."""
    ground = Ground.of(mission, robot_type)
    if not ground.grids:
        return _OPEN_PLANE
    return _CACHE.get(
        (Roadmap, ground),
        lambda: Roadmap(free_space_for(mission, robot_type)),
        lambda roadmap: _weight(roadmap.space),
    )


def free_space_for(mission: Mission, robot_type: RobotType) -> FreeSpace:
    """Where the type fits, given the map and its keepout mask. Lanes play no part in it."""
    ground = Ground.of(mission, robot_type)
    return _CACHE.get((FreeSpace, ground), lambda: FreeSpace(ground), _weight)


def _weight(space: FreeSpace) -> int:
    return max(space.lattice.size, _LEAST_WEIGHT)
