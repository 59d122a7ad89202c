"""Where `make test-robots` keeps its programs, and how a run is judged by where the robots were."""

import math
import time
from itertools import combinations
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ROOT / "test" / "robots" / "peers"
PEERS = ROOT / "build" / "peers"

PATIENCE = 90  # seconds: only a failing test waits this long
NEAR = 0.5  # metres from a stop that count as being there


def wait_for(condition, what="the condition", timeout=PATIENCE):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {timeout} s for {what}"
        time.sleep(0.05)
    return value


def least_gap(mission, plan, tracks):
    """Between two bodies. Tracks are rows of time, x, y and z, for all at the same times."""
    radii = {robot.name: mission.robot_type(robot.type).radius for robot in plan.robots}
    return min(
        np.nanmin(np.linalg.norm(tracks[a][:, 1:] - tracks[b][:, 1:], axis=1)) - radii[a] - radii[b]
        for a, b in combinations(tracks, 2)
    )


def least_room(mission, plan, tracks):
    """Between an AGV's body and the square of a blocked cell."""
    site, least = mission.map, math.inf
    centres = (np.argwhere(site.as_obstacles())[:, ::-1] + 0.5) * site.resolution + site.origin
    tree = KDTree(centres)
    for robot in plan.robots:
        if not (kind := mission.robot_type(robot.type)).is_aerial:
            points = tracks[robot.name][:, 1:3]
            offsets = np.abs(centres[tree.query(points, k=4)[1]] - points[:, None])
            gaps = np.linalg.norm(np.maximum(0, offsets - site.resolution / 2), axis=2)
            least = min(least, gaps.min() - kind.radius)
    return least


def stays(track, stop, start):
    """Whether the robot stood at a task or a pickup for a service that began in its window."""
    during = track[(start <= track[:, 0]) & (track[:, 0] <= start + max(stop.service_time, 0.2))]
    distances = np.linalg.norm(during[:, 1:3] - stop.position, axis=1)
    return stop.release - 0.2 <= start <= stop.deadline and distances.max() <= stop.tolerance + NEAR
