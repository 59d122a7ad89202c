"""What one robot has on board, stop by stop."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from fleet_design.model.checker.slack import RELATIVE_SLACK
from fleet_design.model.plan import Stop
from fleet_design.model.work import Task


def check_loads(capacity: float, tasks: Mapping[str, Task], stops: Sequence[Stop]) -> Iterator[str]:
    """Each load is fetched before it is delivered, by the same robot, and all of them fit."""
    aboard: set[str] = set()
    weight = heaviest = 0.0
    heaviest_before = ""
    for _, run in groupby(stops, lambda stop: stop.kind == "reload"):
        trip = [(stop.kind, tasks[stop.task]) for stop in run if stop.kind in ("pickup", "task")]
        weight += sum(task.load for kind, task in trip if kind == "task" and not task.pickup)
        for kind, task in trip:
            if kind == "pickup" and (task.pickup is None or task.id in aboard):
                why = "a second time" if task.pickup else "although it has no pickup"
                yield f"picks up task {task.id!r} {why}"
            elif kind == "pickup":
                aboard.add(task.id)
                weight += task.load
            elif task.pickup and task.id not in aboard:
                yield f"delivers task {task.id!r} without having picked it up"
            else:
                if weight > heaviest:  # only a delivery lightens it, so it peaks before one
                    heaviest, heaviest_before = weight, task.id
                aboard.discard(task.id)
                weight -= task.load
    if heaviest > capacity + RELATIVE_SLACK * max(1.0, capacity):
        yield (
            f"carries {heaviest:g} to task {heaviest_before!r}, but its capacity is {capacity:g}"
        )
    for task_id in sorted(aboard):
        yield f"picks up task {task_id!r} and never delivers it"


def arrives_loaded(tasks: Mapping[str, Task], stops: Sequence[Stop]) -> list[bool]:
    """Going backwards, a load is on board from its task to its pickup, or else to a reload."""
    transports, has_depot_load, loaded = 0, False, []
    for stop in reversed(stops):
        if stop.kind == "task":
            task = tasks[stop.task]
            transports += task.pickup is not None
            has_depot_load |= task.pickup is None and task.load > 0
        transports -= stop.kind == "pickup"
        has_depot_load &= stop.kind != "reload"
        loaded.append(transports > 0 or has_depot_load)
    return loaded[::-1]
