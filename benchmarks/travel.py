"""The roadmap's speed, and the length and clearance of its routes, on the map of any mission.

python -m benchmarks.travel [MISSION] [--tasks N] [--radii R ...] [--distances CSV]
"""

import argparse
import csv
import resource
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from fleet_design.examples import DEMO_MISSION
from fleet_design.formats import load_mission
from fleet_design.model import Grid, Mission, RobotType, Task
from fleet_design.planning import prepare
from fleet_design.travel import Route, router_for

TOLERANCE = 1.0  # metres, so that tasks next to a wall are served too
ROUTES = 200
REPLANNED_ROBOTS, REPLANNED_TASKS = 20, 100
DISTANCE_COLUMN = "metres_from_depot_radius_"


def rover(radius: float, name: str = "") -> RobotType:
    return RobotType(name or f"radius {radius}", cost=1, speed=1, battery=1000, radius=radius)


def scattered_tasks(site: Grid, count: int) -> list[Task]:
    rng = np.random.default_rng(0)
    cells = rng.choice(np.argwhere(~site.as_obstacles()), count)[:, ::-1] + rng.random((count, 2))
    positions = (cells * site.resolution + site.origin).tolist()
    return [Task(f"t{i}", position, tolerance=TOLERANCE) for i, position in enumerate(positions)]


@contextmanager
def timed(step: str) -> Iterator[None]:
    start = time.perf_counter()
    yield
    print(f"{step:<52}{time.perf_counter() - start:6.2f} s")


def least_clearances(site: Grid, routes: list[Route]) -> list[float]:
    """From each route to the edge of the nearest blocked cell."""
    blocked = site.as_obstacles()
    rim = np.argwhere(blocked & ~ndimage.binary_erosion(blocked))[:, ::-1]
    centres = KDTree((rim + 0.5) * site.resolution + site.origin)
    least = []
    for route in routes:
        counts = (2 * np.diff(route.lengths) / site.resolution).astype(int) + 2
        legs = zip(pairwise(route.points), counts, strict=True)
        points = np.vstack([np.linspace(*ends, count) for ends, count in legs])
        offsets = abs(centres.data[centres.query(points, k=4)[1]] - points[:, None])
        least.append(np.linalg.norm((offsets - site.resolution / 2).clip(0), axis=2).min())
    return least


def measure_speed(mission: Mission, site: Grid, count: int, radii: list[float]) -> None:
    types, tasks = tuple(map(rover, radii)), tuple(scattered_tasks(site, count))
    mission = replace(mission, robot_types=types, tasks=tasks)
    with timed(f"{len(radii)} roadmaps"):
        for robot_type in types:
            router_for(mission, robot_type)
    with timed(f"{len(radii)} matrices of {count} tasks"):
        profiles = prepare(mission).profiles
    stands = [
        profile.serving_points[~np.isnan(profile.serving_points[:, 0])] for profile in profiles
    ]
    with timed(f"{ROUTES} routes for each radius"):
        routes = [
            [profile.router.route(*ends) for ends in pairwise(map(tuple, points[: ROUTES + 1]))]
            for profile, points in zip(profiles, stands, strict=True)
        ]
    under_way = tuple(
        replace(rover(radii[i % len(radii)], f"robot {i}"), depot=tuple(point + 0.001))
        for i, point in enumerate(stands[-1][-REPLANNED_ROBOTS:])
    )
    with timed(f"{len(under_way)} robots in new places, {REPLANNED_TASKS} tasks"):
        prepare(replace(mission, robot_types=under_way, tasks=tasks[:REPLANNED_TASKS]))
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")

    for radius, its_routes in zip(radii, routes, strict=True):
        spare = np.array(least_clearances(site, its_routes)) - radius
        print(
            f"Radius {radius} m: {(spare >= -1e-6).sum()} of {len(spare)} routes keep all of it; "
            f"the tightest has {100 * spare.min():+.1f} cm to spare"
        )


def compare_distances(mission: Mission, table: Path) -> None:
    with table.open() as file:
        rows = {row["task"]: row for row in csv.DictReader(file)}
    positions = np.array([task.position for task in mission.tasks])
    for column in list(rows[mission.tasks[0].id])[1:]:
        radius = float(column.removeprefix(DISTANCE_COLUMN))
        ours = router_for(mission, rover(radius)).lengths(np.array([mission.depot]), positions)[0]
        errors = ours / [float(rows[task.id][column]) for task in mission.tasks] - 1
        print(
            f"Radius {radius} m against {table.name}: {abs(errors).mean():.2%} off on average, "
            f"from {errors.min():+.2%} to {errors.max():+.2%}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mission", nargs="?", type=Path, default=DEMO_MISSION)
    parser.add_argument("--tasks", type=int, default=1000)
    parser.add_argument("--radii", type=float, nargs="+", default=[0.22, 0.35, 0.45])
    parser.add_argument(
        "--distances", type=Path, help=f"known distances: columns task, {DISTANCE_COLUMN}<radius>"
    )
    arguments = parser.parse_args()
    mission = load_mission(arguments.mission)
    if mission.map is None:
        parser.error("the mission has no map")
    measure_speed(mission, mission.map, arguments.tasks, sorted(arguments.radii))
    if arguments.distances:
        compare_distances(mission, arguments.distances)


if __name__ == "__main__":
    main()
