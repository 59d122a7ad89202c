"""`fleet-design days`: one fleet for several missions."""

import argparse
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.progress import progress_bar
from fleet_design.cli.status import DONE
from fleet_design.formats import load_mission


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "days",
        help="choose one fleet for several days' missions",
        description="Choose the fleet that does best over missions with one catalogue. The budget "
        "pays for each robot once, and for the operating costs of all the days.",
    )
    parser.add_argument("missions", type=Path, nargs="+", metavar="MISSION", help="one per day")
    parser.add_argument(
        "--budget", type=options.non_negative, metavar="B", help="in place of the missions' budget"
    )
    parser.add_argument("--output", type=Path, metavar="days.json", help="write fleet and plans")
    parser.add_argument("--report", type=Path, metavar="days.html", help="write a page to explore")
    options.add_search(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from fleet_design.analysis import design_days
    from fleet_design.analysis.files import save_days
    from fleet_design.report.analysis_tables import print_days

    missions = [load_mission(path) for path in args.missions]
    options.require_outputs([args.output, args.report], inputs=args.missions)
    with progress_bar("finding paths") as show:
        days = design_days(
            missions,
            budget=args.budget,
            on_progress=lambda fraction: show(fraction, "racing fleets"),
            **options.search_from(args),
        )

    names = [path.stem for path in args.missions]
    if args.output:
        save_days(days, args.output)
    if args.report:
        from fleet_design.report.html import write_days_report

        write_days_report(missions, days, args.report, names=names)
    print_days(missions, days, names)
    return DONE
