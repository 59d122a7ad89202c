"""Simulated runs that end as soon as they have shown what there is to learn."""

import threading
from collections.abc import Callable

from fleet_design.execution.log import silenced
from fleet_design.model import Mission, Plan
from fleet_design.simulation.run import Run, play, verdict
from fleet_design.simulation.simulation import Simulation

_LOOK_INTERVAL = 15.0  # simulated seconds


def tried(
    mission: Mission, plan: Plan, is_hopeless: Callable[[int], bool], check: Callable[[], None]
) -> Run:
    """The run, cut short once tasks are late and either all are done, or so many `is_hopeless`.

    `check` is called now and then, and may raise.
    """
    simulation, enough, next_look = Simulation(mission, plan), threading.Event(), 0.0

    def look(_: float) -> None:
        nonlocal next_look
        check()
        if simulation.world.time >= next_look:
            next_look += _LOOK_INTERVAL
            run = verdict(simulation, plan)
            if (late := late_count(run)) and (late == len(run.missed) or is_hopeless(late)):
                enough.set()

    try:
        with silenced():  # its mishaps are not those of the plan that the user gets
            play(simulation, plan, cancel=enough, on_progress=look)
        return verdict(simulation, plan)
    finally:
        simulation.manager.policy.close()


def late_count(run: Run) -> int:
    return sum(task.state == "late" for task in run.missed)


def home_late(mission: Mission, run: Run) -> set[str]:
    """The robots that came home after the shift."""
    shift = mission.shift
    return {r.name for r in run.status.robots if shift and (r.actual_end or 0.0) > shift}


def flaws(mission: Mission, run: Run) -> str:
    """What keeps the run from being clean, in words; empty if nothing does."""
    if run.status.state != "finished" and (late := late_count(run)):
        return f"{late} late after {run.status.elapsed:.0f} s"
    return "; ".join([*run.faults, *(f"{name} is home late" for name in home_late(mission, run))])
