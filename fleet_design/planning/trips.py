"""A mission of one trip for each robot, as the solvers' `Problem`."""

import numpy as np

from fleet_design.model import Mission
from fleet_design.planning.movers import Mover, most_robots, movers_of
from fleet_design.solvers.problem import Floats, Problem, Vehicle, with_stop


def trip_problem(mission: Mission, time_margin: float) -> tuple[tuple[Mover, ...], Problem]:
    """Travel is between the tasks."""
    spots = [(task.position, task.tolerance) for task in mission.tasks]
    movers = movers_of(mission, spots, [], time_margin)

    def column(key: str) -> Floats:
        return np.array([getattr(task, key) for task in mission.tasks], dtype=float)

    return movers, Problem(
        reward=column("reward"),
        release=column("release"),
        deadline=column("deadline"),
        service_time=column("service_time"),
        vehicles=tuple(_vehicle(mission, mover) for mover in movers),
        budget=float(mission.budget),
    )


def _vehicle(mission: Mission, mover: Mover) -> Vehicle:
    robot_type, points, pace = mover.robot_type, mover.serving_points, mover.pace
    way_out = mover.router.lengths(np.array([mover.start], float), points)[0]
    way_home = mover.router.lengths(points, np.array([mover.end], float))[:, 0]
    return Vehicle(
        lengths=mover.lengths,
        pace=pace,
        stop_time=float(robot_type.stop_time),
        outbound=with_stop(mover.climb_time + pace * way_out, robot_type.stop_time),
        inbound=pace * way_home + mover.climb_time,
        capable=np.array([robot_type.can_serve(task) for task in mission.tasks], dtype=bool),
        battery=float(robot_type.battery),
        cost=float(robot_type.cost),
        max_count=most_robots(mission, robot_type, len(mission.tasks)),
        owned=robot_type.owned,
        operating_cost=float(robot_type.operating_cost),
    )
