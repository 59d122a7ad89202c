"""`fleet-design check`: validate a mission, and a plan against it."""

import argparse
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.status import DONE, VIOLATION
from fleet_design.formats import load_plan
from fleet_design.model.checker import check
from fleet_design.planning import warn_of_the_site


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "check",
        help="validate a mission, and a plan against it",
        description="Exit status: 0 valid, 1 the plan breaks a rule, 2 a file cannot be used.",
    )
    options.add_mission(parser)
    parser.add_argument("plan", type=Path, nargs="?", metavar="PLAN", help="a plan's JSON file")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    mission = options.mission_from(args)
    warn_of_the_site(mission)
    if args.plan is None:
        print(
            f"valid mission: tasks {len(mission.all_tasks)}, "
            f"robot types {len(mission.robot_types)}, budget {mission.budget:g}"
        )
        return DONE
    plan = load_plan(args.plan)
    if violations := check(mission, plan):
        print("\n".join(f"violation: {violation}" for violation in violations))
        return VIOLATION
    reward = "" if mission.has_unit_rewards else f"reward {plan.reward:g}, "
    print(
        f"valid plan: served {plan.served} of {len(mission.all_tasks)}, "
        f"{reward}cost {plan.cost:g} of {mission.budget:g}"
    )
    return DONE
