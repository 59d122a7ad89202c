"""`fleet-design simulate`: carry a plan out in the built-in simulator."""

import argparse
from dataclasses import asdict
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.progress import progress_bar
from fleet_design.cli.status import DONE, INTERRUPTED, VIOLATION
from fleet_design.formats import load_plan
from fleet_design.model import InputError
from fleet_design.planning import design


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "simulate",
        help="carry a plan out in the built-in simulator",
        description="Carry a plan out, with traffic, as fast as the simulator goes. Exit status: 0 "
        "if every promised task was on time and nothing touched, and else 1.",
    )
    options.add_mission(parser)
    parser.add_argument("plan", type=Path, nargs="?", metavar="PLAN", help="default: make one")
    parser.add_argument("--output", type=Path, metavar="run.json", help="write the report")
    parser.add_argument("--trace", type=Path, metavar="trace.csv", help="write every position")
    parser.add_argument("--report", type=Path, metavar="run.html", help="write a page to replay it")
    parser.add_argument(
        "--runs",
        type=int,
        metavar="N",
        help="then run it N times with slower robots, longer handling and a breakdown",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="do those on this Dask cluster")
    options.add_search(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from fleet_design.analysis.spread import MAX_RUNS, simulate_runs
    from fleet_design.report.run_summary import print_run, print_spread
    from fleet_design.simulation import simulate
    from fleet_design.simulation.files import save_run, save_trace

    if args.runs is not None and not 1 <= args.runs <= MAX_RUNS:
        raise InputError.at("--runs", f"must be from 1 to {MAX_RUNS}, not {args.runs}")
    if args.scheduler is not None and not args.runs:
        raise InputError.at("--scheduler", "is for --runs")
    mission = options.mission_from(args)
    inputs = filter(None, (args.mission, args.plan))
    options.require_outputs([args.output, args.trace, args.report], inputs=inputs)

    with progress_bar("finding paths") as show:
        plan = load_plan(args.plan) if args.plan else design(mission, **options.search_from(args))
        result = simulate(mission, plan, on_progress=lambda share: show(share, "simulating"))
    spread = None
    if args.trace and result.recording:
        save_trace(mission, result.recording, args.trace)
    if args.output:
        save_run(result, args.output)
    print_run(result)

    if args.runs and result.status.state == "finished":
        with progress_bar("starting the disturbed runs") as show:
            spread = simulate_runs(
                mission,
                plan,
                args.runs,
                seed=args.seed,
                threads=args.threads,
                scheduler=args.scheduler,
                on_progress=lambda share: show(share, "disturbed runs"),
            )
        if spread.runs:
            print_spread(spread)
            if args.output:
                save_run(result, args.output, disturbed_runs=list(map(asdict, spread.runs)))
    if args.report:
        from fleet_design.report.html import write_run_report

        write_run_report(mission, result, args.report, spread=spread)
    if result.status.state == "cancelled" or (spread and not spread.complete):
        return INTERRUPTED
    return DONE if result.is_clean else VIOLATION
