"""Keeping a tour true to what is on board."""

from collections.abc import Container, Iterable, Sequence
from itertools import takewhile

from fleet_design.execution.ledger import Ledger
from fleet_design.execution.visits import Subject, Visit, has_load, is_from_depot
from fleet_design.model import Task
from fleet_design.solvers.shift_problem import LOAD_SLACK


def boarding(visits: Iterable[Visit], ledger: Ledger) -> list[Task]:
    """The loads to take on at the depot for these visits, up to the next reload."""
    trip = takewhile(lambda visit: visit.kind != "reload", visits)
    tasks = (visit.task for visit in trip if visit.task and is_from_depot(visit.task))
    return [task for task in tasks if task.id not in ledger.aboard]


def take_on_loads(visits: Iterable[Visit], ledger: Ledger, robot: str, now: float) -> None:
    for task in boarding(visits, ledger):
        ledger.record_loading(task, robot, now)


def record_stop(
    visit: Visit, rest: Iterable[Visit], ledger: Ledger, robot: str, start: float
) -> None:
    """Enter what a robot has done at a stop."""
    if visit.kind == "reload":
        take_on_loads(rest, ledger, robot, start)
    elif visit.task and visit.kind == "pickup":
        ledger.record_loading(visit.task, robot, start)
    elif visit.task:
        ledger.record_service(visit.task, robot, start)


def still_to_do(
    visits: Sequence[Visit],
    ledger: Ledger,
    robot: str,
    capacity: float,
    barred: Container[Subject],
    *,
    is_at_depot: bool,
) -> list[Visit]:
    """The visits that the robot can make: each load is its own, is fetched first, and fits."""
    visits = [
        visit
        for visit in visits
        if visit.subject not in barred
        and (not visit.task or ledger.is_open(visit.task))
        and (not visit.task or ledger.holder(visit.task.id) in (None, robot))
    ]
    dropped = {visit.task.id for visit in visits if visit.task and visit.kind == "task"}
    aboard = {task.id: task.load for task in ledger.loads_of(robot)}

    def take(tasks: Iterable[Task]) -> bool:
        count = len(aboard)
        for task in tasks:
            if task.id in dropped and sum(aboard.values()) + task.load <= capacity + LOAD_SLACK:
                aboard.setdefault(task.id, task.load)
        return len(aboard) > count

    if is_at_depot:
        take(boarding(visits, ledger))
    kept = []
    for index, visit in enumerate(visits):
        if visit.kind == "reload":
            is_due = take(boarding(visits[index + 1 :], ledger))
        elif visit.task is None:
            is_due = bool(dropped)  # a charge for the way home is added when it is needed
        elif visit.kind == "pickup":
            is_due = take([visit.task])
        else:
            is_due = not has_load(visit.task) or aboard.pop(visit.task.id, None) is not None
        if is_due:
            kept.append(visit)
    return kept
