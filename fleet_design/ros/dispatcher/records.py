"""The dispatcher's two files: the journal of a running mission, and the report of one ended."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from fleet_design.execution import MissionStatus
from fleet_design.execution.journal import Journal
from fleet_design.formats.output import require_writable, write_text
from fleet_design.model import InputError, Mission

_log = logging.getLogger(__name__)


class Records:
    """Either file may be None. A disk that fills up is logged, and does not stop the robots."""

    def __init__(self, journal: Path | None, report: Path | None) -> None:
        self._journal_file, self._report_file = journal, report
        for path in filter(None, (journal, report)):
            require_writable(path)
        self._journal: Journal | None = None

    def earlier_run(self, mission: Mission) -> Journal | None:
        """What has been done of this mission, by this process or by one before it."""
        journal = self._journal or (
            Journal.load(self._journal_file) if self._journal_file else None
        )
        return journal if journal and journal.concerns(mission) else None

    def note(self, journal: Journal) -> None:
        self._journal = journal
        if self._journal_file:
            with _logging_faults():
                journal.save(self._journal_file)

    def report(self, status: MissionStatus) -> None:
        if self._report_file:
            content = {"format_version": 1, "success": status.success, "summary": status.summary}
            # JSON has no infinity, which is what a robot without a battery limit has left.
            content |= json.loads(json.dumps(asdict(status)), parse_constant=lambda _: None)
            with _logging_faults():
                write_text(self._report_file, json.dumps(content, indent=1) + "\n")
                _log.info("Wrote the report to %s", self._report_file)


@contextmanager
def _logging_faults() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        _log.error("%s", error)
