"""Run the paper's experiments 1 to 3 on the campus map, and draw tasks served against budget."""

import argparse
import json
import sys
from functools import partial
from itertools import product
from pathlib import Path

from rich.console import Console
from rich.progress import track

from benchmarks.experiments.summary import Summary
from benchmarks.experiments.trials import BUDGETS, METHODS, TASK_COUNTS, Outcome, Trial, run_trial
from fleet_design.analysis.workers import ClusterError, open_workers
from fleet_design.model import InputError


def main() -> None:
    args = _arguments()
    trials = [Trial(*each) for each in product(BUDGETS, TASK_COUNTS, range(args.trials))]
    args.output.mkdir(parents=True, exist_ok=True)
    by_method = {
        method: _stored(args.output / f"{method}.json", args.trials)
        for method in METHODS
        if args.only and method not in args.only
    }
    methods = [method for method in METHODS if method not in by_method]

    fresh: list[Outcome] = []
    run = partial(run_trial, methods)
    with open_workers(run, scheduler=args.scheduler, threads=args.threads) as workers:
        finished = workers.run(trials)
        for _, outcomes in track(finished, "Trials", len(trials), console=Console(stderr=True)):
            fresh += outcomes
    for method in methods:
        by_method[method] = sorted(each for each in fresh if each.method == method)
        rows = [each._asdict() for each in by_method[method]]
        (args.output / f"{method}.json").write_text(json.dumps(rows))

    summary = Summary(each for outcomes in by_method.values() for each in outcomes)
    summary.plot(args.output / "served-against-budget.png")
    text = f"{summary.means_table()}\n\n{summary.published_table()}\n"
    (args.output / "tables.md").write_text(text)
    print(text, end="")


def _arguments() -> argparse.Namespace:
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
    parser.add_argument(
        "--only", nargs="+", choices=METHODS, help="read the other methods from the output folder"
    )
    args = parser.parse_args()
    if args.trials < 1 or (args.threads is not None and args.threads < 1):
        parser.error("--trials and --threads must be 1 or more")
    return args


def _stored(path: Path, trials: int) -> list[Outcome]:
    outcomes = [Outcome(**row) for row in json.loads(path.read_text())] if path.exists() else []
    if not any(each.seed == trials - 1 for each in outcomes):
        raise InputError.at(path, f"does not hold {trials} trials; run without --only first")
    return [each for each in outcomes if each.seed < trials]


if __name__ == "__main__":
    try:
        main()
    except (ClusterError, InputError) as error:
        sys.exit(str(error))
