"""Small missions to execute, and plans for them with tours of the test's choosing."""

from fleet_design.model import Task
from fleet_design.planning import assemble, prepare
from fleet_design.simulation import Rehearsal
from fleet_design.solvers import Solution, Tour
from support import mission, robot_type


def rover(**fields):
    return robot_type(**{"cost": 1, "battery": 200, "radius": 0.2} | fields)


def drone(**fields):
    flight = {"kind": "aerial", "speed": 2, "altitude": 3, "climb_speed": 1}
    return rover(**{"name": "drone"} | flight | fields)


def planned(tours, robot_types=None, time_margin=0.2, **fields):
    """A mission and its plan. `tours` holds each robot's tasks, after its type's index if not 0."""
    tours = [tour if isinstance(tour[0], int) else [0, *tour] for tour in tours]
    tasks = [task for tour in tours for task in tour[1:]]
    site = mission(tasks, robot_types or [rover()], **fields)
    chosen = tuple(Tour(kind, tuple(map(tasks.index, stops))) for kind, *stops in tours)
    return site, assemble(prepare(site, time_margin), Solution(chosen))


def east_and_west(robot_types=None, **fields):
    """rover_1 has e1 and e2, 5 and 10 m east of the depot; rover_2 has w1 and w2 likewise."""
    tours = [
        [Task(f"{side}{n}", (sign * 5 * n, 0), service_time=1, **fields) for n in (1, 2)]
        for side, sign in (("e", 1), ("w", -1))
    ]
    return planned(tours, robot_types)


def run_until(rehearsal: Rehearsal, seconds):
    while rehearsal.world.time < seconds - 1e-6:
        rehearsal.step()


def outcomes(report):
    return {task.id: (task.state, task.robot) for task in report.tasks}


def entry(entries, name):
    """The status of the task with this id, or of the robot with this name."""
    return next(
        each
        for each in entries
        if name == getattr(each, "id", None) or name == getattr(each, "name", None)
    )
