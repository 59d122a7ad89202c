"""The true lengths of ways, which `distance_cost` is paid on. Speed limits set them apart."""

from collections.abc import Sequence

import numpy as np

from fleet_design.model import Mission
from fleet_design.planning.movers import Mover
from fleet_design.solvers.problem import Floats

# Each pair of places takes a route of its own, so 150 take some seconds. With more, the search
# prices a slow metre as the metres that it could have driven, which is never too little.
_MOST_PLACES = 150


def true_metres(mission: Mission, movers: Sequence[Mover]) -> list[Floats]:
    """A matrix for each mover: its `lengths` themselves, wherever those will do."""
    measured: dict[int, Floats] = {}
    for mover in movers:
        is_wanted = _pays_for_slow_metres(mission, mover) and len(mover.lengths) <= _MOST_PLACES
        if is_wanted and id(mover.lengths) not in measured:
            measured[id(mover.lengths)] = _measured(mover)
    return [measured.get(id(mover.lengths), mover.lengths) for mover in movers]


def overprices_distance(mission: Mission, mover: Mover) -> bool:
    """Whether the search takes this type's metres for more than they are."""
    return _pays_for_slow_metres(mission, mover) and len(mover.lengths) > _MOST_PLACES


def _pays_for_slow_metres(mission: Mission, mover: Mover) -> bool:
    robot_type = mover.robot_type
    lanes = mission.graph.lanes if mission.graph and robot_type.is_bound_by_site else ()
    return robot_type.distance_cost > 0 and (
        robot_type.speed_mask is not None
        or any(lane.speed_limit is not None or lane.speed_share < 1 for lane in lanes)
    )


def _measured(mover: Mover) -> Floats:
    metres, points = mover.lengths.copy(), [(x, y) for x, y in mover.serving_points.tolist()]
    for origin, destination in np.argwhere(np.isfinite(metres) & (metres > 0)):
        corners = mover.router.route(points[origin], points[destination]).points
        metres[origin, destination] = np.hypot(*np.diff(corners, axis=0).T).sum()
    return metres
