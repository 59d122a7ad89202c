"""Measure how far our solver stays below the best known rewards, on one thread.

A folder of missions needs a table beside it, FOLDER.csv, with the columns `mission`, `seconds` and
`best_known`. Without a folder the missions are generated, and a run ten times as long stands in
for the best known. Every answer passes the plan checker.
"""

import argparse
import csv
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.missions import allowed_seconds, suite
from benchmarks.tables import markdown_table
from fleet_design.formats import load_mission
from fleet_design.model import InputError
from fleet_design.planning import Instance, assemble, prepare
from fleet_design.solvers import Search, shifts, solve

REFERENCE_TIME = 10  # times the time allowed
REFERENCE_SEED = 1000


class Case(NamedTuple):
    name: str
    instance: Instance
    seconds: float
    best_known: float


def listed_cases(folder: Path, match: str) -> Iterator[Case]:
    with folder.with_name(f"{folder.name}.csv").open(newline="") as table:
        rows = [row for row in csv.DictReader(table) if match in row["mission"]]
    for row in rows:
        instance = prepare(load_mission(folder / f"{row['mission']}.json"))
        yield Case(row["mission"], instance, float(row["seconds"]), float(row["best_known"]))


def generated_cases(seed: int, match: str) -> Iterator[Case]:
    for name, mission in suite(seed).items():
        if match in name:
            instance, seconds = prepare(mission), allowed_seconds(mission)
            reference = checked_reward(instance, REFERENCE_TIME * seconds, REFERENCE_SEED)
            yield Case(name, instance, seconds, reference)


def checked_reward(
    instance: Instance, seconds: float, seed: int, is_general: bool = False
) -> float:
    solution = (shifts.solve if is_general else solve)(
        instance.problem, Search(time_limit=seconds, seed=seed)
    )
    return assemble(instance, solution, with_bound=False).reward


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.quality", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="of JSON missions")
    parser.add_argument("--match", default="", help="only missions with this in their name")
    parser.add_argument("--seeds", type=int, default=3, help="runs of each (default: %(default)s)")
    parser.add_argument("--suite", type=int, default=0, help="the seed of the generated missions")
    parser.add_argument("--general", action="store_true", help="without the search of single trips")
    args = parser.parse_args()

    if args.folder:
        cases = listed_cases(args.folder.resolve(), args.match)
    else:
        cases = generated_cases(args.suite, args.match)
    wall, cpu = time.perf_counter(), time.process_time()
    rows, gaps = [], []
    for name, instance, seconds, best_known in cases:
        print(name, file=sys.stderr)
        rewards = [
            checked_reward(instance, seconds, seed, args.general) for seed in range(args.seeds)
        ]
        gaps.append(1 - fmean(rewards) / best_known if best_known else 0.0)
        found = ", ".join(f"{reward:g}" for reward in rewards)
        rows.append([name, f"{seconds:g}", f"{best_known:g}", found, f"{gaps[-1]:.2%}"])
    if not rows:
        parser.error("there is no mission to run")
    share = (time.process_time() - cpu) / (time.perf_counter() - wall)
    print(markdown_table(["Mission", "Seconds", "Best known", "Ours", "Gap"], rows))
    print(f"\nMean gap {fmean(gaps):.2%}, worst {max(gaps):.2%}, on {share:.0%} of a core.")


if __name__ == "__main__":
    try:
        main()
    except (InputError, OSError) as error:
        sys.exit(str(error))
