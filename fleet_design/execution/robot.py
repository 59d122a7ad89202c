"""One robot working through its visits: drive, wait for the release, serve, and go home."""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from fleet_design.drivers.driver import Driver, Outcome, Sample
from fleet_design.drivers.kinematics import Position
from fleet_design.execution.pace import PaceMeter
from fleet_design.execution.progress import RobotState, RobotStatus
from fleet_design.execution.settings import Settings
from fleet_design.execution.ways import Visit, Wayfinder
from fleet_design.model import RobotPlan, Task
from fleet_design.traffic import Advice, Mover

_AT_REST = 0.15  # m/s
_LONGEST_BRAKING = 5.0  # seconds to wait for that, since a speed may be noisy
_LONGEST_GAP = 0.25  # seconds: a longer gap between steps is our delay, not the robot's silence
_DEAD_ENDS = 3  # in a row, after which the fault must be the robot's own


class Event(NamedTuple):
    """Something that mission control must record or act on."""

    kind: Literal["served", "unreachable", "failed"]
    task: Task | None = None
    start: float = 0.0  # of the service
    cause: str = ""


class Robot:
    """All times count from the start of the mission."""

    def __init__(
        self, plan: RobotPlan, wayfinder: Wayfinder, driver: Driver, settings: Settings
    ) -> None:
        self.name, self.type = plan.name, wayfinder.type
        self.wayfinder, self.driver = wayfinder, driver
        self.visits: deque[Visit] = deque()
        self.failure = ""
        self.battery_left = float(self.type.battery)
        self.meter = PaceMeter()
        self.arrived_at: float | None = None  # at the task in hand
        self.is_on_a_leg = False
        self._plan, self._settings = plan, settings
        self._sample: Sample | None = None
        self._now = self._silence = self._braking = self._distance = 0.0
        self._home_at: float | None = None
        self._dead_ends = 0
        self._has_missed = False
        self.waiting_for: str | None = None

    @property
    def position(self) -> Position:
        """The last known, which until the first report is its parking place."""
        if self.driver.sample is None:
            return *self.wayfinder.berth.start, 0.0
        x, y, z, _ = self.driver.sample.pose
        return x, y, z if self.type.is_aerial else 0.0

    @property
    def task(self) -> Task | None:
        return self.visits[0].task if self.visits else None

    @property
    def free_at(self) -> float:
        """When it will have served the task at which it stands; or now, if it stands at none."""
        if self.task is None or self.arrived_at is None:
            return self._now
        return max(self.arrived_at, self.task.release) + self.task.service_time

    @property
    def state(self) -> RobotState:
        if self.failure:
            return "failed"
        if self.task is None:
            return "returning" if self.visits else "parked"
        if self.arrived_at is None:
            return "driving"
        return "waiting" if self._now < self.task.release else "serving"

    def assign(self, visits: Iterable[Visit]) -> None:
        """Replace the tour. If it begins with the visit in hand, that goes on undisturbed."""
        old, self.visits = self.visits, deque(visits)
        if old and self.visits and old[0].task == self.visits[0].task:
            self.visits[0] = replace(old[0], in_time=self.visits[0].in_time)
        else:
            self._leave_visit()

    def observe(self, now: float) -> Event | None:
        """Take in the latest reports, and give the robot up if it is silent or flat."""
        seconds, self._now = now - self._now, now
        sample = self.driver.sample
        if sample is not self._sample or not self.driver.expects_poses:
            self._silence = 0.0
        else:
            self._silence += min(seconds, _LONGEST_GAP)
        if sample and self._sample:
            self._distance += math.dist(sample.pose.position, self._sample.pose.position)
        self._sample = sample
        if self.driver.charge is not None:
            self.battery_left = self.driver.charge * self.type.battery
        elif self.visits:
            self.battery_left = max(0.0, self.battery_left - seconds)
        if not self.failure and self._silence > self._settings.lost_timeout:
            return self._fail(f"no pose for {self._settings.lost_timeout:g} s")
        return None

    def act(self, advice: Advice, *, may_move: bool) -> Event | None:
        """Do what this control step calls for."""
        self.waiting_for = advice.waiting_for
        is_heard = self._silence <= self._settings.pose_timeout
        if self.visits and self.arrived_at is None and is_heard and may_move:
            return self._drive(advice) if self.is_on_a_leg else self._set_off()
        self.halt()
        return self._serve() if self.arrived_at is not None and is_heard else None

    def halt(self) -> None:
        self.is_on_a_leg = False
        self.meter.interrupt()
        self.driver.stop()

    def as_traffic(self) -> Mover:
        stays = max(0.0, self.free_at - self._now) if self.visits else math.inf
        speed = self._sample.speed if self._sample and not self.failure else 0.0
        return Mover(self.position, speed, self.driver.route if self.is_on_a_leg else (), stays)

    def status(self) -> RobotStatus:
        detail = self.failure or (self.waiting_for and f"giving way to {self.waiting_for}")
        return RobotStatus(
            name=self.name,
            type=self.type.name,
            state=self.state,
            task=self.task.id if self.task else "",
            position=self.position,
            battery_left=self.battery_left,
            distance=self._distance,
            planned_end=self._plan.duration,
            actual_end=None if self.visits else self._home_at,
            detail=detail or "",
        )

    def _set_off(self) -> Event | None:
        # A way begins where the robot is, so a robot that is still rolling has to stop first.
        self._braking = self._braking or self._now + _LONGEST_BRAKING
        if self._sample and self._sample.speed > _AT_REST and self._now < self._braking:
            self.halt()
            return None
        self._braking = 0.0
        visit = self.wayfinder.from_here(self.position, self.visits[0])
        if visit is None:
            return self._end_leg(Outcome("unreachable", "there is no way from where it stands"))
        self.visits[0], self.is_on_a_leg = visit, True
        self.driver.go(self.wayfinder.path(self.position, visit), self._speed_limit)
        return None

    @property
    def _speed_limit(self) -> partial[float]:
        return partial(self.wayfinder.speed_limit, self.visits[0].way)

    def _drive(self, advice: Advice) -> Event | None:
        if advice.route is not None:
            self.driver.go([self.position, *advice.route], self._speed_limit)
        if advice.stuck:
            return self._end_leg(Outcome("unreachable", advice.stuck))
        if outcome := self.driver.step(self._now, advice.clear):
            return self._end_leg(outcome)
        if advice.waiting_for:
            self.meter.interrupt()
        else:
            cruising = self.driver.is_cruising
            self.meter.update(self._now, self.position, self._speed_limit, cruising=cruising)
        if self.meter.stalled_for > (timeout := self._settings.stall_timeout):
            hint = self.driver.stall_hint and f": {self.driver.stall_hint}"
            return self._fail(f"it has not moved for {timeout:g} s{hint}")
        return None

    def _end_leg(self, outcome: Outcome) -> Event | None:
        self.halt()
        if outcome.kind == "arrived" and not self._is_there():
            if not self._has_missed:
                self._has_missed = True
                return None
            gap = math.dist(self.position[:2], self.visits[0].place)
            outcome = Outcome("unreachable", f"it twice ended its leg {gap:.1f} m from the stop")
        task = self.task
        if outcome.kind == "arrived":
            self._dead_ends, self.arrived_at = 0, self._now
            self.meter.allow(self.type.stop_time)
            if task is None:
                self._home_at = self._now
                self.assign([])
            return None
        self._dead_ends += 1
        if outcome.kind == "failed" or task is None or self._dead_ends == _DEAD_ENDS:
            return self._fail(outcome.cause)
        self.assign(list(self.visits)[1:])
        return Event("unreachable", task, cause=outcome.cause)

    def _serve(self) -> Event | None:
        task, arrived_at = self.task, self.arrived_at
        assert task is not None and arrived_at is not None
        if not self._is_there():  # pushed or blown away: the service has to begin again
            self.arrived_at = None
        elif self._now >= self.free_at:
            self.assign(list(self.visits)[1:])
            return Event("served", task, max(arrived_at, task.release))
        return None

    def _is_there(self) -> bool:
        height = self.wayfinder.berth.altitude if self.task else 0.0
        gap = math.dist(self.position, (*self.visits[0].place, height))
        return self.driver.sample is not None and gap <= self._settings.arrival_tolerance

    def _leave_visit(self) -> None:
        self.is_on_a_leg, self.arrived_at, self._has_missed = False, None, False
        self.driver.stop()

    def _fail(self, cause: str) -> Event:
        self.failure = cause
        self.assign([])
        return Event("failed", cause=cause)
