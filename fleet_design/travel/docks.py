"""What hinders a type on its site: lanes that it cannot use, and docks that it cannot reach."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fleet_design.model import Fault, InputError, Mission, Point, RobotType
from fleet_design.model.validation.flaws import shown
from fleet_design.travel.routers import circuit_for, free_space_for, router_for
from fleet_design.vehicle import vehicle_of

_SITES_AT_ONCE = 16  # one that can be reached settles it, and the first usually can


def require_usable_lanes(mission: Mission) -> None:
    """Raise an `InputError` for a guided, rated or rectangular type that the lanes rule out."""
    faults = []
    for kind in mission.robot_types:
        is_on_lanes = mission.graph and kind.is_bound_by_site and kind.max_count != 0
        if is_on_lanes and vehicle_of(kind).motion.halts_to_turn:
            faults += [Fault(f"robot type {shown(kind.name)}", c) for c in _misfits(mission, kind)]
    if faults:
        raise InputError(faults)


def _misfits(mission: Mission, kind: RobotType) -> Iterator[str]:
    assert mission.graph is not None
    lanes = circuit_for(mission, mission.graph, kind).hops.lanes
    is_a_lane = lanes.tails != lanes.heads
    if not lanes.is_open[is_a_lane].any() and not lanes.is_closed[is_a_lane].all():
        size = (
            f"{kind.length:g} m by {kind.width:g} m" if kind.length else f"radius {kind.radius:g} m"
        )
        yield f"at {size}, it fits no lane: the map or a keepout zone is too near them all"
        return
    for x, y in dict.fromkeys(
        [mission.start_of(kind), mission.end_of(kind)] if kind.guided else []
    ):
        if (cause := router_for(mission, kind).obstruction((x, y))) and "off the lanes" in cause:
            yield f"is guided, but its depot at ({x:g}, {y:g}) is {cause}; put the depot on a node"


def site_warnings(mission: Mission) -> list[str]:
    """What hinders robots at the depots and chargers of a valid mission, in words."""
    hindered: dict[tuple[str, str], list[str]] = defaultdict(list)
    for robot_type in mission.robot_types:
        if robot_type.max_count != 0:
            for finding in _findings(mission, robot_type):
                hindered[finding].append(shown(robot_type.name))
    return [f"{dock}, for {', '.join(names)}: {what}" for (dock, what), names in hindered.items()]


def _findings(mission: Mission, robot_type: RobotType) -> Iterator[tuple[str, str]]:
    router, space = router_for(mission, robot_type), free_space_for(mission, robot_type)
    start, end = mission.start_of(robot_type), mission.end_of(robot_type)
    docks: dict[str, Point] = {"the depot": start} | (
        {"the end depot": end} if end != start else {}
    )
    docks |= {f"charger {shown(c.id)}": c.position for c in mission.chargers if c.takes(robot_type)}
    points = np.array(list(docks.values()), float)
    there = router.lengths(points[:1], points)[0]
    back = router.lengths(points, np.array([end], float))[:, 0]
    for index, (name, point) in enumerate(docks.items()):
        dock = f"{name} at ({point[0]:g}, {point[1]:g})"
        is_cut_off = math.isinf(there[index] + (back[index] if index else 0))
        if is_cut_off:
            barrier = router.obstruction(point) or "not joined to the depot"
            yield dock, f"cannot be {'reached' if index else 'left'}, as it is {barrier}"
            if point in (start, end):
                return  # nothing else matters
        elif robot_type.length and not router.obstruction(point):
            pass  # it need not have the room to turn there
        elif (cause := space.obstruction(point)) and (clear := space.undocked(point)) is not None:
            gap = math.dist(point, clear)
            yield (
                dock,
                f"is {cause}; robots come and go by the nearest point that fits, {gap:.2f} m away",
            )
    if _is_shut_in(mission, robot_type):
        yield f"the depot at ({start[0]:g}, {start[1]:g})", "has no way to any task and back"


def _is_shut_in(mission: Mission, robot_type: RobotType) -> bool:
    router = router_for(mission, robot_type)
    start, end = mission.start_of(robot_type), mission.end_of(robot_type)
    tasks = (task for task in mission.all_tasks if robot_type.can_serve(task))
    sites = np.array([*{(*task.position, task.tolerance): None for task in tasks}], float)
    for first in range(0, len(sites), _SITES_AT_ONCE):
        batch = sites[first : first + _SITES_AT_ONCE]
        points = router.serving_points(batch[:, :2], batch[:, 2], start)
        there = router.lengths(np.array([start], float), points)[0]
        if np.isfinite(there + router.lengths(points, np.array([end], float))[:, 0]).any():
            return False
    return len(sites) > 0
