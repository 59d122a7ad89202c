"""`fleet-design sweep`: the fleet against budget or demand, and the cheapest for a share."""

import argparse
import logging
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from fleet_design.cli import options
from fleet_design.cli.progress import progress_bar
from fleet_design.cli.status import DONE, INTERRUPTED
from fleet_design.model import InputError, Mission

if TYPE_CHECKING:
    from fleet_design.analysis import DemandSweep, SweepUpdate

_log = logging.getLogger(__name__)


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "sweep",
        help="show what each budget buys, or what each demand needs",
        description="Design a fleet for each of several budgets or demands. --time-limit and "
        "--iterations are for each. Ctrl-C keeps those that are finished.",
    )
    options.add_mission(parser, budget=False)
    axis = parser.add_mutually_exclusive_group()
    axis.add_argument(
        "--demand",
        type=partial(number_list, options.share),
        metavar="FROM:TO:STEP",
        help="vary the flows instead, as in 50%%:200%%:25%%, and find the fleet that each needs",
    )
    axis.add_argument(
        "--budgets",
        type=partial(number_list, options.non_negative),
        metavar="FROM:TO:STEP",
        help="as in 20:200:20, or a list such as 50,80,120 (default: all that are of use)",
    )
    parser.add_argument(
        "--cover",
        type=options.share,
        metavar="SHARE",
        help="also find the cheapest fleet that serves this much of the reward, as in 95%%",
    )
    parser.add_argument("--output", type=Path, metavar="sweep.json", help="write every plan")
    parser.add_argument("--report", type=Path, metavar="sweep.html", help="write a page to explore")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    options.add_verify(parser)
    options.add_search(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if args.demand and args.cover is not None:
        raise InputError.at("--cover", "goes with budgets; --demand serves all that it can")
    mission = options.mission_from(args)
    options.require_outputs([args.output, args.report], inputs=[args.mission])
    is_complete = (_by_demand if args.demand else _by_budget)(mission, args)
    return DONE if is_complete else INTERRUPTED


def _by_budget(mission: Mission, args: argparse.Namespace) -> bool:
    from fleet_design.analysis import sweep
    from fleet_design.analysis.files import save_sweep
    from fleet_design.report.analysis_tables import print_sweep

    keeps_up = args.output and _can_be_rewritten(args.output)

    with progress_bar("finding paths") as show:

        def on_progress(update: "SweepUpdate") -> None:
            show(update.fraction, f"{len(update.sweep.points)} budgets planned")
            if keeps_up and update.sweep.points:  # so that not even a kill loses them
                save_sweep(update.sweep, args.output)

        result = sweep(
            mission,
            args.budgets,
            cover=args.cover,
            scheduler=args.scheduler,
            verify=args.verify,
            on_progress=on_progress,
            **options.search_from(args),
        )

    if not result.complete:
        _log.warning("The sweep was cut short; budgets kept: %d", len(result.points))
    if result.points:
        if args.output:
            save_sweep(result, args.output)
        if args.report:
            from fleet_design.report.html import write_sweep_report

            write_sweep_report(mission, result, args.report)
        print_sweep(mission, result)
    return result.complete


def _by_demand(mission: Mission, args: argparse.Namespace) -> bool:
    from fleet_design.analysis import sweep_demand
    from fleet_design.analysis.files import save_demand_sweep
    from fleet_design.report.analysis_tables import print_demand_sweep

    with progress_bar("finding paths") as show:

        def on_progress(so_far: "DemandSweep") -> None:
            show(len(so_far.points) / len(args.demand), f"{len(so_far.points)} demands planned")
            if args.output and _can_be_rewritten(args.output):
                save_demand_sweep(so_far, args.output)

        result = sweep_demand(
            mission,
            args.demand,
            scheduler=args.scheduler,
            verify=args.verify,
            on_progress=on_progress,
            **options.search_from(args),
        )

    if not result.complete:
        _log.warning("The sweep was cut short; demands kept: %d", len(result.points))
    if result.points:
        if args.output:
            save_demand_sweep(result, args.output)
        if args.report:
            from fleet_design.report.html import write_demand_report

            write_demand_report(mission, result, args.report)
        print_demand_sweep(result)
    return result.complete


def number_list(number: Callable[[str], float], text: str) -> list[float]:
    """An argument type: numbers and FROM:TO:STEP ranges, with commas between them."""
    from fleet_design.analysis.budgets import MAX_BUDGETS

    numbers = []
    for part in text.split(","):
        match list(map(number, part.split(":"))):
            case [single]:
                numbers.append(single)
            case [first, last, step] if first <= last and step > 0:
                steps = (last - first) / step + 1e-9
                if steps >= MAX_BUDGETS:
                    raise argparse.ArgumentTypeError(f"{part!r} is over {MAX_BUDGETS} steps")
                numbers += [float(f"{first + n * step:.15g}") for n in range(math.floor(steps) + 1)]
            case _:
                raise argparse.ArgumentTypeError(
                    f"{part!r} is neither a number nor FROM:TO:STEP, rising by a step above 0"
                )
    return numbers


def _can_be_rewritten(path: Path) -> bool:
    """A pipe, or a link such as /dev/stdout, would get every version one after another."""
    return not path.is_symlink() and (path.is_file() or not path.exists())
