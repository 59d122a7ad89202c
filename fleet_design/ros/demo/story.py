"""What the demo does, in order."""

import argparse
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn
from std_srvs.srv import Trigger

from fleet_design.action import ExecutePlan
from fleet_design.examples import DEMO_MISSION
from fleet_design.execution import MissionStatus
from fleet_design.formats import load_mission, save_plan
from fleet_design.model import InputError, Mission, Plan
from fleet_design.msg import SearchOptions
from fleet_design.report.animation import write_animation
from fleet_design.report.picture import write_picture
from fleet_design.report.progress import print_report
from fleet_design.report.table import print_plan
from fleet_design.ros import conversions
from fleet_design.ros.conversions.status import status_from_msg
from fleet_design.ros.demo.nodes import NodeError, Nodes
from fleet_design.srv import DesignFleet

TIME_MARGIN = 0.25


def main(arguments: Sequence[str] | None = None) -> int:
    """Exits with 0 if every promised task was served on time, and nothing collided."""
    parser = argparse.ArgumentParser(
        "python -m fleet_design.ros.demo",
        description="Design a fleet, and run its mission in the built-in simulator.",
    )
    parser.add_argument(
        "mission", nargs="?", type=Path, default=DEMO_MISSION, help="by default, the campus"
    )
    parser.add_argument(
        "--output", type=Path, default=Path("demo"), metavar="FOLDER", help="by default, demo/"
    )
    parser.add_argument(
        "--time-margin",
        type=float,
        default=TIME_MARGIN,
        metavar="SHARE",
        help=f"plan as if travel took this share longer; by default, {TIME_MARGIN}",
    )
    parser.add_argument(
        "--verify", action="store_true", help="plan until a run without ROS has been clean"
    )
    options = parser.parse_args(arguments)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        search = SearchOptions(time_margin=options.time_margin, verify=[options.verify])
        return 0 if _run(options.mission, options.output, search) else 1
    except (InputError, NodeError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130


def _run(mission_file: Path, folder: Path, search: SearchOptions) -> bool:
    mission, console = load_mission(mission_file), Console(markup=False, highlight=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError.at(folder, f"cannot be made: {error.strerror}") from error
    site = {"map": mission.map, "graph": mission.graph}
    with Nodes() as nodes:
        nodes.start("planner", **{key: str(part.source) for key, part in site.items() if part})
        nodes.start("simulator", real_time_factor=0.0)
        report_file = str((folder / "report.json").resolve())
        nodes.start(
            "dispatcher", use_sim_time=True, control_rate=10.0, journal="", report=report_file
        )

        console.print(f"Designing a fleet for {mission_file.name}\n", style="bold")
        plan = _design(nodes, mission, search)
        print_plan(mission, plan, console)
        save_plan(plan, folder / "plan.json")
        write_picture(mission, plan, folder / "plan.png")

        console.print("\nExecuting it in the simulator\n", style="bold")
        history = _execute(nodes, plan)
        mishaps = nodes.call(Trigger, "simulator/mishaps")
    print_report(history[-1], console)
    console.print(mishaps.message or "No robot touched the map or another robot.")
    write_animation(mission, plan, history, folder / "mission.gif")
    console.print(f"\nWrote plan.json, plan.png, report.json and mission.gif in {folder}/")
    return bool(history[-1].success and mishaps.success)


def _design(nodes: Nodes, mission: Mission, search: SearchOptions) -> Plan:
    response = nodes.call(
        DesignFleet,
        "fleet_design/design",
        **conversions.mission_to_fields(mission),
        options=search,
    )
    if not response.success:
        raise InputError.at("", response.message)
    return conversions.plan_from_msg(response.plan)


def _execute(nodes: Nodes, plan: Plan) -> list[MissionStatus]:
    """The status about every simulated second, and the report last."""
    history: list[MissionStatus] = []
    errors = Console(stderr=True)
    columns = BarColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal) as bar:
        line = bar.add_task(
            "", total=max((each.waypoints[-1].time for each in plan.robots), default=0)
        )

        def on_feedback(feedback: ExecutePlan.Feedback) -> None:
            if (status := status_from_msg(feedback.status)).state == "running":
                history.append(status)
                bar.update(line, completed=status.elapsed, description=status.summary)

        result = nodes.act(ExecutePlan, "dispatcher/execute", on_feedback)
    if result.report.state != "finished":
        raise NodeError(result.message)
    return [*history, status_from_msg(result.report)]
