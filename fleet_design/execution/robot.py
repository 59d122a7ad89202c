"""One robot working through its visits: set out, drive, stay at each stop, and go home."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, NamedTuple

from fleet_design.drivers.driver import Driver, Outcome
from fleet_design.drivers.kinematics import Position
from fleet_design.execution.errand import Errand
from fleet_design.execution.health import Health, Trouble
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.legs import Legs
from fleet_design.execution.loads import record_stop, take_on_loads
from fleet_design.execution.pace import PaceMeter
from fleet_design.execution.pilot import Pilot
from fleet_design.execution.progress import RobotState
from fleet_design.execution.settings import Settings
from fleet_design.execution.stays import Charge, Service, Stay
from fleet_design.execution.visits import Visit
from fleet_design.model import Task
from fleet_design.traffic import Clearance

_DEAD_ENDS = 3  # in a row, after which the fault must lie with the robot and not with its stops


class Event(NamedTuple):
    """Something that may call for a new plan. The robot has left the visit, if there is one."""

    kind: Literal["done", "unable", "cut_off", "failed", "back", "freed"]
    visit: Visit | None = None
    cause: str = ""


class Robot:
    """All times count from the start of the mission."""

    def __init__(
        self, name: str, legs: Legs, driver: Driver, ledger: Ledger, settings: Settings
    ) -> None:
        self.name, self.type, self.legs, self.parking = name, legs.type, legs, legs.berth.start
        self.driver, self.ledger, self.settings = driver, ledger, settings
        self.health, self.pilot = Health(driver, settings), Pilot(driver, settings)
        self.visits: list[Visit] = []  # a new list with each change
        self.stay: Stay | None = None  # at the first of them
        self.undocking: Errand | None = None  # from where an earlier run left it
        self.departure = 0.0  # before which it stays parked
        self.has_left = False  # the depot, and with it the chance to take loads on
        self.is_parked = True
        self.is_awaited = False  # at its charger, by another robot
        self.charges: list[Visit] = []  # made since its last work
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
        return self.visits[0].task if self.visits else None

    @property
    def is_done(self) -> bool:
        if self.failure:
            return not self.health.is_expected_back(self.now)
        return self.is_parked and self.has_left and not self.visits

    @property
    def state(self) -> RobotState:
        if self.failure or self.is_parked:
            return "failed" if self.failure else "parked"
        if self.stay is None:
            return "driving" if self.visits else "returning"
        if self.now < self.stay.start:
            return "waiting"
        kind = self.visits[0].kind
        return "serving" if kind == "task" else "charging" if kind == "charge" else "loading"

    def assign(self, visits: Iterable[Visit]) -> None:
        """Replace the tour. If it begins with the visit in hand, that goes on undisturbed."""
        old, self.visits = self.visits, list(visits)
        if old and self.visits and old[0].is_same_stop(self.visits[0]):
            self.visits[0] = replace(self.visits[0], position=old[0].position)
        elif old or self.visits:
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
        """Without visits, that is only to get home, from wherever it has come to stand."""
        is_away = math.dist(self.position, self.legs.home) > self.settings.arrival_tolerance
        is_due = self.now >= self.departure if self.visits else is_away or not self.has_left
        if self.is_parked and is_due and not self.failure:
            if not self.has_left:
                take_on_loads(self.visits, self.ledger, self.name, self.now)
            self.is_parked, self.has_left = False, True

    def act(self, clearance: Clearance, *, is_paused: bool) -> Event | None:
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
        elif trouble and not clearance.cut_off:
            return self._come_back()
        else:
            return self._drive(clearance)
        return None

    def _drive(self, clearance: Clearance) -> Event | None:
        visit = None if self.is_parked or not self.visits else self.visits[0]
        if clearance.cut_off and not (self.failure or self.is_parked):
            return self._turn_back(visit, "cut_off", clearance.cut_off)
        self.waiting_for = clearance.waiting_for
        if self.waiting_for and clearance.is_held:
            self.waited, self._held_at = self.waited + self._seconds, self.now
        goal = visit.position if visit else self.legs.home
        outcome = self.pilot.step(self.now, clearance, self.position, goal)
        if self.pilot.is_stalled:
            hint = self.driver.stall_hint and f": {self.driver.stall_hint}"
            cause = f"it has not moved for {self.settings.stall_timeout:g} s{hint}"
            return self._fail("stalled", cause)
        if outcome is None:
            return None
        if outcome.kind == "failed":
            return self._fail("broken", outcome.cause)
        if outcome.kind != "arrived":
            return self._turn_back(visit, "unable", outcome.cause)
        if visit:
            self._dead_ends = 0
            self.meter.allow(self.type.stop_time)
            kind = Charge if visit.kind == "charge" else Service
            self.stay = kind(self, self.pilot.arrived_at or self.now)
        elif not self.is_parked:
            self.is_parked, self.home_at = True, self.now
        return None

    def _turn_back(
        self, visit: Visit | None, kind: Literal["unable", "cut_off"], cause: str
    ) -> Event:
        self._dead_ends += 1
        if visit is None or self._dead_ends == _DEAD_ENDS:
            return self._fail("trapped" if kind == "cut_off" else "broken", cause)
        self.assign(self.visits[1:])
        return Event(kind, visit, f"cannot reach {visit.label}: {cause}")

    def _stay(self, stay: Stay, *, is_paused: bool) -> Event | None:
        visit = self.visits[0]
        is_moved = math.dist(self.position, visit.position) > self.settings.arrival_tolerance
        if is_moved and isinstance(stay, Service) and not (stay.errand and stay.errand.job.action):
            self.stay = None  # pushed or blown away: the wait has to begin again
            self.pilot.aim_anew()
            return None
        outcome: Outcome | None = stay.step(self._seconds, is_paused=is_paused)
        if outcome is None:
            return None
        if outcome.kind == "failed":
            return self._fail("broken", outcome.cause)
        self.stay, self.visits = None, self.visits[1:]
        self.pilot.aim_anew()
        if outcome.kind == "done":
            self.charges = [*self.charges, visit] if visit.kind == "charge" else []
            record_stop(visit, self.visits, self.ledger, self.name, stay.start)
            return Event("done", visit)
        if visit.task:
            self.ledger.forget_attempt(visit.task)
        return Event("unable", visit, f"has failed at {visit.label}: {outcome.cause}")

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
