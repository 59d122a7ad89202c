"""The tasks of a running mission, and what has become of each."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from fleet_design.execution.progress import TaskStatus
from fleet_design.model import Fault, InputError, Mission, Plan, Task, validate


class Ledger:
    """It begins with the tasks that the plan promises. A task is closed once, and stays so."""

    def __init__(self, mission: Mission, plan: Plan) -> None:
        self._mission = mission
        self.revision = 0  # grows with each change
        self.tasks: dict[str, Task] = {}
        self.entries: dict[str, TaskStatus] = {}
        promises = {stop.task: (robot, stop) for robot in plan.robots for stop in robot.stops}
        for task in mission.tasks:
            if task.id in promises:
                robot, stop = promises[task.id]
                self._enter(task)
                self.update(task.id, planned_robot=robot.name, planned_start=stop.start)

    @property
    def open_ids(self) -> set[str]:
        return {id_ for id_, entry in self.entries.items() if entry.is_open}

    @property
    def has_failures(self) -> bool:
        return any(entry.state == "failed" for entry in self.entries.values())

    def is_open(self, task: Task) -> bool:
        return self.entries[task.id].is_open and self.tasks[task.id] == task

    def update(self, task_id: str, **changes: Any) -> None:
        self.revision += 1
        self.entries[task_id] = replace(self.entries[task_id], **changes)

    def record_service(self, task: Task, robot: str, start: float) -> None:
        delay = start - task.deadline
        state, detail = ("late", f"by {delay:.1f} s") if delay > 0 else ("served", "")
        self.update(task.id, state=state, robot=robot, actual_start=start, detail=detail)

    def change(self, add: Sequence[Task], withdraw: Sequence[str]) -> None:
        """Make all the changes, or raise an `InputError` and make none.

        To alter a task, withdraw it and add it again, at once or later.
        """
        faults = []
        for id_ in withdraw:
            if id_ not in self.entries:
                faults.append(Fault(f"task {id_!r}", "is not part of the running mission"))
            elif self.entries[id_].actual_start is not None:
                faults.append(Fault(f"task {id_!r}", "has been served already"))
        kept = {
            id_: task
            for id_, task in self.tasks.items()
            if id_ not in withdraw and self.entries[id_].state != "withdrawn"
        }
        try:
            validate(replace(self._mission, tasks=(*kept.values(), *add)))
        except InputError as error:
            faults += error.faults
        if faults:
            raise InputError(faults)
        for id_ in withdraw:
            self.update(id_, state="withdrawn", robot="", detail="")
        for task in add:
            self._enter(task)

    def restore(self, records: Iterable[tuple[Task, TaskStatus]]) -> None:
        """Take over what an earlier run served, withdrew, or was given on top of its plan."""
        for task, entry in records:
            was_added = not entry.planned_robot
            if was_added:
                self._enter(task)
            if not entry.is_open and self.tasks.get(task.id) == task:
                self.entries[task.id] = entry

    def _enter(self, task: Task) -> None:
        self.revision += 1
        self.tasks[task.id] = task
        deadline = task.deadline if math.isfinite(task.deadline) else None
        self.entries[task.id] = TaskStatus(id=task.id, deadline=deadline)
