"""Run the paper's experiments 1 to 3 on the campus map, and draw tasks served against budget."""

import argparse
import csv
import sys
from itertools import product
from pathlib import Path

from rich.console import Console
from rich.progress import track

from benchmarks.experiments.summary import Summary
from benchmarks.experiments.trials import BUDGETS, TASK_COUNTS, Outcome, Trial, run_trial
from fleet_design.analysis.workers import ClusterError, open_workers
from fleet_design.model import InputError


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.experiments", description=__doc__)
    parser.add_argument("--trials", type=int, default=20, help="draws of the tasks (default: 20)")
    parser.add_argument("--threads", type=int, help="trials at a time (default: one per core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    parser.add_argument(
        "--output",
        type=Path,
        default=Path("build/experiments"),
        help="for the picture, the tables and every outcome (default: %(default)s)",
    )
    args = parser.parse_args()
    if args.trials < 1 or (args.threads is not None and args.threads < 1):
        parser.error("--trials and --threads must be 1 or more")

    trials = [Trial(*each) for each in product(BUDGETS, TASK_COUNTS, range(args.trials))]
    outcomes: list[Outcome] = []
    args.output.mkdir(parents=True, exist_ok=True)
    with (
        open_workers(run_trial, scheduler=args.scheduler, threads=args.threads) as workers,
        (args.output / "outcomes.csv").open("w", newline="") as file,
    ):
        writer = csv.writer(file)
        writer.writerow(Outcome._fields)
        finished = workers.run(trials)
        for _, found in track(finished, "Trials", len(trials), console=Console(stderr=True)):
            writer.writerows(found)
            outcomes += found

    summary = Summary(outcomes)
    summary.plot(args.output / "served-against-budget.png")
    text = f"{summary.means_table()}\n\n{summary.published_table()}\n"
    (args.output / "tables.md").write_text(text)
    print(text, end="")


if __name__ == "__main__":
    try:
        main()
    except (ClusterError, InputError) as error:
        sys.exit(str(error))
