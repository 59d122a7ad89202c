"""Whether a robot is in use, and whether one that is not may come back."""

import math
from typing import Literal

from fleet_design.drivers.driver import Driver, Sample
from fleet_design.execution.settings import Settings

Trouble = Literal["silent", "stalled", "trapped", "broken"]

_LONGEST_GAP = 0.25  # seconds: a longer gap between steps is our delay, not the robot's silence
_MOST_COMEBACKS = 3  # so that a robot that comes and goes cannot keep a mission from ending


class Health:
    """A robot that is silent, stalled, or trapped behind a disabled robot is out for a while."""

    def __init__(self, driver: Driver, settings: Settings) -> None:
        self.trouble: Trouble | None = None
        self.cause = ""
        self.distance = 0.0  # that it has been seen to move
        self._driver, self._settings = driver, settings
        self._sample: Sample | None = None
        self._silence, self._awaited_until, self._comebacks = 0.0, -math.inf, 0

    @property
    def is_heard(self) -> bool:
        return self._silence <= self._settings.pose_timeout

    @property
    def is_lost(self) -> bool:
        return self._silence > self._settings.lost_timeout

    def is_expected_back(self, now: float) -> bool:
        return self.trouble in ("silent", "stalled") and now < self._awaited_until

    def listen(self, seconds: float) -> None:
        driver, sample, last = self._driver, self._driver.sample, self._sample
        if sample is not last or not driver.expects_poses:
            self._silence = 0.0
        elif not driver.recovery:
            self._silence += min(seconds, _LONGEST_GAP)
        if sample and last:
            self.distance += math.dist(sample.pose[:3], last.pose[:3])
        self._sample = sample

    def fail(self, trouble: Trouble, cause: str, now: float) -> None:
        is_final = trouble != "trapped" and self._comebacks >= _MOST_COMEBACKS
        self.trouble, self.cause = "broken" if is_final else trouble, cause
        self._awaited_until = now + self._settings.comeback_timeout

    def recover(self) -> None:
        self._comebacks += self.trouble != "trapped"
        self.trouble, self.cause = None, ""
