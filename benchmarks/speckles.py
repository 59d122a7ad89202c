"""How planning grows with the area of a speckled map, and what tiling its roadmap costs in length.

python -m benchmarks.speckles [--sides METRES ...] [--radius R] [--paths MISSION]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.travel import rover, scattered_tasks
from fleet_design import Grid, Mission, load_mission, load_plan, save_mission
from fleet_design.travel import free_space_for
from fleet_design.travel.maps import tiles
from fleet_design.travel.maps.visibility import VisibilityGraph

RESOLUTION = 0.05
SPECKS_PER_SQUARE_METRE = 0.2
TASKS = 60
SIDE_FOR_PATHS = 50  # metres; a whole roadmap of it still takes only seconds


def speckled(side: float, radius: float) -> Mission:
    """An open square with single occupied cells all over it, as SLAM leaves them."""
    cells = np.zeros((round(side / RESOLUTION),) * 2, np.int8)
    count = round(SPECKS_PER_SQUARE_METRE * side**2)
    cells[*np.random.default_rng(0).integers(len(cells), size=(2, count))] = 100
    cells[:40, :40] = 0  # room for the depot
    site, robot = Grid(cells, RESOLUTION), replace(rover(radius), battery=1e5)
    tasks = tuple(scattered_tasks(site, TASKS))
    return Mission(depot=(1, 1), budget=1, robot_types=(robot,), tasks=tasks, map=site)


def time_command(mission: Mission) -> tuple[float, float, float, int]:
    """Seconds, CPU seconds and peak megabytes of `fleet-design plan`, and the tasks served."""
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "mission.yaml"), Path(folder, "plan.json")
        save_mission(mission, source)
        command = [sys.executable, "-m", "fleet_design.cli", "plan", source, "--output", target]
        start = time.perf_counter()
        with subprocess.Popen([*command, "--iterations", "1000"], stdout=subprocess.DEVNULL) as run:
            usage = os.wait4(run.pid, 0)[2]
        seconds, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
        return seconds, cpu, usage.ru_maxrss / 1024, load_plan(target).served


def compare_paths(name: str, mission: Mission, radius: float) -> None:
    """Between all pairs of tasks, the tiled roadmap against the whole one, which is exact."""
    space = free_space_for(mission, rover(radius))
    with patch.object(tiles, "_MOST_UNTILED", sys.maxsize):
        whole = VisibilityGraph(space)
    with patch.object(tiles, "_MOST_UNTILED", 0):
        tiled = VisibilityGraph(space)
    positions = np.array([task.position for task in mission.tasks])
    points = whole.serving_points(positions, np.ones(len(positions)), mission.depot)
    shortest, lengths = whole.lengths(points, points), tiled.lengths(points, points)
    apart = np.isfinite(shortest) & (shortest > 0)
    excess = lengths[apart] / shortest[apart] - 1
    print(f"{name}, in tiles: {excess.mean():.2%} longer on average, {excess.max():.2%} at most")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sides", type=float, nargs="+", default=[100, 200])
    parser.add_argument("--radius", type=float, default=0.3)
    parser.add_argument("--paths", type=Path, help="a mission on whose map to compare paths too")
    arguments = parser.parse_args()
    first = None
    for side in arguments.sides:
        seconds, cpu, megabytes, served = time_command(speckled(side, arguments.radius))
        first = first or cpu
        print(
            f"{side:g} m square: {seconds:.1f} s, {cpu:.1f} s of CPU ({cpu / first:.1f} times the "
            f"first), {megabytes:.0f} MB, {served} of {TASKS} served"
        )
    small = speckled(SIDE_FOR_PATHS, arguments.radius)
    compare_paths(f"{SIDE_FOR_PATHS} m square", small, arguments.radius)
    if arguments.paths:
        compare_paths(arguments.paths.name, load_mission(arguments.paths), arguments.radius)


if __name__ == "__main__":
    main()
