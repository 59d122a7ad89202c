"""`fleet-design advise`: what each robot of a plan is worth, and what one more would be."""

import argparse
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.progress import progress_bar
from fleet_design.cli.status import DONE
from fleet_design.formats import load_plan
from fleet_design.model import InputError
from fleet_design.planning import design


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "advise",
        help="show what each robot is worth, and what one more would gain",
        description="Plan again with each robot removed, and with one more of each type.",
    )
    options.add_mission(parser)
    parser.add_argument(
        "plan", type=Path, nargs="?", metavar="PLAN", help="a plan's JSON file (default: make one)"
    )
    parser.add_argument("--output", type=Path, metavar="advice.json", help="write the advice")
    parser.add_argument(
        "--report", type=Path, metavar="plan.html", help="write the plan's page, with the advice"
    )
    options.add_search(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from fleet_design.analysis import advise
    from fleet_design.analysis.files import save_advice
    from fleet_design.report.analysis_tables import print_advice

    mission = options.mission_from(args)
    inputs = filter(None, (args.mission, args.plan))
    options.require_outputs([args.output, args.report], inputs=inputs)
    search = options.search_from(args)
    with progress_bar("trying other fleets"):
        plan = load_plan(args.plan) if args.plan else design(mission, **search)
        if search.pop("time_margin") not in (0, plan.time_margin):
            cause = f"advice keeps the plan's own, which is {plan.time_margin:g}"
            raise InputError.at("--time-margin", cause)
        advice = advise(mission, plan, **search)

    if args.output:
        save_advice(advice, args.output)
    if args.report:
        from fleet_design.report.html import write_plan_report

        write_plan_report(mission, plan, args.report, advice=advice)
    print_advice(mission, plan, advice)
    return DONE
