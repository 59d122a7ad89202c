"""One robot working through its stops: set out, drive, stay at each stop, and go home."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import dropwhile
from typing import Literal

from fleet_design.drivers.driver import Driver, Job, Outcome
from fleet_design.drivers.kinematics import Position
from fleet_design.execution.action_runner import ActionRunner
from fleet_design.execution.events import Listener, RobotEvent, RobotEventKind
from fleet_design.execution.gauge import Gauge
from fleet_design.execution.health import Health, Trouble
from fleet_design.execution.journal import Journal
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.legs import Legs
from fleet_design.execution.loads import record_stop, take_on_loads
from fleet_design.execution.pace import PaceMeter
from fleet_design.execution.pilot import Pilot
from fleet_design.execution.progress import RobotState
from fleet_design.execution.settings import Settings
from fleet_design.execution.stays import Charge, Service, Stay
from fleet_design.execution.stops import PendingStop
from fleet_design.model import Charger, Point, Task
from fleet_design.traffic import Grant

_DEAD_ENDS = 3  # in a row, after which the fault must lie with the robot and not with its stops
_AT_A_DOCK = 1.5  # metres from a bay: docking moves a robot on from where it was sent
_AIRBORNE = 1.0  # metres

# `ready` is before it first leaves, while it can still take loads on at the depot.
Phase = Literal["ready", "driving", "at_stop", "parked"]
_TRANSITIONS: dict[Phase, tuple[Phase, ...]] = {
    "ready": ("driving",),
    "driving": ("at_stop", "parked"),
    "at_stop": ("driving",),
    "parked": ("driving",),
}


class Robot:
    """A state machine that only its own methods move. Times count from the start of the mission.

    Its `health` runs beside its `phase`: a robot may fail, and come back, in any of them.
    """

    def __init__(
        self,
        name: str,
        legs: Legs,
        driver: Driver,
        ledger: Ledger,
        settings: Settings,
        emit: Listener,
    ) -> None:
        self.name, self.type, self.legs, self.parking = name, legs.type, legs, legs.spot.start
        self.driver, self.ledger, self.settings, self._emit = driver, ledger, settings, emit
        self.health = Health(driver, settings)
        self.pilot = Pilot(driver, legs.vehicle.motion, settings)
        self.gauge = Gauge(legs.battery, driver)
        self.phase: Phase = "ready"
        self.stops: list[PendingStop] = []  # a new list with each change
        self.stay: Stay | None = None  # at the first of them
        self.departure = 0.0  # before which it stays parked
        self.is_awaited = False  # at its charger, by another robot
        self.charges: list[PendingStop] = []  # made since its last work
        self.position: Position = (*self.parking, 0.0)  # the last known
        self.now = self.waited = 0.0
        self.home_at: float | None = None
        self.waiting_for: str | None = None
        self._undocking: ActionRunner | None = (
            None  # from where a failure or an earlier run left it
        )
        self._held_at: float | None = None
        self._seconds, self._dead_ends = 0.0, 0

    @property
    def is_parked(self) -> bool:
        return self.phase in ("ready", "parked")

    @property
    def has_left(self) -> bool:
        return self.phase != "ready"

    @property
    def battery_left(self) -> float:
        return self.gauge.level

    @property
    def is_held(self) -> bool:
        """Whether this step counts in `waited`."""
        return self._held_at == self.now

    @property
    def failure(self) -> str:
        return self.health.cause

    @property
    def meter(self) -> PaceMeter:
        return self.pilot.meter

    @property
    def task(self) -> Task | None:
        return self.stops[0].task if self.stops else None

    @property
    def is_done(self) -> bool:
        if self.failure:
            return not self.health.is_expected_back(self.now)
        return self.phase == "parked" and not self.stops

    @property
    def state(self) -> RobotState:
        if self.failure or self.is_parked:
            return "failed" if self.failure else "parked"
        if self.stay is None:
            return "driving" if self.stops else "returning"
        if self.now < self.stay.start:
            return "waiting"
        kind = self.stops[0].kind
        return "serving" if kind == "task" else "charging" if kind == "charge" else "loading"

    def assign(self, stops: Iterable[PendingStop], departure: float | None = None) -> None:
        """Replace the tour. If it begins with the stop in hand, that goes on undisturbed."""
        self.departure = self.departure if departure is None else departure
        old, self.stops = self.stops, list(stops)
        if old and self.stops and old[0].is_same_stop(self.stops[0]):
            self.stops[0] = replace(self.stops[0], position=old[0].position)
        elif old or self.stops:
            if self.stay:
                self.driver.stop()
            self._move_on()

    def charge_at(self, bay: Point, *, is_awaited: bool) -> None:
        """Its next stop, a charge, is to be at this bay."""
        self.is_awaited, stop = is_awaited, self.stops[0]
        if bay != stop.position[:2]:
            self.stops = [replace(stop, position=(*bay, 0.0)), *self.stops[1:]]
            self.pilot.aim_anew()

    def take_over(
        self, now: float, journal: Journal, charger_at: Callable[[Point, float], Charger | None]
    ) -> None:
        """From the fleet manager that wrote the journal."""
        if self.name in journal.positions:
            self.position = *journal.positions[self.name], 0.0
        self.observe(now)
        hovered = now - journal.elapsed if self.position[2] > _AIRBORNE else 0.0
        self.gauge.restore(journal.batteries.get(self.name, self.type.battery), hovered)
        self.ledger.settle(self.name, self.driver.loads)
        is_away = math.dist(self.position, (*self.parking, 0.0)) > self.settings.arrival_tolerance
        if is_away and self.is_parked:
            self._enter("driving")
        if (charger := charger_at(self.position[:2], _AT_A_DOCK)) and charger.takes(self.type):
            job = Job("undock", charger.id, charger.position)
            self._undocking = ActionRunner(self.driver, job, self.settings)

        def is_over(stop: PendingStop) -> bool:
            return (
                not self.ledger.is_open(stop.task)
                if stop.task
                else stop.kind == "charge" and stop.end < now
            )

        self.assign(dropwhile(is_over, self.stops))

    def observe(self, now: float) -> None:
        """Take in the latest reports. Give the robot up, or take it back, if they call for it."""
        self._seconds, self.now, health = now - self.now, now, self.health
        health.listen(self._seconds)
        if sample := self.driver.sample:
            x, y, z, _ = sample.pose
            self.position = x, y, z if self.type.is_aerial else 0.0
        draws = not (self.is_parked or self.failure or isinstance(self.stay, Charge))
        seconds, is_moving = self._seconds * draws, self.pilot.is_on_a_leg and not self.waiting_for
        self.gauge.drain(*((seconds, 0.0) if is_moving else (0.0, seconds)))
        if self.driver.fault and health.trouble != "broken":
            self._fail("broken", self.driver.fault)
        elif health.is_lost and health.trouble in (None, "trapped"):
            self._fail("silent", f"no pose for {self.settings.lost_timeout:g} s")
        elif health.trouble == "silent" and health.is_heard:
            self._come_back()

    def leave_if_due(self) -> None:
        """Without stops, that is only to get home, from wherever it has come to stand."""
        is_away = math.dist(self.position, self.legs.home) > self.settings.arrival_tolerance
        is_due = self.now >= self.departure if self.stops else is_away or not self.has_left
        if self.is_parked and is_due and not self.failure:
            if not self.has_left:
                take_on_loads(self.stops, self.ledger, self.name, self.now)
            self._enter("driving")

    def act(self, grant: Grant, *, is_paused: bool) -> None:
        """Do what this control step calls for."""
        trouble, self.waiting_for = self.health.trouble, None
        if trouble == "stalled" and not is_paused and self.health.is_heard:
            if self.pilot.creep(self.now, self.position):
                self._come_back()
        elif trouble not in (None, "trapped") or not self.health.is_heard:
            self.pilot.halt()
        elif self._undocking:
            if self._undocking.step(self.now, self._seconds, is_paused=is_paused):
                self._undocking = None
        elif self.stay:
            self._stay(self.stay, is_paused=is_paused)
        elif is_paused:
            self.pilot.hold(self.now)
        elif trouble and not grant.cut_off:
            self._come_back()
        else:
            self._drive(grant)

    def _drive(self, grant: Grant) -> None:
        stop = None if self.is_parked or not self.stops else self.stops[0]
        if grant.cut_off and not (self.failure or self.is_parked):
            self._turn_back(stop, "cut_off", grant.cut_off)
            return
        self.waiting_for = grant.waiting_for
        if self.waiting_for and grant.is_held:
            self.waited, self._held_at = self.waited + self._seconds, self.now
        goal = stop.position if stop else self.legs.home
        is_loaded = bool(self.type.loaded_speed) and self.name in self.ledger.aboard.values()
        outcome = self.pilot.step(self.now, grant, self.position, goal, is_loaded=is_loaded)
        if self.pilot.is_stalled:
            hint = self.driver.stall_hint and f": {self.driver.stall_hint}"
            self._fail("stalled", f"it has not moved for {self.settings.stall_timeout:g} s{hint}")
        elif outcome is None:
            pass
        elif outcome.kind == "failed":
            self._fail("broken", outcome.cause)
        elif outcome.kind != "arrived":
            self._turn_back(stop, "unable", outcome.cause)
        elif stop:
            self._dead_ends = 0
            self.meter.allow(self.type.stop_time)
            kind = Charge if stop.kind == "charge" else Service
            self._enter("at_stop")
            self.stay = kind(self, self.pilot.arrived_at or self.now)
        elif not self.is_parked:
            self._enter("parked")
            self.home_at = self.now

    def _turn_back(
        self, stop: PendingStop | None, kind: Literal["unable", "cut_off"], cause: str
    ) -> None:
        self._dead_ends += 1
        if stop is None or self._dead_ends == _DEAD_ENDS:
            self._fail("trapped" if kind == "cut_off" else "broken", cause)
            return
        self.assign(self.stops[1:])
        self._tell(kind, stop, f"cannot reach {stop.label}: {cause}")

    def _stay(self, stay: Stay, *, is_paused: bool) -> None:
        stop = self.stops[0]
        is_moved = math.dist(self.position, stop.position) > self.settings.arrival_tolerance
        if is_moved and isinstance(stay, Service) and not (stay.runner and stay.runner.job.action):
            self._move_on()  # pushed or blown away: the wait has to begin again
            return
        outcome: Outcome | None = stay.step(self._seconds, is_paused=is_paused)
        if outcome is None:
            return
        if outcome.kind == "failed":
            self._fail("broken", outcome.cause)
            return
        self.stops = self.stops[1:]
        self._move_on()
        if outcome.kind == "done":
            self.charges = [*self.charges, stop] if stop.kind == "charge" else []
            record_stop(stop, self.stops, self.ledger, self.name, stay.start)
            self._tell("done", stop)
            return
        if stop.task:
            self.ledger.forget_attempt(stop.task)
        self._tell("unable", stop, f"has failed at {stop.label}: {outcome.cause}")

    def _fail(self, trouble: Trouble, cause: str) -> None:
        if isinstance(self.stay, Charge):
            self._undocking = self.stay.undocking()
        self.health.fail(trouble, cause, self.now)
        self.assign([])
        self.pilot.halt()
        self._tell("failed", cause=cause)

    def _come_back(self) -> None:
        was_trapped = self.health.trouble == "trapped"
        self.health.recover()
        self.ledger.settle(self.name, self.driver.loads)
        self._dead_ends = 0
        self._tell("freed" if was_trapped else "back")

    def _move_on(self) -> None:
        if self.stay:
            self.stay = None
            self._enter("driving")
        self.pilot.aim_anew()

    def _enter(self, phase: Phase) -> None:
        assert phase in _TRANSITIONS[self.phase], f"{self.name}: from {self.phase} to {phase}"
        self.phase = phase

    def _tell(self, kind: RobotEventKind, stop: PendingStop | None = None, cause: str = "") -> None:
        self._emit(RobotEvent(self.name, kind, stop, cause))
