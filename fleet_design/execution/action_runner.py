"""A job for a driver, with its time-out and its retries."""

from typing import Final

from fleet_design.drivers.driver import Driver, Job, Outcome
from fleet_design.execution.log import mission_logger
from fleet_design.execution.settings import Settings

_log = mission_logger(__name__)

_RETRY_DELAY = 2.0  # seconds for what hindered an attempt to pass


class ActionRunner:
    """It ends as `done`, `failed`, or with what kept the robot from doing it."""

    def __init__(self, driver: Driver, job: Job, settings: Settings) -> None:
        self.job = job
        self.begun_at: float | None = None  # the present attempt
        self._driver, self._settings = driver, settings
        self._not_before = self._spent = 0.0

    def step(self, now: float, seconds: float, *, is_paused: bool) -> Outcome | None:
        """`seconds` have passed since the last control step."""
        driver, job = self._driver, self.job
        if self.begun_at is None:
            if is_paused or driver.is_stopping or now < self._not_before:
                driver.stop()
                return None
            self.begun_at, self._spent = now, 0.0
            driver.begin(job)
        elif not (is_paused or driver.recovery):
            self._spent += seconds
        outcome = driver.work(now, job)
        if outcome is None and self._spent > (limit := job.seconds + self._settings.action_timeout):
            # A robot at a dead charger needs what battery it has left to get to another.
            kind: Final = "impossible" if job.kind == "dock" else "retry"
            outcome = Outcome(kind, f"no result after {limit:g} s")
            driver.stop()
        if outcome is None or outcome.kind != "retry":
            return outcome
        if job.attempt > self._settings.action_retries:
            return Outcome("impossible", f"{outcome.cause} (attempt {job.attempt})")
        _log.warning(
            "%s of %s: %s; trying again", job.action or job.kind, job.subject, outcome.cause
        )
        self.job, self.begun_at = job._replace(attempt=job.attempt + 1), None
        self._not_before = now + _RETRY_DELAY
        driver.stop()
        return None
