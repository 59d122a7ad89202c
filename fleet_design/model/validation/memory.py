"""Whether a sound mission's travel times fit in memory."""

from collections.abc import Iterator

from fleet_design.model import limits
from fleet_design.model.mission import VEHICLE_KEYS, Mission, RobotType
from fleet_design.model.validation.flaws import Flaw
from fleet_design.model.work import Pickup, Task


def memory_flaws(mission: Mission) -> Iterator[Flaw]:
    count, things = len(mission.tasks), "tasks"
    if mission.shift_keys:
        count, things = _place_count(mission), "different points"
    if 8 * count**2 * len(mission.robot_types) <= limits.MAX_MATRIX_BYTES:
        return
    matrices = _matrix_count(mission)
    if (size := 8 * count**2 * matrices) > limits.MAX_MATRIX_BYTES:
        need = (
            f"need {size / 1e9:.1f} GB of travel times; "
            f"the limit is {limits.MAX_MATRIX_BYTES / 1e9:g} GB"
        )
        if matrices == 1:
            yield Flaw(("tasks",), f"{count:,} {things} {need}, so let tasks share places")
        else:
            yield Flaw(
                ("robot_types",),
                f"{count:,} {things} and {matrices} types that differ in radius, masks or lanes "
                f"{need}, so give similar types the same radius",
            )


def _place_count(mission: Mission) -> int:
    visits: list[Task | Pickup] = [
        *mission.tasks,
        *(task.pickup for task in mission.tasks if task.pickup),
    ]
    spots = {(visit.position, visit.tolerance) for visit in visits}
    for flow in mission.flows:
        spots |= {(flow.origin, flow.tolerance), (flow.destination, flow.tolerance)}
    return len(spots) + len(mission.chargers)


def _matrix_count(mission: Mission) -> int:
    """Types share a matrix if they agree in all that decides their distances."""
    lanes = mission.graph.lanes if mission.graph else ()
    closed = frozenset(name for lane in lanes for name in lane.closed_to)
    has_speed_limits = any(lane.speed_limit for lane in lanes)

    def ground_of(robot_type: RobotType) -> tuple[object, ...]:
        on_map = robot_type.is_bound_by_site and mission.map is not None
        on_lanes = robot_type.is_bound_by_site and mission.graph is not None
        vehicle = [getattr(robot_type, key) for key in VEHICLE_KEYS]
        keepout, mask = robot_type.keepout, robot_type.speed_mask
        feels_limits = (on_lanes and has_speed_limits) or (mask is not None and not mask.percent)
        return (
            on_map,
            keepout,
            mask,
            closed & {robot_type.name, robot_type.kind} if on_lanes else None,
            robot_type.radius if on_map or keepout else None,
            robot_type.speed if feels_limits else None,
            (robot_type.speed, *vehicle) if any(vehicle) else None,
        )

    return len(set(map(ground_of, mission.robot_types)))
