"""`fleet-design world`: write a Gazebo world that holds a plan's fleet."""

import argparse
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.status import DONE
from fleet_design.formats import load_plan


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "world",
        help="write a Gazebo world that holds a plan's fleet",
        description="Writes world.sdf, which needs no online model, and bridge.yaml for ros_gz.",
    )
    options.add_mission(parser, budget=False)
    parser.add_argument("plan", type=Path, metavar="PLAN", help="a plan's JSON file")
    parser.add_argument(
        "--output", type=Path, required=True, metavar="FOLDER", help="made if it is missing"
    )
    parser.add_argument(
        "--fortress", action="store_true", help="name plugins for Gazebo Fortress, not Harmonic"
    )
    parser.add_argument(
        "--nav2", action="store_true", help="give each AGV a lidar, and write Nav2's parameters"
    )
    parser.add_argument(
        "--localization",
        choices=("truth", "amcl"),
        default="truth",
        help="with --nav2: odometry that is the true pose (the default), or the wheels' for AMCL",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from fleet_design.gazebo import (
        WorldFolder,
        write_world,
    )  # other commands start faster without it

    mission, plan = options.mission_from(args), load_plan(args.plan)
    if args.output.is_dir():
        there = WorldFolder(args.output, ())
        options.require_outputs([there.world, there.bridge], inputs=[args.mission, args.plan])
    written = write_world(
        mission,
        plan,
        args.output,
        fortress=args.fortress,
        nav2=args.nav2,
        localization=args.localization,
    )
    print(f"wrote {written.world}")
    for robot in written.robots:
        x, y = robot.spot.start
        flight = f", flies at {robot.spot.altitude:g} m" if robot.type.is_aerial else ""
        print(f"  {robot.name} parks at ({x:.2f}, {y:.2f}){flight}")
    return DONE
