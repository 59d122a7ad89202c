"""Sweeps, advice and plans for several days as text for a terminal."""

from collections.abc import Iterable, Mapping, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fleet_design.analysis import Advice, DaysPlan, DemandSweep, RobotAdvice, Sweep
from fleet_design.model import Mission, Plan
from fleet_design.report.table import headline
from fleet_design.report.wording import assumptions, counted, exceeding, figure

_TEXT_COLUMNS = {"Fleet", "Robot", "One more", "Day", "Robots out", "Without traffic", ""}


def print_sweep(mission: Mission, sweep: Sweep) -> None:
    """Print the curve, and the cheapest fleet if one was asked for."""
    in_tasks = mission.has_unit_rewards
    rows = (
        (
            figure(point.budget),
            figure(point.plan.reward),
            _percent(point.plan.reward, sweep.total_reward),
            "optimal" if point.plan.optimal else _bound(point.plan),
            *([] if in_tasks else [str(point.plan.served)]),
            figure(point.plan.cost),
            _fleet(point.plan.fleet),
            *_without_traffic(point.unverified),
        )
        for point in sweep.points
    )
    earned = ("Tasks", "Share", "Bound") if in_tasks else ("Reward", "Share", "Bound", "Tasks")
    headings = "Budget", *earned, "Cost", "Fleet"
    print_table((*headings, *_traffic_heading(sweep)), rows)
    if sweep.cover:
        say(sweep.cover.detail, "bold")
        if plan := sweep.cover.plan:
            served = f"{plan.served} of {len(mission.all_tasks)} tasks"
            reward = "" if in_tasks else f", reward {figure(plan.reward)}"
            say(f"{_fleet(plan.fleet)}: {served}{reward}")
    say(assumptions(mission))


def print_demand_sweep(sweep: DemandSweep) -> None:
    """Print the fleet that each demand needs."""
    rows = (
        (
            f"{point.demand * 100:.6g}%",
            f"{point.plan.served} of {len(point.mission.all_tasks)}",
            str(len(point.plan.robots)),
            str(point.plan.robots_bound or ""),
            str(sum(point.plan.chargers.values())),
            figure(point.plan.cost),
            _fleet(point.plan.fleet),
            *_without_traffic(point.unverified),
        )
        for point in sweep.points
    )
    headings = "Demand", "Tasks", "Robots", "At least", "Slots", "Cost", "Fleet"
    print_table((*headings, *_traffic_heading(sweep)), rows)
    if sweep.points:
        say(assumptions(sweep.points[-1].mission))


def print_advice(mission: Mission, plan: Plan, advice: Advice) -> None:
    """Print each robot's use and worth, then what one more of each type would gain."""
    say(headline(mission, plan) + "\n", "bold")
    earned = "Tasks" if mission.has_unit_rewards else "Reward"
    charging = ["Charging"] if plan.chargers else []
    activities = "Travel", "Service", "Waiting", *charging
    robots = (
        (
            robot.name,
            f"{robot.battery_used:.0%}",
            *(f"{t:.0f} s" for t in _seconds(robot)[: len(activities)]),
            figure(robot.reward),
            figure(robot.reward_lost),
        )
        for robot in advice.robots
    )
    headings = "Robot", "Battery", *activities, earned, "Lost without it"
    print_table(headings, robots)
    types = (
        (
            each.type,
            figure(each.reward_gained),
            figure(each.extra_cost),
            "over its max_count" if each.exceeds_max_count else "",
        )
        for each in advice.types
    )
    print_table(("One more", "Gains", "Costs", ""), types)
    if advice.replanned_reward > plan.reward * (1 + 1e-9):
        better = figure(advice.replanned_reward)
        say(f"With better tours this fleet gets {better}; gains and losses count from there.")


def print_days(missions: Sequence[Mission], days: DaysPlan, names: Sequence[str]) -> None:
    """Print each day's result, then the fleet and its cost."""
    totals = [sum(task.reward for task in mission.all_tasks) for mission in missions]
    in_tasks = all(mission.has_unit_rewards for mission in missions)
    rewards = [] if in_tasks else ["Reward"]
    rows = (
        (
            name,
            f"{plan.served} of {len(mission.all_tasks)}",
            *(figure(plan.reward) for _ in rewards),
            _percent(plan.reward, total),
            _fleet(plan.fleet),
        )
        for name, mission, total, plan in zip(names, missions, totals, days.plans, strict=True)
    )
    print_table(("Day", "Tasks", *rewards, "Share", "Robots out"), rows)
    slots = f"; charger slots: {_fleet(days.chargers)}" if days.chargers else ""
    say(f"Fleet: {_fleet(days.fleet)}{slots}", "bold")
    earned = f"{figure(days.reward)} of {figure(sum(totals))}"
    earned = f"Served {earned} tasks" if in_tasks else f"Reward {earned}"
    say(
        f"{earned}, cost {figure(days.cost)} of {figure(days.budget)} "
        f"({figure(days.purchase_cost)} to buy, {figure(days.operating_cost)} to run on all days)"
    )
    say(f"No fleet can {exceeding(days.bound, in_tasks=in_tasks)}.")
    say(assumptions(max(missions, key=lambda mission: len(mission.flows))))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for heading in headings:
        is_text = heading in _TEXT_COLUMNS
        table.add_column(heading, justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    Console().print(table, "")


def say(text: str, style: str = "") -> None:
    Console().print(Text(text, style), soft_wrap=True)


def _seconds(robot: RobotAdvice) -> tuple[float, ...]:
    return robot.travel_time, robot.service_time, robot.waiting_time, robot.charging_time


def _traffic_heading(sweep: Sweep | DemandSweep) -> list[str]:
    return ["Without traffic"] if any(point.unverified for point in sweep.points) else []


def _without_traffic(plan: Plan | None) -> list[str]:
    return [f"{plan.served} tasks, {counted(len(plan.robots), 'robot')}"] if plan else []


def _fleet(fleet: Mapping[str, int]) -> str:
    return ", ".join(f"{count} {name}" for name, count in fleet.items()) or "none"


def _bound(plan: Plan) -> str:
    return "" if plan.bound is None else figure(plan.bound)


def _percent(part: float, whole: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{int(100 * part / whole + 1e-7)}%" if whole else ""
