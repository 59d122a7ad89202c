"""Telling the operator, before a mission is asked for, whether its robots are there."""

import logging
import time

from fleet_design.ros.dispatcher.connections import Connections

_log = logging.getLogger(__name__)

_INTERVAL = 5.0  # wall seconds for discovery, and at least between two reports


class RollCall:
    """Logs what the robots lack whenever that has changed, until they lack nothing."""

    def __init__(self, fleet: Connections) -> None:
        self._fleet = fleet
        self._told: list[str] = []
        self._told_at = time.monotonic()

    def is_complete(self) -> bool:
        missing = self._fleet.missing()
        if not missing:
            names = ", ".join(self._fleet.drivers) or "no robot"
            _log.info("Ready to execute a plan for %s", names)
        elif missing != self._told and time.monotonic() > self._told_at + _INTERVAL:
            self._told, self._told_at = missing, time.monotonic()
            _log.info("%s", "\n".join(["There is a plan, but its robots are not ready:", *missing]))
        return not missing
