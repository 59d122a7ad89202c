"""Measure how near our solver comes to the published records for the least fleet.

FOLDER holds `records/` with `records.csv`, `shifts/` with `shifts.csv`, and `check_plan.py`, a
checker that does not use the product. Every plan must serve every task and pass it.
"""

import argparse
import csv
import runpy
import sys
import time
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.tables import markdown_table
from fleet_design.formats import load_mission
from fleet_design.formats.plan import plan_to_dict
from fleet_design.model import InputError
from fleet_design.planning import assemble, prepare
from fleet_design.solvers import Search, solve

ROBOT_PRICE = 100_000  # in the missions of every family but `golden`; a metre costs 1
SHIFT_SECONDS, SHIFT_THREADS = 60, 2
GROUPS = {"solomon": "solomon and homberger", "homberger": "solomon and homberger"}


class Case(NamedTuple):
    family: str
    path: Path
    seconds: float
    threads: int
    robots: int | None  # the record's; for a shift, the dispatch rule's
    distance: float | None  # the record's; for `golden`, its total cost


class Result(NamedTuple):
    family: str
    mission: str
    seed: int
    robots: int
    reference: int | None
    cost: float
    gap: float | None  # in distance, where the fleets are equal; for `golden`, in total cost
    iterations: int
    cpu_seconds: float


def cases(folder: Path) -> Iterator[Case]:
    with (folder / "records.csv").open(newline="") as table:
        for row in csv.DictReader(table):
            path = folder / "records" / f"{row['family']}-{row['instance']}.json"
            robots = int(row["robots"]) if row["robots"] else None
            family = GROUPS.get(row["family"], row["family"])
            yield Case(family, path, float(row["seconds"]), 1, robots, float(row["distance"]))
    with (folder / "shifts.csv").open(newline="") as table:
        rule = {row["mission"]: int(row["dispatch_robots"]) for row in csv.DictReader(table)}
    for path in sorted((folder / "shifts").glob("*.json"), key=lambda each: each.stem not in rule):
        family = "plants" if path.stem in rule else "maps"
        yield Case(family, path, SHIFT_SECONDS, SHIFT_THREADS, rule.get(path.stem), None)


def measure(case: Case, search: Search) -> Result:
    instance = prepare(load_mission(case.path))
    began = time.process_time()
    solution = solve(instance.problem, search)
    cpu_seconds = round(time.process_time() - began, 1)
    plan = assemble(instance, solution, with_bound=False)
    if plan.unserved:
        raise SystemExit(f"{case.path.stem}: {len(plan.unserved)} tasks are not served")
    runpy.run_path(str(case.path.parents[1] / "check_plan.py"))["check"](
        case.path, plan_to_dict(plan)
    )
    robots, gap = len(plan.robots), None
    if case.distance and case.robots in (None, robots):
        gap = (plan.cost - ROBOT_PRICE * (case.robots or 0)) / case.distance - 1
    found = robots, case.robots, plan.cost, gap, solution.iterations, cpu_seconds
    return Result(case.family, case.path.stem, search.seed, *found)


def summary(results: list[Result], seeds: int) -> str:
    rows = []
    for family, group in groupby(results, lambda result: result.family):
        runs = list(group)
        gaps = [run.gap for run in runs if run.gap is not None]
        ours = sum(run.robots for run in runs) / seeds
        theirs = sum(run.reference or 0 for run in runs) // seeds
        gap = f"{fmean(gaps):.2%}" if gaps else ""
        rows.append([family, len(runs) // seeds, f"{ours:.1f}", theirs or "", gap])
    return markdown_table(["Family", "Missions", "Robots", "Reference", "Mean gap"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.records", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--match", nargs="+", default=[""], help="only missions with one of these in their name"
    )
    parser.add_argument("--seeds", type=int, default=1, help="runs of each (default: %(default)s)")
    parser.add_argument("--threads", type=int, help="instead of 1 for records and 2 for shifts")
    parser.add_argument(
        "--time", type=float, default=1.0, help="a factor on each mission's seconds"
    )
    parser.add_argument("--save", type=Path, help="a CSV file, written after every run")
    args = parser.parse_args()

    results = []
    for case in cases(args.folder.resolve()):
        if not any(part in case.path.stem for part in args.match):
            continue
        for seed in range(args.seeds):
            threads = args.threads or case.threads
            search = Search(time_limit=args.time * case.seconds, seed=seed, threads=threads)
            results.append(result := measure(case, search))
            gap = "" if result.gap is None else f", gap {result.gap:.2%}"
            print(
                f"{result.mission}: {result.robots} robots ({result.reference or '-'}), cost "
                f"{result.cost:.2f}{gap}, {result.iterations} steps, {result.cpu_seconds} s CPU",
                file=sys.stderr,
            )
            if args.save:
                with args.save.open("w", newline="") as table:
                    csv.writer(table).writerows([Result._fields, *results])
    if not results:
        parser.error("there is no mission to run")
    print(summary(results, args.seeds))


if __name__ == "__main__":
    try:
        main()
    except (InputError, OSError) as error:
        sys.exit(str(error))
