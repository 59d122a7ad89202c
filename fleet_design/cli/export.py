"""`fleet-design export`: write a plan for a spreadsheet, a GIS or QGroundControl."""

import argparse
import logging
import sys
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.status import DONE
from fleet_design.formats import load_plan
from fleet_design.formats.export import AUTOPILOTS, FORMATS, files_of, write_files
from fleet_design.formats.mission import files_named_by
from fleet_design.formats.paths import as_path

logger = logging.getLogger(__name__)


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "export",
        help="write a plan for a spreadsheet, a GIS or QGroundControl",
        description="csv and xlsx hold the schedule, geojson the tours, and qgc the UAVs' flights. "
        "The last two need the mission's geo_origin.",
    )
    options.add_mission(parser)
    parser.add_argument("plan", type=Path, metavar="PLAN", help="a plan's JSON file")
    parser.add_argument("--format", choices=FORMATS, help="by default, as the path's ending says")
    parser.add_argument(
        "--output",
        type=as_path,
        required=True,
        metavar="PATH",
        help="a file; for qgc also a folder, which gets a .plan for each flight",
    )
    parser.add_argument(
        "--autopilot",
        choices=AUTOPILOTS,
        default="generic",
        help="that a qgc file is for; the default suits either",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    mission, plan = options.mission_from(args), load_plan(args.plan)
    files = files_of(mission, plan, args.output, args.format, args.autopilot)
    if (there := [path for path in files if path.is_file()]) and args.mission.is_file():
        options.require_outputs(
            there, inputs=[args.mission, args.plan, *files_named_by(args.mission)]
        )
    write_files(files)
    for path in files:
        print(f"wrote {path}", file=sys.stderr)
    if len(files) > 1:
        logger.warning("nothing keeps these flights apart; check those that are flown together")
    return DONE
