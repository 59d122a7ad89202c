"""A plan as a list of what each robot does, where and when."""

from collections.abc import Iterator
from typing import NamedTuple

from fleet_design.model import Mission, Plan, RobotPlan, Stop, Task, Waypoint
from fleet_design.model.limits import MAX_SECONDS
from fleet_design.model.places import name_of


class Event(NamedTuple):
    """A departure, a stop or a return; or, with no robot and no times, an unserved task."""

    kind: str
    x: float
    y: float
    robot: str | None = None
    type: str | None = None
    task: str | None = None
    place: str | None = None
    arrival: float | None = None
    start: float | None = None
    end: float | None = None
    deadline: float | None = None
    load: float | None = None
    note: str | None = None


def events(mission: Mission, plan: Plan) -> Iterator[Event]:
    tasks = {task.id: task for task in mission.all_tasks}
    for robot in plan.robots:
        robot_type = mission.robot_type(robot.type)
        first, last = robot.waypoints[0], robot.waypoints[-1]
        who = robot.name, robot.type
        depot, home = name_of(mission.start_of(robot_type)), name_of(mission.end_of(robot_type))
        yield Event("departure", *first.position, *who, place=depot, end=first.time)
        for point, stop in stops_of(robot):
            task = tasks.get(stop.task) if stop.kind in ("task", "pickup") else None
            event = Event(stop.kind, *point.position, *who, arrival=stop.arrival, start=stop.start)
            event = event._replace(end=end_of(stop, task, robot_type.reload_time))
            if task is None:
                yield event._replace(place=stop.charger or depot)
            else:
                yield _about(task, event)
        yield Event("return", *last.position, *who, place=home, arrival=last.time)
    for entry in plan.unserved:
        task = tasks[entry.task]
        note = f"{entry.reason}: {entry.detail}" if entry.detail else entry.reason
        yield _about(task, Event("unserved", *task.position))._replace(note=note)


def stops_of(robot: RobotPlan) -> Iterator[tuple[Waypoint, Stop]]:
    marked = (point for point in robot.waypoints if point.task or point.stop is not None)
    return zip(marked, robot.stops, strict=True)


def end_of(stop: Stop, task: Task | None, reload_time: float | None) -> float:
    """Where the plan does not say, a stop takes as long as its work."""
    if stop.end is not None:
        return stop.end
    visit = task and (task.pickup if stop.kind == "pickup" else task)
    return stop.start + (visit.service_time if visit else reload_time or 0.0)


def _about(task: Task, event: Event) -> Event:
    visit = task.pickup if event.kind == "pickup" and task.pickup else task
    return event._replace(
        task=task.id,
        place=name_of(visit.position),
        deadline=visit.deadline if visit.deadline <= MAX_SECONDS else None,
        load=task.load or None,
        note=visit.action,
    )
