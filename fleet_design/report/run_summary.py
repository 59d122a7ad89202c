"""Simulated runs as text for a terminal."""

from fleet_design.analysis.spread import Spread
from fleet_design.report.analysis_tables import print_table, say
from fleet_design.simulation import Run


def print_run(run: Run) -> None:
    """Print each robot's day, and the verdict."""
    rows = (
        (
            robot.name,
            f"{robot.distance:.0f} m",
            f"{robot.waited:.0f} s",
            f"{run.lowest_levels[robot.name]:.0%}",
            f"{robot.planned_end:.0f} s",
            robot.state if robot.actual_end is None else f"{robot.actual_end:.0f} s",
        )
        for robot in run.status.robots
    )
    print_table(("Robot", "Driven", "In traffic", "Lowest battery", "Due home", "Home"), rows)
    promised = run.plan.served
    on_time = f"{promised - len(run.missed)} of {promised} promised tasks on time"
    say(
        f"{'Clean run' if run.is_clean else 'Not clean'}: {on_time} in {run.status.elapsed:.0f} s",
        "bold",
    )
    for fault in run.faults:
        say(f"- {fault}")
    if run.missed and not run.plan.time_margin:
        say("This plan has no allowance for traffic. `plan --verify` chooses one.")


def print_spread(spread: Spread) -> None:
    """Print the share on time over the disturbed runs."""
    worst = min(spread.runs, key=lambda run: run.on_time)
    say(
        f"\nOver {len(spread.runs)} disturbed runs, {spread.mean:.1%} of the promised tasks were "
        f"on time, with a standard deviation of {spread.deviation:.1%}.",
        "bold",
    )
    halt = "for good" if worst.for_good else "for a minute"
    cause = (
        f", when {worst.halted} halted {halt} at {worst.halted_at:.0f} s" if worst.halted else ""
    )
    say(f"The median is {spread.quantile(0.5):.1%}, and the worst {worst.on_time:.1%}{cause}.")
    touched = sum(run.touches > 0 for run in spread.runs)
    say(f"Something touched in {touched} of them." if touched else "Nothing touched in any.")
