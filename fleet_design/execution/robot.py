"""One robot working through its stops: set out, drive, stay at each stop, and go home."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, NamedTuple

from fleet_design.drivers.driver import Driver, Outcome
from fleet_design.drivers.kinematics import Position
from fleet_design.execution.action_runner import ActionRunner
from fleet_design.execution.health import Health, Trouble
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.legs import Legs
from fleet_design.execution.loads import record_stop, take_on_loads
from fleet_design.execution.pace import PaceMeter
from fleet_design.execution.pilot import Pilot
from fleet_design.execution.progress import RobotState
from fleet_design.execution.settings import Settings
from fleet_design.execution.stays import Charge, Service, Stay
from fleet_design.execution.stops import PendingStop
from fleet_design.model import Task
from fleet_design.traffic import Grant

_DEAD_ENDS = 3  # in a row, after which the fault must lie with the robot and not with its stops


class Event(NamedTuple):
    """Something that may call for a new plan. The robot has left the stop, if there is one."""

    kind: Literal["done", "unable", "cut_off", "failed", "back", "freed"]
    stop: PendingStop | None = None
    cause: str = ""


class Robot:
    """All times count from the start of the mission."""

    def __init__(
        self, name: str, legs: Legs, driver: Driver, ledger: Ledger, settings: Settings
    ) -> None:
        self.name, self.type, self.legs, self.parking = name, legs.type, legs, legs.spot.start
        self.driver, self.ledger, self.settings = driver, ledger, settings
        self.health, self.pilot = Health(driver, settings), Pilot(driver, settings)
        self.stops: list[PendingStop] = []  # a new list with each change
        self.stay: Stay | None = None  # at the first of them
        self.undocking: ActionRunner | None = None  # from where an earlier run left it
        self.departure = 0.0  # before which it stays parked
        self.has_left = False  # the depot, and with it the chance to take loads on
        self.is_parked = True
        self.is_awaited = False  # at its charger, by another robot
        self.charges: list[PendingStop] = []  # made since its last work
        self.position: Position = (*self.parking, 0.0)  # the last known
        self.battery_left = float(self.type.battery)
        self.now = self.waited = 0.0
        self._held_at: float | None = None
        self.home_at: float | None = None
        self.waiting_for: str | None = None
        self._seconds, self._dead_ends = 0.0, 0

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
        return self.is_parked and self.has_left and not self.stops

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

    def assign(self, stops: Iterable[PendingStop]) -> None:
        """Replace the tour. If it begins with the stop in hand, that goes on undisturbed."""
        old, self.stops = self.stops, list(stops)
        if old and self.stops and old[0].is_same_stop(self.stops[0]):
            self.stops[0] = replace(self.stops[0], position=old[0].position)
        elif old or self.stops:
            if self.stay:
                self.driver.stop()
            self.stay = None
            self.pilot.aim_anew()

    def observe(self, now: float) -> Event | None:
        """Take in the latest reports. Give the robot up, or take it back, if they call for it."""
        self._seconds, self.now, health = now - self.now, now, self.health
        health.listen(self._seconds)
        if sample := self.driver.sample:
            x, y, z, _ = sample.pose
            self.position = x, y, z if self.type.is_aerial else 0.0
        if self.driver.charge is not None:
            self.battery_left = (
                self.driver.charge * self.type.battery if self.driver.charge else 0.0
            )
        elif not (self.is_parked or self.failure or isinstance(self.stay, Charge)):
            drain = 1.0 if self.pilot.is_on_a_leg and not self.waiting_for else self.type.idle_drain
            self.battery_left = max(0.0, self.battery_left - drain * self._seconds)
        if self.driver.fault and health.trouble != "broken":
            return self._fail("broken", self.driver.fault)
        if health.is_lost and health.trouble in (None, "trapped"):
            return self._fail("silent", f"no pose for {self.settings.lost_timeout:g} s")
        return self._come_back() if health.trouble == "silent" and health.is_heard else None

    def leave_if_due(self) -> None:
        """Without stops, that is only to get home, from wherever it has come to stand."""
        is_away = math.dist(self.position, self.legs.home) > self.settings.arrival_tolerance
        is_due = self.now >= self.departure if self.stops else is_away or not self.has_left
        if self.is_parked and is_due and not self.failure:
            if not self.has_left:
                take_on_loads(self.stops, self.ledger, self.name, self.now)
            self.is_parked, self.has_left = False, True

    def act(self, grant: Grant, *, is_paused: bool) -> Event | None:
        """Do what this control step calls for."""
        trouble, self.waiting_for = self.health.trouble, None
        if trouble == "stalled" and not is_paused and self.health.is_heard:
            return self._come_back() if self.pilot.creep(self.now, self.position) else None
        if trouble not in (None, "trapped") or not self.health.is_heard:
            self.pilot.halt()
        elif self.undocking:
            if self.undocking.step(self.now, self._seconds, is_paused=is_paused):
                self.undocking = None
        elif self.stay:
            return self._stay(self.stay, is_paused=is_paused)
        elif is_paused:
            self.pilot.hold(self.now)
        elif trouble and not grant.cut_off:
            return self._come_back()
        else:
            return self._drive(grant)
        return None

    def _drive(self, grant: Grant) -> Event | None:
        stop = None if self.is_parked or not self.stops else self.stops[0]
        if grant.cut_off and not (self.failure or self.is_parked):
            return self._turn_back(stop, "cut_off", grant.cut_off)
        self.waiting_for = grant.waiting_for
        if self.waiting_for and grant.is_held:
            self.waited, self._held_at = self.waited + self._seconds, self.now
        goal = stop.position if stop else self.legs.home
        outcome = self.pilot.step(self.now, grant, self.position, goal)
        if self.pilot.is_stalled:
            hint = self.driver.stall_hint and f": {self.driver.stall_hint}"
            cause = f"it has not moved for {self.settings.stall_timeout:g} s{hint}"
            return self._fail("stalled", cause)
        if outcome is None:
            return None
        if outcome.kind == "failed":
            return self._fail("broken", outcome.cause)
        if outcome.kind != "arrived":
            return self._turn_back(stop, "unable", outcome.cause)
        if stop:
            self._dead_ends = 0
            self.meter.allow(self.type.stop_time)
            kind = Charge if stop.kind == "charge" else Service
            self.stay = kind(self, self.pilot.arrived_at or self.now)
        elif not self.is_parked:
            self.is_parked, self.home_at = True, self.now
        return None

    def _turn_back(
        self, stop: PendingStop | None, kind: Literal["unable", "cut_off"], cause: str
    ) -> Event:
        self._dead_ends += 1
        if stop is None or self._dead_ends == _DEAD_ENDS:
            return self._fail("trapped" if kind == "cut_off" else "broken", cause)
        self.assign(self.stops[1:])
        return Event(kind, stop, f"cannot reach {stop.label}: {cause}")

    def _stay(self, stay: Stay, *, is_paused: bool) -> Event | None:
        stop = self.stops[0]
        is_moved = math.dist(self.position, stop.position) > self.settings.arrival_tolerance
        if is_moved and isinstance(stay, Service) and not (stay.runner and stay.runner.job.action):
            self.stay = None  # pushed or blown away: the wait has to begin again
            self.pilot.aim_anew()
            return None
        outcome: Outcome | None = stay.step(self._seconds, is_paused=is_paused)
        if outcome is None:
            return None
        if outcome.kind == "failed":
            return self._fail("broken", outcome.cause)
        self.stay, self.stops = None, self.stops[1:]
        self.pilot.aim_anew()
        if outcome.kind == "done":
            self.charges = [*self.charges, stop] if stop.kind == "charge" else []
            record_stop(stop, self.stops, self.ledger, self.name, stay.start)
            return Event("done", stop)
        if stop.task:
            self.ledger.forget_attempt(stop.task)
        return Event("unable", stop, f"has failed at {stop.label}: {outcome.cause}")

    def _fail(self, trouble: Trouble, cause: str) -> Event:
        if isinstance(self.stay, Charge):
            self.undocking = self.stay.undocking()
        self.health.fail(trouble, cause, self.now)
        self.assign([])
        self.pilot.halt()
        return Event("failed", cause=cause)

    def _come_back(self) -> Event:
        event = Event("freed" if self.health.trouble == "trapped" else "back")
        self.health.recover()
        self.ledger.settle(self.name, self.driver.loads)
        self._dead_ends = 0
        return event
