"""How a plan fares on many days, none of which goes quite as planned."""

import logging
import random
import statistics
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from numbers import Integral

import numpy as np

from fleet_design.analysis.workers import ClusterError, open_workers
from fleet_design.model import InputError, Mission, Plan
from fleet_design.model.checker import require_suited
from fleet_design.planning import check_search_options
from fleet_design.simulation import Breakdown, Disturbances, Simulation
from fleet_design.simulation.run import play, verdict

MAX_RUNS = 10_000
# An ordinary bad day, not a model of any one site.
_SLOWEST = 0.9  # of a robot's own speed
_LONGER_HANDLING = 0.2
_HALT = 60.0  # seconds for which one robot stands
_FOR_GOOD = 0.2  # the share of the days on which it does not move again

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class DisturbedRun:
    """One day: its breakdown, and what came of it."""

    number: int
    halted: str  # the robot; empty if the plan has none
    halted_at: float
    for_good: bool
    on_time: float  # the share of the promised tasks
    touches: int  # of robots and of obstacles
    elapsed: float


@dataclass(frozen=True)
class Spread:
    """The share of the promised tasks that is on time, over disturbed runs."""

    runs: tuple[DisturbedRun, ...]
    complete: bool = True  # False if it was cut short; `runs` are then the ones that it did

    @property
    def mean(self) -> float:
        return statistics.fmean(run.on_time for run in self.runs)

    @property
    def deviation(self) -> float:
        return statistics.stdev(run.on_time for run in self.runs) if len(self.runs) > 1 else 0.0

    def quantile(self, share: float) -> float:
        """0 is the worst run, and 1 the best."""
        return float(np.quantile([run.on_time for run in self.runs], share))


def simulate_runs(
    mission: Mission,
    plan: Plan,
    runs: int,
    *,
    seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> Spread:
    """Simulate a plan with slower robots, longer handling and a breakdown, drawn from the seed.

    Runs take a process each, so a script needs `if __name__ == "__main__":` around this call. The
    options are those of `sweep`; `on_progress` is given the share of the runs that is done.

    Raises:
        InputError: The mission or an option is invalid, or the plan does not suit the mission.
    """
    check_search_options(seed=seed, threads=threads)
    if not (isinstance(runs, Integral) and 1 <= runs <= MAX_RUNS):
        raise InputError.at("runs", f"must be a whole number from 1 to {MAX_RUNS}, not {runs}")
    require_suited(mission, plan)
    done: dict[int, DisturbedRun] = {}
    one_run = partial(_disturbed_run, mission, plan, seed)
    try:
        with open_workers(one_run, scheduler=scheduler, threads=threads, apart=True) as workers:
            for number, run in workers.run(range(runs), cancel):
                done[number] = run
                if on_progress:
                    on_progress(len(done) / runs)
    except ClusterError as error:
        _log.warning("The runs end early: %s", error)
    except KeyboardInterrupt:
        pass
    return Spread(tuple(done[number] for number in sorted(done)), len(done) == runs)


def _disturbed_run(
    mission: Mission, plan: Plan, seed: int, number: int, stop: threading.Event
) -> DisturbedRun:
    dice = random.Random(f"{seed} {number}")
    disturbances = Disturbances(
        speeds={robot.name: dice.uniform(_SLOWEST, 1) for robot in plan.robots},
        handling=_LONGER_HANDLING,
        seed=dice.getrandbits(32),
    )
    name, time, for_good, breakdowns = "", 0.0, False, []
    if plan.robots:
        robot, for_good = dice.choice(plan.robots), dice.random() < _FOR_GOOD
        name, time = robot.name, robot.departure + dice.random() * robot.duration
        breakdowns.append(Breakdown(time, name, speed_factor=0.0))
        breakdowns += [] if for_good else [Breakdown(time + _HALT, name)]
    simulation = Simulation(mission, plan, breakdowns, disturbances=disturbances)
    play(simulation, plan, cancel=stop)
    run = verdict(simulation, plan)
    touches = run.contacts + run.collisions
    return DisturbedRun(number, name, time, for_good, run.on_time, touches, run.status.elapsed)
