"""The fleet manager: commands in, events out, and every robot stepped through traffic."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from fleet_design.drivers.driver import Driver
from fleet_design.execution.chargers import Chargers
from fleet_design.execution.events import Event, Listener, MissionEvent
from fleet_design.execution.itinerary import Itineraries
from fleet_design.execution.journal import Journal
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.legs import Distances, Legs
from fleet_design.execution.policy import Policy, Resources
from fleet_design.execution.progress import MissionState, MissionStatus
from fleet_design.execution.robot import Robot
from fleet_design.execution.settings import Settings
from fleet_design.execution.status import robot_status, task_statuses
from fleet_design.model import Mission, Task
from fleet_design.travel import Fleet


class FleetManager:
    """It has no clock and no thread: call `start`, and then `step` ten or more times a second.

    It runs until it is cancelled, or until its policy says that all is done.
    """

    def __init__(
        self,
        mission: Mission,
        fleet: Fleet,
        drivers: Mapping[str, Driver],
        policy: Callable[[Resources], Policy],
        settings: Settings,
    ) -> None:
        self.mission, self.fleet = mission, fleet
        self.state: MissionState = "starting"
        self.listeners: list[Listener] = []
        self.ledger = ledger = Ledger(mission, fleet.types.keys(), self._emit)
        distances = Distances(mission, list(dict.fromkeys(fleet.types.values())))
        self.robots = {
            name: Robot(
                name,
                Legs(distances, kind, fleet.spots[name]),
                drivers[name],
                ledger,
                settings,
                self._emit,
            )
            for name, kind in fleet.types.items()
        }
        self._chargers = chargers = Chargers(mission, fleet, list(self.robots.values()))
        self._itineraries = Itineraries(mission, fleet, self.robots, chargers)
        self.policy = policy(Resources(self.robots, ledger, chargers, distances, settings))
        self.listeners.append(self.policy.notice)
        self._started_at = self.elapsed = 0.0

    @property
    def is_active(self) -> bool:
        return self.state in ("running", "paused")

    def start(self, now: float, journal: Journal | None = None) -> None:
        """Begin, or go on from a journal. Deadlines then still count from the first start."""
        self.state, self._started_at = "running", now
        if journal is None:
            return
        self.elapsed = max(journal.elapsed, now - journal.started_at)
        self._started_at = now - self.elapsed
        self.ledger.restore(journal)
        for robot in self.robots.values():
            robot.take_over(self.elapsed, journal, self._chargers.at)
        self._emit(MissionEvent("restored", "going on from an earlier run"))

    def step(self, now: float) -> None:
        if not self.is_active:
            return
        # A clock that jumps back must not give time back.
        self._started_at = min(self._started_at, now - self.elapsed)
        self.elapsed = elapsed = now - self._started_at
        robots, is_paused = self.robots.values(), self.state == "paused"
        for robot in robots:
            robot.observe(elapsed)
        self.policy.assign(elapsed)
        for robot in () if is_paused else robots:
            robot.leave_if_due()
        grants = self._itineraries.grants(elapsed)
        for robot in robots:
            robot.act(grants[robot.name], is_paused=is_paused)
        if not is_paused and self.policy.review(elapsed):
            self._end("finished")

    def pause(self) -> None:
        """Stop the robots. The mission's clock goes on, as deadlines and batteries do."""
        if self.state == "running":
            self.state = "paused"
            for robot in self.robots.values():
                robot.driver.pause()
            self._emit(MissionEvent("paused"))

    def resume(self) -> None:
        if self.state == "paused":
            self.state = "running"
            self._emit(MissionEvent("resumed", "the mission was paused"))
            for robot in self.robots.values():
                robot.driver.resume()

    def cancel(self) -> None:
        self._end("cancelled")

    def change_tasks(self, add: Sequence[Task] = (), withdraw: Sequence[str] = ()) -> None:
        """Add and withdraw tasks. An `InputError` leaves the mission as it was."""
        self.ledger.change(add, withdraw)
        self._emit(
            MissionEvent("tasks_changed", f"{len(add)} tasks added and {len(withdraw)} withdrawn")
        )

    def status(self) -> MissionStatus:
        return MissionStatus(
            state=self.state,
            elapsed=self.elapsed,
            replans=self.policy.replans,
            robots=tuple(
                robot_status(r, self.policy.planned_end(r.name)) for r in self.robots.values()
            ),
            tasks=task_statuses(self.ledger, self.robots, is_active=self.is_active),
        )

    def journal(self, only: Iterable[str] | None = None) -> Journal:
        """With the records of all tasks, or `only` of those with these ids."""
        ledger, robots = self.ledger, self.robots.items()
        # A load on a robot that this fleet lacks stays where the last journal had it.
        held = (ledger.entries[id_] for id_ in (*ledger.aboard, *ledger.begun))
        absent = {entry.robot: entry.stranded_at for entry in held if entry.stranded_at}
        ids = ledger.tasks if only is None else only
        return Journal(
            started_at=self._started_at,
            elapsed=self.elapsed,
            state=self.state,
            batteries={name: robot.battery_left for name, robot in robots},
            records=tuple((ledger.tasks[id_], ledger.entries[id_]) for id_ in ids),
            positions=absent | {name: robot.position[:2] for name, robot in robots},
            aboard=dict(ledger.aboard),
            begun=dict(ledger.begun),
        )

    def _emit(self, event: Event) -> None:
        for listener in self.listeners:
            listener(event)

    def _end(self, state: Literal["finished", "cancelled"]) -> None:
        was_paused, self.state = self.state == "paused", state
        self.policy.close()
        for robot in self.robots.values():
            robot.pilot.halt()
            if was_paused:  # or it would ignore the next mission
                robot.driver.resume()
        self._emit(MissionEvent(state))
