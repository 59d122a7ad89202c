"""Compare our solver with its peers on the published instances for the least fleet.

FOLDER holds `records/` and `records.csv`. Every solver gets the same processor time on one thread,
and every answer goes through the plan checker.
"""

import argparse
import csv
import math
import sys
from importlib import import_module
from importlib.metadata import version
from itertools import groupby, product
from pathlib import Path

from benchmarks.peers.records.runs import OURS, PEERS, Case, Run, Store, run
from benchmarks.peers.records.summary import table
from fleet_design.model import InputError


def main(arguments: list[str] | None = None) -> None:
    parser = _parser()
    args = parser.parse_args(arguments)
    if args.every < 1 or not all(0 < factor < math.inf for factor in args.time):
        parser.error("--every and --time must be above 0")
    cases = [
        case
        for case in _cases(args.folder, args.every)
        if case.seconds <= args.most_seconds and any(part in case.path.stem for part in args.match)
    ]
    if not cases:
        parser.error("there is no mission to run")
    peers = [
        name
        for name, peer in PEERS.items()
        if name in args.solvers and any(case.family in peer.families for case in cases)
    ]
    for name in () if args.saved else peers:
        try:
            import_module(f"{__package__}.{name}_model")
        except ImportError as error:
            parser.error(f"{name} cannot run: {error}. See docs/peers.md, or use --solvers")

    store = Store(args.output)
    solvers = [OURS] * (OURS in args.solvers) + peers
    results: dict[tuple[str, float], dict[Case, Run]] = {}
    for factor, case, solver in product(args.time, cases, solvers):
        if solver != OURS and case.family not in PEERS[solver].families:
            continue
        found = store.get(case, solver, factor)
        is_stale = solver == OURS and not args.reuse_ours
        if not args.saved and (found is None or is_stale):
            store.put(case, solver, factor, found := _measure(case, solver, factor))
        if found:
            results.setdefault((solver, factor), {})[case] = found
    packages = [PEERS[name].package for name in peers if any(name == key[0] for key in results)]
    print(table(cases, results))
    print("\n" + ", ".join(f"{package} {version(package)}" for package in packages))


def _measure(case: Case, solver: str, factor: float) -> Run:
    found = run(case.instance, solver, factor * case.seconds)
    outcome = found.fault or f"{found.robots} robots, cost {found.cost:.2f}"
    print(f"{case.path.stem}, {solver}: {outcome}, in {found.cpu_seconds} s", file=sys.stderr)
    return found


def _cases(folder: Path, every: int) -> list[Case]:
    with (folder / "records.csv").open(newline="") as records:
        return [
            Case(
                family,
                folder / "records" / f"{family}-{row['instance']}.json",
                float(row["seconds"]),
                int(row["robots"]) if row["robots"] else None,
                float(row["distance"]),
            )
            for family, rows in groupby(csv.DictReader(records), lambda row: row["family"])
            for row in list(rows)[::every]
        ]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peers.records", description=__doc__)
    add, solvers = parser.add_argument, [OURS, *PEERS]
    add("folder", type=Path)
    add("--match", nargs="+", default=[""], help="only missions with one of these in their name")
    add("--every", type=int, default=1, metavar="N", help="each family's first, and every Nth on")
    add("--most-seconds", type=float, default=math.inf, help="leave out missions allowed more")
    add("--solvers", nargs="+", choices=solvers, default=solvers, help="default: all")
    add("--time", nargs="+", type=float, default=[1.0], help="factors on our time, such as 1 10")
    add(
        "--output",
        type=Path,
        default=Path("build/peers/records"),
        help="for each run as it ends; the peers' runs found there are reused",
    )
    add("--reuse-ours", action="store_true", help="reuse our solver's runs too")
    add("--saved", action="store_true", help="run nothing, and show the runs that are there")
    return parser


if __name__ == "__main__":
    try:
        main()
    except (InputError, OSError) as error:
        sys.exit(str(error))
