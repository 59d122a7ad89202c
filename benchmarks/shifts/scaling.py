"""Measure how the search's time and memory grow with the shift.

Each run has a process of its own. Run it on a quiet machine.
"""

import argparse
import resource
import time
from concurrent.futures import ProcessPoolExecutor

from benchmarks.shifts.missions import plant_mission
from benchmarks.tables import markdown_table
from fleet_design.planning import assemble, prepare
from fleet_design.solvers import Search, solve

PLANTS = (6, 150, 20), (24, 150, 20), (8, 2560, 100)  # hours, loads an hour, and places
STEPS_PER_TASK = 10


def measure(hours: float, per_hour: float, places: int, steps: float) -> list[object]:
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    instance = prepare(plant_mission(hours, per_hour, places))
    tasks, began = instance.problem.task_count, time.process_time()
    solution = solve(instance.problem, Search(iterations=round(steps * tasks)))
    seconds = time.process_time() - began
    plan = assemble(instance, solution, with_bound=False)
    megabytes = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024
    return [
        f"{hours} h",
        places,
        tasks,
        plan.served,
        len(plan.robots),
        f"{seconds:.1f}",
        f"{megabytes:.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.shifts.scaling", description=__doc__
    )
    parser.add_argument("--steps", type=float, default=STEPS_PER_TASK, help="for each task")
    args = parser.parse_args()
    rows = []
    for plant in PLANTS:
        with ProcessPoolExecutor(1) as pool:
            rows.append(pool.submit(measure, *plant, args.steps).result())
    print(
        markdown_table(["Shift", "Places", "Transports", "Served", "Robots", "CPU s", "MB"], rows)
    )


if __name__ == "__main__":
    main()
