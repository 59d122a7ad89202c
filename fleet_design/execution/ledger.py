"""The tasks of a running mission, what has become of each, and where its load is."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from fleet_design.execution.events import Listener, TaskEvent
from fleet_design.execution.journal import Journal
from fleet_design.execution.progress import TaskStatus
from fleet_design.model import Fault, InputError, Mission, Task, validate


class Ledger:
    """A task is closed once, and stays so.

    A load leaves its robot only by being delivered, or by an operator who withdraws its task.
    """

    def __init__(self, mission: Mission, robots: Collection[str], emit: Listener) -> None:
        self.mission, self._robots, self._emit = mission, robots, emit
        self.tasks: dict[str, Task] = {}
        self.entries: dict[str, TaskStatus] = {}
        self.aboard: dict[str, str] = {}  # each load's robot, by the id of its task
        self.begun: dict[str, tuple[str, float]] = {}  # who began to move a load, and when

    @property
    def open_ids(self) -> set[str]:
        return {id_ for id_, entry in self.entries.items() if entry.is_open}

    @property
    def has_failures(self) -> bool:
        return any(entry.state == "failed" for entry in self.entries.values())

    def is_open(self, task: Task) -> bool:
        known = self.tasks[task.id]
        return self.entries[task.id].is_open and (known is task or known == task)

    def holder(self, task_id: str) -> str | None:
        """The robot that has the task's load, or may have."""
        return self.begun[task_id][0] if task_id in self.begun else self.aboard.get(task_id)

    def loads_of(self, robot: str) -> list[Task]:
        return [self.tasks[id_] for id_, name in self.aboard.items() if name == robot]

    def update(self, task_id: str, **changes: Any) -> None:
        entry = self.entries[task_id]
        if any(getattr(entry, key) != value for key, value in changes.items()):
            self.entries[task_id] = replace(entry, **changes)
            self._tell(task_id)

    def record_attempt(self, task: Task, robot: str, start: float) -> None:
        """Before an action is ordered, so that a restart knows that the load may have moved."""
        self.begun[task.id] = robot, start
        self._tell(task.id)

    def forget_attempt(self, task: Task) -> None:
        self.begun.pop(task.id, None)
        self._tell(task.id)

    def record_loading(self, task: Task, robot: str, start: float) -> None:
        self.forget_attempt(task)
        self.aboard[task.id] = robot
        self.update(task.id, robot=robot, actual_pickup=start if task.pickup else None)

    def record_service(self, task: Task, robot: str, start: float) -> None:
        self.forget_attempt(task)
        self.aboard.pop(task.id, None)
        state, detail, fetched = "served", "", self.entries[task.id].actual_pickup
        if start > task.deadline:
            state, detail = "late", f"by {start - task.deadline:.1f} s"
        elif task.pickup and fetched is not None and fetched > task.pickup.deadline:
            state, detail = "late", f"picked up {fetched - task.pickup.deadline:.1f} s late"
        changes = {"robot": robot, "actual_start": start, "stranded_at": None}
        self.update(task.id, state=state, detail=detail, **changes)

    def settle(self, robot: str, loads: frozenset[str] | None) -> None:
        """Tell from what a robot says it carries how its interrupted action ended."""
        for id_, (name, start) in list(self.begun.items()):
            if name != robot or loads is None:
                continue
            if (id_ in loads) == (id_ in self.aboard):
                self.forget_attempt(self.tasks[id_])
            elif id_ in loads:
                self.record_loading(self.tasks[id_], robot, start)
            else:
                self.record_service(self.tasks[id_], robot, start)

    def change(self, add: Sequence[Task], withdraw: Sequence[str]) -> None:
        """Make all the changes, or raise an `InputError` and make none.

        To alter a task, withdraw it and add it again, at once or later.
        """
        faults = [Fault(f"task {id_!r}", cause) for id_ in withdraw if (cause := self._hold(id_))]
        kept = {
            id_: task
            for id_, task in self.tasks.items()
            if id_ not in withdraw and self.entries[id_].state != "withdrawn"
        }
        try:
            validate(replace(self.mission, tasks=(*kept.values(), *add), flows=()))
        except InputError as error:
            faults += error.faults
        if faults:
            raise InputError(faults)
        for id_ in withdraw:
            self.forget_attempt(self.tasks[id_])
            self.aboard.pop(id_, None)
            self.update(id_, state="withdrawn", robot="", detail="", stranded_at=None)
        # Through a mission, which looks up the names of places.
        for task in replace(self.mission, tasks=tuple(add)).tasks:
            self.enter(task)

    def restore(self, journal: Journal) -> None:
        """Take over what an earlier run closed, loaded, or was given on top of its plan.

        That holds also for tasks that this run's plan leaves out.
        """
        known = set(self.mission.all_tasks)
        for task, entry in journal.records:
            is_held = task.id in journal.aboard or task.id in journal.begun
            if is_held or not entry.planned_robot or (not entry.is_open and task in known):
                self.tasks[task.id], self.entries[task.id] = task, entry
        self.aboard, self.begun = dict(journal.aboard), dict(journal.begun)
        for id_ in (*self.aboard, *self.begun):
            if (robot := self.holder(id_)) and robot not in self._robots:
                self.update(
                    id_, state="stranded", robot=robot, stranded_at=journal.positions[robot]
                )

    def _hold(self, task_id: str) -> str | None:
        """Why the task cannot be withdrawn."""
        if (entry := self.entries.get(task_id)) is None:
            return "is not part of the running mission"
        if entry.actual_start is not None:
            return "has been served already"
        if (robot := self.holder(task_id)) and entry.state != "stranded":
            return f"has its load on {robot}, which must deliver it"
        return None

    def enter(self, task: Task, **planned: Any) -> None:
        self.tasks[task.id] = task
        deadline = task.deadline if math.isfinite(task.deadline) else None
        self.entries[task.id] = TaskStatus(id=task.id, deadline=deadline, **planned)
        self._tell(task.id)

    def _tell(self, task_id: str) -> None:
        self._emit(TaskEvent(self.entries[task_id]))
