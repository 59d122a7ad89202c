"""Keeping a tour true to what is on board."""

from collections.abc import Container, Iterable, Sequence
from itertools import takewhile

from fleet_design.execution.ledger import Ledger
from fleet_design.execution.stops import PendingStop, Subject, has_load, is_from_depot
from fleet_design.model import Task
from fleet_design.solvers.problem import LOAD_SLACK


def boarding(stops: Iterable[PendingStop], ledger: Ledger) -> list[Task]:
    """The loads to take on at the depot for these stops, up to the next reload."""
    trip = takewhile(lambda stop: stop.kind != "reload", stops)
    tasks = (stop.task for stop in trip if stop.task and is_from_depot(stop.task))
    return [task for task in tasks if task.id not in ledger.aboard]


def take_on_loads(stops: Iterable[PendingStop], ledger: Ledger, robot: str, now: float) -> None:
    for task in boarding(stops, ledger):
        ledger.record_loading(task, robot, now)


def record_stop(
    stop: PendingStop, rest: Iterable[PendingStop], ledger: Ledger, robot: str, start: float
) -> None:
    """Enter what a robot has done at a stop."""
    if stop.kind == "reload":
        take_on_loads(rest, ledger, robot, start)
    elif stop.task and stop.kind == "pickup":
        ledger.record_loading(stop.task, robot, start)
    elif stop.task:
        ledger.record_service(stop.task, robot, start)


def still_to_do(
    stops: Sequence[PendingStop],
    ledger: Ledger,
    robot: str,
    capacity: float,
    excluded: Container[Subject],
    *,
    is_at_depot: bool,
) -> list[PendingStop]:
    """The stops that the robot can make: each load is its own, is fetched first, and fits."""
    stops = [
        stop
        for stop in stops
        if stop.subject not in excluded
        and (not stop.task or ledger.is_open(stop.task))
        and (not stop.task or ledger.holder(stop.task.id) in (None, robot))
    ]
    dropped = {stop.task.id for stop in stops if stop.task and stop.kind == "task"}
    aboard = {task.id: task.load for task in ledger.loads_of(robot)}

    def take(tasks: Iterable[Task]) -> bool:
        count = len(aboard)
        for task in tasks:
            if task.id in dropped and sum(aboard.values()) + task.load <= capacity + LOAD_SLACK:
                aboard.setdefault(task.id, task.load)
        return len(aboard) > count

    if is_at_depot:
        take(boarding(stops, ledger))
    kept = []
    for index, stop in enumerate(stops):
        if stop.kind == "reload":
            is_due = take(boarding(stops[index + 1 :], ledger))
        elif stop.task is None:
            is_due = bool(dropped)  # a charge for the way home is added when it is needed
        elif stop.kind == "pickup":
            is_due = take([stop.task])
        else:
            is_due = not has_load(stop.task) or aboard.pop(stop.task.id, None) is not None
        if is_due:
            kept.append(stop)
    return kept
