"""What a mission has done so far, on disk, so that a restart does not do it again."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from fleet_design.execution.progress import MissionState, TaskStatus
from fleet_design.formats.output import write_text
from fleet_design.model import InputError, Mission, Task

_FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Journal:
    """The state of a mission that outlives its dispatcher."""

    started_at: float  # on the clock that mission control is given
    elapsed: float
    state: MissionState
    batteries: dict[str, float]  # the seconds that each robot had left
    records: tuple[tuple[Task, TaskStatus], ...]

    def concerns(self, mission: Mission) -> bool:
        """Whether running this mission would go on with, or repeat, the one recorded.

        It goes by the tasks, not by the plan: a restarted planner may well find another plan.
        """
        tasks = set(mission.tasks)
        known = [task in tasks for task, entry in self.records if entry.planned_robot]
        return any(known) and (all(known) or self.state != "finished")

    def save(self, path: Path) -> None:
        content = {"format_version": _FORMAT_VERSION, **asdict(self)}
        write_text(path, json.dumps(content, default=sorted))

    @classmethod
    def load(cls, path: Path) -> "Journal | None":
        """The journal in a file, or None if there is no such file."""
        try:
            content = json.loads(path.read_bytes())
            if content["format_version"] != _FORMAT_VERSION:
                raise ValueError(f"format_version is {content['format_version']}")
            return cls(
                started_at=float(content["started_at"]),
                elapsed=float(content["elapsed"]),
                state=content["state"],
                batteries={name: float(left) for name, left in dict(content["batteries"]).items()},
                records=tuple(
                    (Task(**task), TaskStatus(**entry)) for task, entry in content["records"]
                ),
            )
        except FileNotFoundError:
            return None
        except (OSError, ValueError, KeyError, TypeError) as error:
            cause = f"is no readable journal ({error!r}), so what was served is unknown"
            raise InputError.at(path, f"{cause}; delete it, or ask to start over") from error
