"""Planned against actual, as text for a terminal."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fleet_design.execution import MissionStatus
from fleet_design.report import palette

_LISTED_TASKS = 30
STATE_COLOURS = {
    "pending": palette.OBSTACLE,
    "under_way": palette.INK,
    "served": "#2E9E5B",
    "late": "#EF8A17",
    "failed": palette.UNSERVED,
    "stranded": palette.UNSERVED,
}


def print_report(report: MissionStatus, console: Console | None = None) -> None:
    """Print a row for each robot, the totals, and whatever did not go as it should."""
    console = console or Console()
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    table.add_column("Robot", overflow="fold")
    for heading in ("Tasks\nplanned", "Tasks\non time", "Home\nplanned", "Home\nactual"):
        table.add_column(heading, justify="right")
    for heading in ("Closest\ndeadline", "Battery\nleft"):
        table.add_column(heading, justify="right")
    for robot in report.robots:
        done = [task for task in report.tasks if task.robot == robot.name]
        spares = [
            task.deadline - task.actual_start
            for task in done
            if task.deadline is not None and task.actual_start is not None
        ]
        table.add_row(
            Text(robot.name),
            str(sum(task.planned_robot == robot.name for task in report.tasks)),
            str(sum(task.state == "served" for task in done)),
            *map(_seconds, (robot.planned_end, robot.actual_end, min(spares, default=None))),
            _seconds(robot.battery_left),
        )
    table.add_row()
    console.print(table)
    totals = f"{report.summary}, in {report.elapsed:.0f} s; new plans: {report.replans}"
    console.print(Text(totals, style="bold"), soft_wrap=True)
    for robot in report.robots:
        if robot.state == "failed":
            console.print(Text(f"  {robot.name} failed: {robot.detail}"))
    missed = [task for task in report.tasks if task.state not in ("served", "withdrawn")]
    # Somebody has to go and fetch a stranded load, so each is listed.
    stranded = [task for task in missed if task.state == "stranded"]
    others = [task for task in missed if task.state != "stranded"]
    for task in stranded + others[:_LISTED_TASKS]:
        console.print(Text(f"  {task.id} {task.state}: {task.detail}".rstrip(": ")))
    if len(others) > _LISTED_TASKS:
        console.print(Text(f"  and {len(others) - _LISTED_TASKS} more"))


def _seconds(value: float | None) -> str:
    return "-" if value is None else f"{value:.0f} s"
