"""A mission of one trip for each robot, as the solvers' `Problem`."""

import numpy as np

from fleet_design.model import Mission
from fleet_design.planning.profiles import RoutingProfile, most_robots, profiles_of
from fleet_design.solvers.problem import Floats, Problem, Vehicle, with_stop


def trip_problem(
    mission: Mission, time_margin: float
) -> tuple[tuple[RoutingProfile, ...], Problem]:
    """Travel is between the tasks."""
    spots = [(task.position, task.tolerance) for task in mission.tasks]
    profiles = profiles_of(mission, spots, [], time_margin)

    def column(key: str) -> Floats:
        return np.array([getattr(task, key) for task in mission.tasks], dtype=float)

    return profiles, Problem(
        reward=column("reward"),
        release=column("release"),
        deadline=column("deadline"),
        service_time=column("service_time"),
        vehicles=tuple(_vehicle(mission, profile) for profile in profiles),
        budget=float(mission.budget),
    )


def _vehicle(mission: Mission, profile: RoutingProfile) -> Vehicle:
    robot_type, points, pace = profile.robot_type, profile.serving_points, profile.pace
    way_out = profile.router.lengths(np.array([profile.start], float), points)[0]
    way_home = profile.router.lengths(points, np.array([profile.end], float))[:, 0]
    return Vehicle(
        lengths=profile.lengths,
        pace=pace,
        stop_time=float(robot_type.stop_time),
        outbound=with_stop(profile.climb_time + pace * way_out, robot_type.stop_time),
        inbound=pace * way_home + profile.climb_time,
        capable=np.array([robot_type.can_serve(task) for task in mission.tasks], dtype=bool),
        battery=float(robot_type.battery),
        cost=float(robot_type.cost),
        max_count=most_robots(mission, robot_type, len(mission.tasks)),
        owned=robot_type.owned,
        operating_cost=float(robot_type.operating_cost),
    )
