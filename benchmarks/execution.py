"""How fast a mission is simulated, and what a control step and a new plan cost.

python -m benchmarks.execution MISSION [PLAN] [--breakdowns 3] [--repeats 3]

Times are of the processor. Even those swing on a shared virtual machine, so the same run can be
repeated, and each step's least time then shows what it costs by itself.
"""

import argparse
import logging
import time
from pathlib import Path

import numpy as np

from fleet_design import Mission, Plan, design, load_mission, load_plan
from fleet_design.execution.heap import freeze_heap
from fleet_design.execution.manager import FleetManager
from fleet_design.simulation import Breakdown, Simulation
from fleet_design.simulation.run import play

TIME_MARGIN = 0.25
INTERVAL = 60.0  # seconds of the mission between two breakdowns


class Stopwatch:
    """Times the fleet manager's steps, on their own thread, and the plans made on another."""

    def __init__(self, control: FleetManager) -> None:
        self.steps: list[float] = []
        self.plans: list[float] = []
        self._control, self._step = control, control.step
        control.step = self._timed_step  # type: ignore[method-assign]

    def _timed_step(self, now: float) -> None:
        own, everyone = time.thread_time(), time.process_time()
        self._step(now)
        self.steps.append(time.thread_time() - own)
        if new_plan := self._control.policy.pending:
            new_plan.result()
            self.plans.append(time.process_time() - everyone)


def measure(mission: Mission, plan: Plan, breakdowns: int) -> list[float]:
    """Prints one run's figures. Returns the milliseconds of each step but the first."""
    busiest = sorted(plan.robots, key=lambda robot: -len(robot.stops))[:breakdowns]
    losses = [Breakdown(INTERVAL * n, r.name, silent=True) for n, r in enumerate(busiest, 1)]
    began = time.process_time()
    simulation = Simulation(mission, plan, losses)
    watch = Stopwatch(simulation.manager)
    freeze_heap()  # as the dispatcher and `run` do
    play(simulation, plan)
    speed = simulation.world.time / (time.process_time() - began)
    first, *others = 1000 * np.array(watch.steps)
    high, longest = np.percentile(others, [99, 100])
    print(f"{len(plan.robots)} robots and {plan.served} tasks, at {speed:.0f} times real time")
    print(f"first routes, for every robot at once: {first / 1000:.2f} s")
    print(
        f"{len(others)} control steps: {np.mean(others):.1f} ms on average, "
        f"{high:.0f} ms for 99%, and {longest:.0f} ms at most"
    )
    if plans := watch.plans:
        print(
            f"{len(plans)} new plans: median {np.median(plans):.2f} s, longest {max(plans):.2f} s"
        )
    return others


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("mission", type=Path)
    parser.add_argument("plan", type=Path, nargs="?", help="by default, one is made")
    parser.add_argument("--breakdowns", type=int, default=0, help="of the busiest, a minute apart")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    site = load_mission(options.mission)
    if options.plan:
        tours = load_plan(options.plan)
    else:
        tours = design(site, iterations=3000, threads=1, time_margin=TIME_MARGIN)
    runs = [measure(site, tours, options.breakdowns) for _ in range(options.repeats)]
    if len(runs) > 1 and len(set(map(len, runs))) == 1:
        print(f"the dearest step takes {np.min(runs, axis=0).max():.0f} ms at its least")
