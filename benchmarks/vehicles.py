"""Real vehicles on real layouts: how true a plan's times are, and what --verify buys for an hour.

python -m benchmarks.vehicles MISSION... [--share 0.6] [--checkers FOLDER]

Each MISSION is a JSON file. Its flows are spaced evenly over an hour, at a share of their rates.
"""

import argparse
import json
import logging
import random
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.floor import verify
from fleet_design import Mission, Pickup, Task, design, load_mission, simulate

_TOURS, _TRANSPORTS = 10, 6


def even_hour(path: Path, share: float, folder: Path) -> Path:
    content = json.loads(path.read_text())
    content |= {"shift": 3600, "graph": str((path.parent / content["graph"]).resolve())}
    for flow in content["flows"]:
        flow["per_hour"] *= share
        for key in "arrivals", "profile":
            flow.pop(key, None)
    (folder / path.name).write_text(json.dumps(content))
    return folder / path.name


def errors_alone(mission: Mission, seed: int) -> list[float]:
    """For one robot with some transports: each simulated start over the planned one, less 1."""
    flows = random.Random(seed).sample(mission.flows, _TRANSPORTS)
    tasks = tuple(
        Task(flow.name, flow.destination, pickup=Pickup(flow.origin), load=flow.load)
        for flow in flows
    )
    kind = replace(mission.robot_types[0], max_count=1)
    alone = replace(mission, flows=(), tasks=tasks, robot_types=(kind,), shift=None)
    run = simulate(alone, design(alone, iterations=200, threads=1))
    pairs = [(run.status.elapsed, run.plan.robots[0].duration)]
    for task in run.status.tasks:
        pairs += [
            (task.actual_pickup, task.planned_pickup),
            (task.actual_start, task.planned_start),
        ]
    return [actual / planned - 1 for actual, planned in pairs]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("missions", nargs="+", type=Path)
    parser.add_argument("--share", type=float, default=0.6)
    parser.add_argument("--checkers", type=Path)
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as folder:
        options.missions = [
            even_hour(each, options.share, Path(folder)) for each in options.missions
        ]
        for path in options.missions:
            mission = load_mission(path)
            errors = [error for seed in range(_TOURS) for error in errors_alone(mission, seed)]
            print(f"{path.stem}, one robot alone: {min(errors):+.1%} to {max(errors):+.1%}")
        verify(options)


if __name__ == "__main__":
    main()
