"""The true lengths of ways, which `distance_cost` is paid on. Slow driving sets them apart."""

from collections.abc import Sequence

import numpy as np

from fleet_design.model import Mission
from fleet_design.planning.profiles import RoutingProfile
from fleet_design.solvers.problem import Floats

# Each pair of places takes a route of its own, so 150 take some seconds. With more, the search
# prices a slow metre as the metres that it could have driven, which is never too little.
_MOST_PLACES = 150


def true_metres(mission: Mission, profiles: Sequence[RoutingProfile]) -> list[Floats]:
    """A matrix for each profile: its `lengths` themselves, wherever those will do."""
    measured: dict[int, Floats] = {}
    for profile in profiles:
        is_wanted = _pays_for_slow_metres(mission, profile) and len(profile.lengths) <= _MOST_PLACES
        if is_wanted and id(profile.lengths) not in measured:
            measured[id(profile.lengths)] = _measured(profile)
    return [measured.get(id(profile.lengths), profile.lengths) for profile in profiles]


def overprices_distance(mission: Mission, profile: RoutingProfile) -> bool:
    """Whether the search takes this type's metres for more than they are."""
    return _pays_for_slow_metres(mission, profile) and len(profile.lengths) > _MOST_PLACES


def _pays_for_slow_metres(mission: Mission, profile: RoutingProfile) -> bool:
    robot_type = profile.robot_type
    lanes = mission.graph.lanes if mission.graph and robot_type.is_bound_by_site else ()
    return robot_type.distance_cost > 0 and (
        robot_type.speed_mask is not None
        or robot_type.is_rated
        or profile.loaded_legs is not None
        or any(lane.speed_limit is not None or lane.speed_share < 1 for lane in lanes)
    )


def _measured(profile: RoutingProfile) -> Floats:
    metres = profile.lengths.copy()
    for origin, destination in np.argwhere(np.isfinite(metres) & (metres > 0)):
        corners = profile.route(origin, destination).points
        metres[origin, destination] = np.hypot(*np.diff(corners, axis=0).T).sum()
    return metres
