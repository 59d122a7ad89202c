"""What a mission has done so far, on disk, so that a restart does not do it again.

The file is one JSON document, and then a line for each change. Such a line is a whole journal but
for the records that have not changed. One that a crash has cut short is passed over.
"""

import json
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, get_args

from fleet_design.execution.progress import MissionState, TaskState, TaskStatus
from fleet_design.formats.output import write_text
from fleet_design.model import InputError, Mission, Pickup, Point, Task

_FORMAT_VERSIONS = (1, 2, 3)  # the first knows nothing of loads, and the second has no changes


@dataclass(frozen=True, kw_only=True)
class Journal:
    """The state of a mission that outlives its dispatcher."""

    started_at: float  # on the clock that the fleet manager is given
    elapsed: float
    state: MissionState
    batteries: dict[str, float]  # the seconds that each robot had left
    records: tuple[tuple[Task, TaskStatus], ...]
    positions: dict[str, Point] = field(default_factory=dict)  # of the robots
    aboard: dict[str, str] = field(default_factory=dict)  # each load's robot, by its task's id
    begun: dict[str, tuple[str, float]] = field(default_factory=dict)  # actions with no result yet

    def concerns(self, mission: Mission) -> bool:
        """Whether running this mission would go on with, or repeat, the one recorded.

        It goes by the tasks, not by the plan: a restarted planner may well find another plan.
        """
        tasks = set(mission.all_tasks)
        known = [task in tasks for task, entry in self.records if entry.planned_robot]
        return any(known) and (all(known) or self.state != "finished")

    def as_line(self) -> str:
        content = {"format_version": _FORMAT_VERSIONS[-1], **vars(self)}
        return (
            json.dumps(
                content, default=lambda v: sorted(v) if isinstance(v, frozenset) else vars(v)
            )
            + "\n"
        )

    def save(self, path: Path) -> None:
        write_text(path, self.as_line())

    @classmethod
    def load(cls, path: Path) -> "Journal | None":
        """The journal in a file, or None if there is no such file."""
        try:
            content = _merged(path.read_text("utf-8"))
            if content["format_version"] not in _FORMAT_VERSIONS:
                raise ValueError(f"format_version is {content['format_version']}")
            if content["format_version"] == 1:
                content |= {"positions": {}, "aboard": {}, "begun": {}}
            journal = cls(
                started_at=float(content["started_at"]),
                elapsed=float(content["elapsed"]),
                state=content["state"],
                batteries={name: float(left) for name, left in dict(content["batteries"]).items()},
                records=tuple(
                    (_task(**task), _entry(**entry)) for task, entry in content["records"]
                ),
                positions={name: _point(*at) for name, at in dict(content["positions"]).items()},
                aboard=dict(content["aboard"]),
                begun={
                    id_: (name, float(at)) for id_, (name, at) in dict(content["begun"]).items()
                },
            )
            journal._check()
        except FileNotFoundError:
            return None
        except (OSError, ValueError, KeyError, TypeError, RecursionError) as error:
            cause = f"is no readable journal ({error!r}), so what was served is unknown"
            raise InputError.at(path, f"{cause}; delete it, or ask to start over") from error
        return journal

    def _check(self) -> None:
        if not math.isfinite(self.started_at + self.elapsed):
            raise ValueError(f"its times are {self.started_at} and {self.elapsed}")
        for task, entry in self.records:
            if entry.id != task.id or entry.state not in get_args(TaskState):
                raise ValueError(f"the record of {task.id!r} is {entry.state!r}, for {entry.id!r}")
        ids = {task.id for task, _ in self.records}
        begun = ((id_, robot) for id_, (robot, _) in self.begun.items())
        for id_, robot in (*self.aboard.items(), *begun):
            if id_ not in ids or robot not in self.positions:
                raise ValueError(f"the load {id_!r} or its robot {robot!r} is not recorded")


def _merged(text: str) -> Any:
    content, end = json.JSONDecoder().raw_decode(text)
    records = {task["id"]: (task, entry) for task, entry in content["records"]}
    for line in filter(str.strip, text[end:].split("\n")[:-1]):
        content = json.loads(line)
        records |= {task["id"]: (task, entry) for task, entry in content["records"]}
    return content | {"records": records.values()}


def _task(pickup: dict[str, Any] | None = None, **fields: Any) -> Task:
    return Task(**fields, pickup=None if pickup is None else Pickup(**pickup))


def _entry(stranded_at: list[float] | None = None, **fields: Any) -> TaskStatus:
    return TaskStatus(**fields, stranded_at=_point(*stranded_at) if stranded_at else None)


def _point(x: float, y: float) -> Point:
    return float(x), float(y)
