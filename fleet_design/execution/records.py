"""A mission's two files: its journal while it runs, and its report once it has ended."""

import json
import logging
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from fleet_design.execution.journal import Journal
from fleet_design.execution.manager import FleetManager
from fleet_design.execution.progress import MissionStatus
from fleet_design.formats.output import require_writable, write_text
from fleet_design.model import InputError, Mission

_log = logging.getLogger(__name__)

_JOURNAL_INTERVAL = 5.0  # wall seconds, when nothing but batteries and positions has changed


def report_of(status: MissionStatus) -> dict[str, Any]:
    """The content of a report file."""
    content = {"format_version": 1, "success": status.success, "summary": status.summary}
    # JSON has no infinity, which is what a robot without a battery limit has left.
    return content | dict(json.loads(json.dumps(asdict(status)), parse_constant=lambda _: None))


class Records:
    """Either file may be None. A disk that fills up is logged, and does not stop the robots."""

    def __init__(self, journal: Path | None, report: Path | None) -> None:
        self._journal_file, self._report_file = journal, report
        for path in filter(None, (journal, report)):
            require_writable(path)
        self._journal: Journal | None = None
        self._noted: tuple[FleetManager, int] | None = None
        self._noted_at = -math.inf

    def earlier_run(self, mission: Mission) -> Journal | None:
        """What has been done of this mission, by this process or by one before it."""
        journal = self._journal or (
            Journal.load(self._journal_file) if self._journal_file else None
        )
        return journal if journal and journal.concerns(mission) else None

    def keep(self, control: FleetManager) -> None:
        """Write what is due. Call it after `start`, `cancel` and each `step`."""
        is_due = time.monotonic() - self._noted_at > _JOURNAL_INTERVAL
        if is_due or (control, control.revision) != self._noted or not control.is_active:
            self._noted, self._noted_at = (control, control.revision), time.monotonic()
            self._journal = control.journal()
            if self._journal_file:
                with _logging_faults():
                    self._journal.save(self._journal_file)
        if self._report_file and not control.is_active:
            with _logging_faults():
                text = json.dumps(report_of(control.status()), indent=1)
                write_text(self._report_file, text + "\n")
                _log.info("Wrote the report to %s", self._report_file)


@contextmanager
def _logging_faults() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        _log.error("%s", error)
