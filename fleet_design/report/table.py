"""A plan as text for a terminal."""

import math
from collections import Counter

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fleet_design.model import Mission, Plan
from fleet_design.model.plan import CROWDED_OUT
from fleet_design.report.shift_tables import shift_tables
from fleet_design.report.wording import assumptions, figure, fleet_bound, reward_bound

__all__ = ["figure", "headline", "print_plan"]

_LISTED_UNSERVED = 10


def print_plan(mission: Mission, plan: Plan, console: Console | None = None) -> None:
    """Print the fleet, the totals and the unserved tasks."""
    console = console or Console()
    if plan.robots and mission.shift_keys:
        for table in shift_tables(mission, plan):
            console.print(table, "")
    elif plan.robots:
        console.print(_fleet_table(mission, plan))
    console.print(Text(headline(mission, plan), style="bold"), soft_wrap=True)
    for line in reward_bound(mission, plan), fleet_bound(mission, plan), assumptions(mission):
        if line:
            console.print(Text(line), soft_wrap=True)
    if plan.unserved:
        _print_unserved(plan, console)


def headline(mission: Mission, plan: Plan) -> str:
    """The plan's totals in one line."""
    total = sum(task.reward for task in mission.all_tasks)
    budget = f" of {figure(mission.budget)}" if mission.budget < math.inf else ""
    reward = (
        "" if mission.has_unit_rewards else f"reward {figure(plan.reward)} of {figure(total)}, "
    )
    return (
        f"Served {plan.served} of {len(mission.all_tasks)} tasks, {reward}"
        f"cost {figure(plan.cost)}{budget}"
    )


def _fleet_table(mission: Mission, plan: Plan) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in ("Robot", "Type"):
        table.add_column(heading, overflow="fold")
    rewards = [] if mission.has_unit_rewards else ["Reward"]
    for heading in ("Cost", "Tasks", *rewards, "Tour", "Battery used"):
        table.add_column(heading, justify="right")
    deployed: Counter[str] = Counter()
    for robot in plan.robots:
        robot_type = mission.robot_type(robot.type)
        deployed[robot.type] += 1
        is_owned = deployed[robot.type] <= robot_type.owned
        cost = (0 if is_owned else robot_type.cost) + robot_type.operating_cost * robot.duration
        table.add_row(
            Text(robot.name),
            Text(robot.type + (" (owned)" if is_owned else "")),
            figure(cost),
            str(len(robot.tasks)),
            *(figure(sum(mission.task(task).reward for task in robot.tasks)) for _ in rewards),
            f"{robot.duration:.0f} s",
            f"{robot.duration / robot_type.battery if robot.duration else 0:.0%}",
        )
    table.add_row()
    return table


def _print_unserved(plan: Plan, console: Console) -> None:
    counts = Counter(entry.reason for entry in plan.unserved)
    summary = ", ".join(f"{count} {reason}" for reason, count in counts.most_common())
    console.print(Text(f"\nUnserved: {summary}"), soft_wrap=True)
    table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
    # Tasks that no fleet could serve come first: they are the ones to mend.
    entries = sorted(plan.unserved, key=lambda entry: entry.reason in CROWDED_OUT)
    for entry in entries[:_LISTED_UNSERVED]:
        table.add_row(Text(entry.task, overflow="fold"), entry.reason, Text(entry.detail, "dim"))
    console.print(table)
    if len(entries) > _LISTED_UNSERVED:
        console.print(
            Text(f"  and {len(entries) - _LISTED_UNSERVED} more; --output lists them all")
        )
