"""A plan carried out in the built-in simulator, and the verdict on it."""

import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from fleet_design.execution.progress import MissionStatus, TaskStatus
from fleet_design.model import Mission, Plan
from fleet_design.model.checker import require_suited
from fleet_design.planning import design
from fleet_design.simulation.recording import Recorder, Recording
from fleet_design.simulation.simulation import Simulation

_NEWS_INTERVAL = 2.0  # simulated seconds between looks at `cancel`, and calls of `on_progress`
# A run ends by itself. This is for one that does not: so many times the plan's length, and more.
_OVERRUN, _GRACE = 5, 1800.0
_LEVEL_NOISE = 1e-9  # of a battery, from rounding
_LISTED = 5


@dataclass(frozen=True)
class Run:
    """What came of a plan. `status` is the report that the dispatcher would give."""

    plan: Plan
    status: MissionStatus
    contacts: int  # between robots
    collisions: int  # with the map, or with a keepout zone
    lowest_levels: Mapping[str, float] = field(hash=False)  # each robot's share of its battery
    under_reserve: tuple[str, ...]  # the robots whose batteries fell below it
    recording: Recording | None = field(default=None, compare=False, repr=False)

    @property
    def missed(self) -> tuple[TaskStatus, ...]:
        """The tasks that the plan promised, and that were not served on time."""
        promised = {task for robot in self.plan.robots for task in robot.tasks}
        return tuple(t for t in self.status.tasks if t.id in promised and t.state != "served")

    @property
    def on_time(self) -> float:
        """The share of the promised tasks."""
        return 1 - len(self.missed) / max(1, self.plan.served)

    @property
    def is_clean(self) -> bool:
        """Whether it ended, with every promised task on time and nothing touched."""
        has_touched = self.contacts or self.collisions
        return self.status.state == "finished" and not self.missed and not has_touched

    @property
    def faults(self) -> tuple[str, ...]:
        """What went wrong, in words. A lost robot and a low battery are among them."""
        lost = [robot for robot in self.status.robots if robot.state == "failed"]
        counts = {"contacts between robots": self.contacts, "hits on obstacles": self.collisions}
        names = {
            "late or missed": [task.id for task in self.missed],
            "lost": [f"{robot.name} ({robot.detail})" for robot in lost],
            "battery under its reserve": list(self.under_reserve),
        }
        return (
            *([] if self.status.state == "finished" else ["it was cut short"]),
            *(f"{what}: {count}" for what, count in counts.items() if count),
            *(f"{what}: {_listed(each)}" for what, each in names.items() if each),
        )


def simulate(
    mission: Mission,
    plan: Plan | None = None,
    *,
    cancel: threading.Event | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> Run:
    """Carry a plan out under the dispatcher's fleet manager, as fast as the simulator goes.

    Args:
        mission: The tasks, catalogue and site.
        plan: By default, that of `design`.
        cancel: Set it to get the run so far. Ctrl-C does the same.
        on_progress: Called with the simulated seconds as a share of the plan's, up to 1.

    Raises:
        InputError: The mission is invalid, or the plan does not suit it.
    """
    plan = design(mission) if plan is None else plan
    require_suited(mission, plan)
    simulation, recorder = Simulation(mission, plan), Recorder()
    cancel = cancel or threading.Event()
    with _ctrl_c_setting(cancel):
        play(simulation, plan, recorder, cancel, on_progress)
    if cancel.is_set() and simulation.manager.is_active:
        simulation.manager.cancel()
    return verdict(simulation, plan, recorder.finish(simulation))


def play(
    simulation: Simulation,
    plan: Plan,
    observer: Callable[[Simulation], None] | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> None:
    """Step it to its end. The observer is called before the first step, and after each."""
    planned = max((robot.departure + robot.duration for robot in plan.robots), default=0.0)
    world, news = simulation.world, 0.0
    while True:
        if observer:
            observer(simulation)
        if simulation.manager.state != "running" or world.time > _OVERRUN * planned + _GRACE:
            return
        if world.time >= news:
            news += _NEWS_INTERVAL
            if on_progress:
                on_progress(min(1.0, world.time / planned) if planned else 1.0)
            if cancel and cancel.is_set():
                return
        simulation.step()


def verdict(simulation: Simulation, plan: Plan, recording: Recording | None = None) -> Run:
    world = simulation.world
    levels = {
        name: robot.vehicle.battery.share(robot.least_battery)
        for name, robot in world.robots.items()
    }
    low = tuple(
        name
        for name, level in levels.items()
        if level == 0 or level < world.robots[name].type.battery_reserve - _LEVEL_NOISE
    )
    status = simulation.manager.status()
    return Run(plan, status, world.contacts, world.collisions, levels, low, recording)


@contextmanager
def _ctrl_c_setting(event: threading.Event) -> Iterator[None]:
    """A `KeyboardInterrupt` in the middle of a step would leave a run that makes no sense."""
    is_ours = threading.current_thread() is threading.main_thread()
    if is_ours := is_ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: event.set())
    try:
        yield
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + more
