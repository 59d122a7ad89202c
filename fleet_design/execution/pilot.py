"""Having a driver follow the way that traffic gives its robot."""

import math

from fleet_design.drivers.driver import Driver, Outcome
from fleet_design.drivers.follower import SpeedLimit
from fleet_design.drivers.kinematics import Position
from fleet_design.execution.pace import PaceMeter
from fleet_design.execution.settings import Settings
from fleet_design.traffic import Grant, Way
from fleet_design.travel import polyline
from fleet_design.vehicle import Motion

_AT_REST = 0.15  # m/s
_LONGEST_SETTLING = (
    3.0  # seconds to wait for a robot to rest, or for its driver to agree that it has
)
_TIGHT_STOP = 0.3  # metres by which a way may end short of its goal
_CREEP = 0.2  # metres that a stalled robot is asked to move; traffic keeps that much free
_HAS_MOVED = 0.08  # metres


class Pilot:
    """One robot's legs. Its outcomes are those of a leg, and `arrived` is at the goal itself."""

    def __init__(self, driver: Driver, motion: Motion, settings: Settings) -> None:
        self.meter = PaceMeter(is_rated=motion.is_rated)
        self.is_on_a_leg = False
        self.way_end: Position = (0.0, 0.0, 0.0)  # of the leg
        self.arrived_at: float | None = None
        self._driver, self._motion, self._settings = driver, motion, settings
        self._way: Way | None = None  # that the driver has, or has come to the end of
        self._limit: SpeedLimit = lambda *_: motion.speed
        self._braking: float | None = None
        self._has_missed = False
        self._creep: list[Position] = []
        self._creeps_back = False
        self._stall_timeout = settings.stall_timeout + motion.setting_off

    @property
    def is_stalled(self) -> bool:
        return self.meter.stalled_for > self._stall_timeout

    def aim_anew(self) -> None:
        """The goal has changed. The leg goes on, since traffic takes back nothing of it."""
        self.arrived_at, self._has_missed = None, False

    def halt(self) -> None:
        self.is_on_a_leg, self._way = False, None
        self.meter.interrupt()
        self._driver.stop()

    def hold(self, now: float) -> None:
        """A step of a paused mission."""
        self.meter.interrupt()
        if not self.is_on_a_leg or self._driver.step(now, 0.0):
            self.halt()

    def step(
        self, now: float, grant: Grant, position: Position, goal: Position, *, is_loaded: bool
    ) -> Outcome | None:
        is_near = math.dist(position, goal) <= self._settings.arrival_tolerance
        if not (grant.arrived and is_near):
            self.arrived_at = None
        elif self.arrived_at is None:
            self.arrived_at = now
        if self.arrived_at is not None and (
            not self.is_on_a_leg or now > self.arrived_at + _LONGEST_SETTLING
        ):
            return self._arrive(now)
        if grant.way is not self._way and self._may_set_off(now):
            self._way, ahead = grant.way, list(grant.ahead)
            self.way_end = ahead[-1]
            if self.is_on_a_leg or polyline.length([position, *ahead]) > self._driver.precision:
                self.is_on_a_leg = True
                self._limit = _capped(
                    grant.way, self._motion.loaded_speed if is_loaded else math.inf
                )
                self._driver.go(ahead, self._limit, grant.reverses)
        if not self.is_on_a_leg:
            self._driver.stop()
            if self._way is not grant.way or math.dist(self.way_end, goal) > _TIGHT_STOP:
                return None  # it waits for a way on
            return self._arrive(now) if is_near else self._miss(math.dist(position, goal))
        if outcome := self._driver.step(now, grant.clear):
            return self._end_leg(outcome, math.dist(position, self.way_end))
        self._measure(now, grant, position)
        return None

    def creep(self, now: float, position: Position) -> bool:
        """Ask a stalled robot for a few centimetres. Returns whether it has moved."""
        if not self._creep:
            return False
        if math.dist(position, self._creep[0]) > _HAS_MOVED:
            self._creep, self.meter = [], PaceMeter(is_rated=self._motion.is_rated)
            self.halt()
            return True
        if not self.is_on_a_leg and not self._driver.is_stopping:
            self.is_on_a_leg = True
            self._driver.go(
                self._creep, lambda *_: _AT_REST, [self._creeps_back] * len(self._creep)
            )
        if not self.is_on_a_leg:
            self._driver.stop()
        elif self._driver.step(now, math.inf):
            self._creep = []
            self.halt()
        return False

    def _may_set_off(self, now: float) -> bool:
        """A way begins where the robot is, so one that was stopped has to come to rest first."""
        if self.is_on_a_leg:
            return True
        self._braking = now if self._braking is None else self._braking
        sample = self._driver.sample
        is_rolling = sample and sample.speed > _AT_REST and now < self._braking + _LONGEST_SETTLING
        if is_rolling or self._driver.is_stopping:
            return False
        self._braking = None
        return True

    def _measure(self, now: float, grant: Grant, position: Position) -> None:
        if (grant.is_held and grant.clear < math.inf) or self._driver.recovery:
            self.meter.interrupt()
            return
        is_free = not grant.waiting_for
        cruising = self._driver.is_cruising and is_free
        self.meter.update(now, position, self._limit, cruising=cruising, is_free=is_free)
        if self.is_stalled:
            self._creep = polyline.split([position, *grant.ahead[1:]], _CREEP)[0]
            self._creeps_back = any(grant.reverses[:1])

    def _arrive(self, now: float) -> Outcome:
        self.arrived_at = now if self.arrived_at is None else self.arrived_at
        self.halt()
        return Outcome("arrived")

    def _end_leg(self, outcome: Outcome, gap: float) -> Outcome | None:
        if outcome.kind != "arrived":
            self.halt()
            return outcome
        if gap > self._settings.arrival_tolerance:
            return self._miss(gap)
        self.is_on_a_leg = False
        self.meter.interrupt()
        return None

    def _miss(self, gap: float) -> Outcome | None:
        self.halt()
        if self._has_missed:
            return Outcome("unreachable", f"it twice ended its leg {gap:.1f} m from the stop")
        self._has_missed = True
        return None


def _capped(way: Way, most: float) -> SpeedLimit:
    return lambda start, end: min(most, way.speed_limit(start, end))
