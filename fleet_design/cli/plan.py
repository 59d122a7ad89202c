"""`fleet-design plan`: design a fleet."""

import argparse
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.progress import progress_bar
from fleet_design.cli.status import DONE
from fleet_design.formats import save_plan
from fleet_design.planning import Update, design
from fleet_design.report.table import print_plan
from fleet_design.solvers import SOLVER_NAMES


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "plan",
        help="choose the fleet and its tours",
        description="Choose the fleet and its tours. Ctrl-C ends the search with its best plan.",
    )
    options.add_mission(parser)
    parser.add_argument("--output", type=Path, metavar="plan.json", help="write the plan")
    parser.add_argument("--plot", type=Path, metavar="plan.png", help="draw it: PNG, SVG or PDF")
    parser.add_argument("--report", type=Path, metavar="plan.html", help="write a page to explore")
    parser.add_argument("--solver", choices=SOLVER_NAMES, default="lns", help="default: lns")
    options.add_verify(parser)
    options.add_search(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    mission = options.mission_from(args)
    options.require_outputs([args.output, args.plot, args.report], inputs=[args.mission])
    if args.plot:
        from fleet_design.report import picture  # matplotlib is slow to import

        picture.require_picture_format(args.plot)

    with progress_bar("finding paths") as show:

        def on_progress(update: Update) -> None:
            served = f"{update.served} of {len(mission.all_tasks)} tasks"
            reward = "" if mission.has_unit_rewards else f", reward {update.reward:g}"
            show(update.fraction, f"{served}{reward}, cost {update.cost:g}")

        search = options.search_from(args)
        search.update(solver=args.solver, on_progress=on_progress)
        if args.verify:
            from fleet_design.analysis.designing import design_verified

            verified = design_verified(mission, on_round=lambda text: show(1.0, text), **search)
        plan = verified.plan if args.verify else design(mission, **search)

    if args.output:
        save_plan(plan, args.output)
    if args.plot:
        picture.write_picture(mission, plan, args.plot)
    if args.report:
        from fleet_design.report.html import write_plan_report

        write_plan_report(mission, plan, args.report)
    print_plan(mission, plan)
    if args.verify:
        print(verified.summary)
    return DONE
