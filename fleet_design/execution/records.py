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

from fleet_design.execution.events import Event, TaskEvent
from fleet_design.execution.journal import Journal
from fleet_design.execution.manager import FleetManager
from fleet_design.execution.progress import MissionStatus
from fleet_design.formats.output import append_text, require_writable, write_text
from fleet_design.model import InputError, Mission

_log = logging.getLogger(__name__)

_JOURNAL_INTERVAL = 5.0  # wall seconds, when nothing but batteries and positions has changed
_MOST_LINES = 2000  # of changes, after which the journal is written anew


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
        self._manager: FleetManager | None = None
        self._changed: dict[str, None] = {}  # the ids of tasks
        self._is_due, self._written_at, self._lines_left = False, -math.inf, 0

    def earlier_run(self, mission: Mission) -> Journal | None:
        """What has been done of this mission, by this process or by one before it."""
        if self._manager:
            journal: Journal | None = self._manager.journal()
        else:
            journal = Journal.load(self._journal_file) if self._journal_file else None
        return journal if journal and journal.concerns(mission) else None

    def keep(self, manager: FleetManager) -> None:
        """Write what is due. Call it after `start`, `cancel` and each `step`."""
        if manager is not self._manager:
            self._manager, self._is_due, self._lines_left = manager, True, 0
            manager.listeners.append(self._notice)
        is_due = self._is_due or time.monotonic() - self._written_at > _JOURNAL_INTERVAL
        if self._journal_file and is_due:
            with _logging_faults():
                self._write(manager, self._journal_file)
        if self._report_file and not manager.is_active:
            with _logging_faults():
                text = json.dumps(report_of(manager.status()), indent=1)
                write_text(self._report_file, text + "\n")
                _log.info("Wrote the report to %s", self._report_file)

    def _notice(self, event: Event) -> None:
        self._is_due = True
        if isinstance(event, TaskEvent):
            self._changed[event.status.id] = None

    def _write(self, manager: FleetManager, path: Path) -> None:
        """After a write that failed, the next is of the whole journal."""
        changed, lines_left = self._changed, self._lines_left
        self._changed = {}
        self._is_due = False
        self._written_at = time.monotonic()
        self._lines_left = 0
        if lines_left and manager.is_active and path.is_file():
            append_text(path, manager.journal(changed).as_line())
            self._lines_left = lines_left - 1
        else:
            manager.journal().save(path)
            self._lines_left = _MOST_LINES


@contextmanager
def _logging_faults() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        _log.error("%s", error)
