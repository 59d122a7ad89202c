"""`fleet-design run`: carry a plan out with VDA 5050 vehicles, without ROS."""

import argparse
from pathlib import Path

from fleet_design.cli import options
from fleet_design.cli.status import DONE, INTERRUPTED, VIOLATION
from fleet_design.formats import load_plan, save_plan
from fleet_design.model import InputError, Mission, Plan
from fleet_design.model.checker import require_suited
from fleet_design.planning import design


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "run",
        help="carry a plan out with VDA 5050 vehicles",
        description="Carry a plan out with VDA 5050 vehicles. Ctrl-C stops them, and the same "
        "command goes on from there. SIGUSR1 pauses, and SIGUSR2 resumes.",
    )
    options.add_mission(parser, budget=False)
    parser.add_argument("plan", type=Path, nargs="?", metavar="PLAN", help="default: make one")
    parser.add_argument("--output", type=Path, metavar="run.json", help="write the report")
    parser.add_argument(
        "--journal", type=Path, metavar="FILE", help="default: MISSION's name + .journal"
    )
    parser.add_argument("--start-over", action="store_true", help="ignore the journal")

    group = parser.add_argument_group("broker")
    group.add_argument(
        "--broker", required=True, metavar="URL", help="mqtt://[USER@]HOST[:PORT], or mqtts://"
    )
    for name, meaning in (
        ("password", "default: the variable FLEET_DESIGN_MQTT_PASSWORD"),
        ("ca", "who may sign the broker's certificate (default: as the system has it)"),
        ("cert", "our own certificate"),
        ("key", "its key"),
    ):
        group.add_argument(f"--{name}-file", type=Path, metavar="FILE", help=meaning)

    group = parser.add_argument_group("vehicles")
    group.add_argument(
        "--vehicle",
        action="append",
        default=[],
        metavar="ROBOT=[MANUFACTURER/]SERIAL",
        help="default: the serial number is the robot's name in the plan",
    )
    group.add_argument("--interface", default="uagv", help="of the topics (default: uagv)")
    group.add_argument("--map-id", default="", help="default: the one that each vehicle is on")
    for name, meaning in (("ready-timeout", "to answer at first"), ("lost-after", "of silence")):
        group.add_argument(
            f"--{name}",
            type=options.non_negative,
            default=30.0,
            metavar="SECONDS",
            help=f"that a vehicle is allowed {meaning} (default: 30)",
        )
    options.add_search(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    # Other commands start faster without these.
    from fleet_design.cli.supervision import supervise
    from fleet_design.drivers.vda5050 import Address, Broker, Vda5050Driver
    from fleet_design.execution.records import Records
    from fleet_design.execution.session import Session
    from fleet_design.execution.settings import Settings

    mission = options.mission_from(args)
    journal_file = args.journal or args.mission.with_name(f"{args.mission.name}.journal")
    own_plan = None if args.plan else journal_file.with_name(f"{journal_file.name}.plan.json")
    inputs = [args.mission, args.plan, args.password_file, args.ca_file, args.cert_file]
    outputs = [args.output, journal_file, own_plan]
    options.require_outputs(outputs, inputs=filter(None, [*inputs, args.key_file]))
    records = Records(journal_file, args.output)
    journal = None if args.start_over else records.earlier_run(mission)
    if journal and journal.state == "finished":
        raise InputError.at(journal_file, "has this mission as finished; --start-over repeats it")

    files = ("password_file", "ca_file", "cert_file", "key_file")
    with Broker(args.broker, **{name: getattr(args, name) for name in files}) as broker:
        plan = _plan(mission, args, own_plan, is_resumed=journal is not None)
        drivers = {
            name: Vda5050Driver(
                broker,
                Address.parse(vehicle, args.interface),
                mission,
                map_id=args.map_id,
                lost_after=args.lost_after,
            )
            for name, vehicle in _vehicles(mission, plan, args.vehicle).items()
        }
        session = Session(Settings(), records, args.ready_timeout, start_over=args.start_over)
        session.prepare(mission, plan, drivers)
        supervise(session, drivers, args.ready_timeout)
    print(session.ending)
    status = session.status()
    return INTERRUPTED if status.state == "cancelled" else DONE if status.success else VIOLATION


def _plan(mission: Mission, args: argparse.Namespace, own: Path | None, is_resumed: bool) -> Plan:
    """A plan of our own is kept, as a second search might choose other robots."""
    if own and not (is_resumed and own.exists()):
        plan = design(mission, **options.search_from(args))
        save_plan(plan, own)
        print(f"planned {plan.served} of {len(mission.all_tasks)} tasks; see {own}")
        return plan
    plan = load_plan(own or args.plan)
    require_suited(mission, plan, str(own or args.plan))
    return plan


def _vehicles(mission: Mission, plan: Plan, given: list[str]) -> dict[str, str]:
    """The vehicle of each robot, as `Address.parse` takes it."""
    for robot in plan.robots:
        if mission.robot_type(robot.type).is_aerial:
            raise InputError.at(robot.name, "flies, so it needs the dispatcher and not VDA 5050")
    vehicles = {robot.name: robot.name for robot in plan.robots}
    for name, equals, vehicle in (text.partition("=") for text in given):
        if not equals or name not in vehicles:
            choices = ", ".join(f"{each}=" for each in vehicles) or "a robot of the plan"
            raise InputError.at("--vehicle", f"{name!r} does not begin with one of {choices}")
        vehicles[name] = vehicle
    return vehicles
