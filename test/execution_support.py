"""Small missions to execute, and plans for them with tours of the test's choosing."""

import math

from fleet_design.model import Pickup, Task
from fleet_design.planning import assemble, prepare
from fleet_design.simulation import Simulation
from fleet_design.solvers import Solution, Tour
from fleet_design.solvers.problem import NOWHERE, TourStop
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
    instance = prepare(site, time_margin)
    chosen = tuple(instance.problem.timed(kind, map(tasks.index, stops)) for kind, *stops in tours)
    return site, assemble(instance, Solution(chosen))


def east_and_west(robot_types=None, **fields):
    """rover_1 has e1 and e2, 5 and 10 m east of the depot; rover_2 has w1 and w2 likewise."""
    tours = [
        [Task(f"{side}{n}", (sign * 5 * n, 0), service_time=1, **fields) for n in (1, 2)]
        for side, sign in (("e", 1), ("w", -1))
    ]
    return planned(tours, robot_types)


def run_until(simulation: Simulation, seconds):
    while simulation.world.time < seconds - 1e-6:
        simulation.step()


def outcomes(report):
    return {task.id: (task.state, task.robot) for task in report.tasks}


def entry(entries, name):
    """The status of the task with this id, or of the robot with this name."""
    return next(
        each
        for each in entries
        if name == getattr(each, "id", None) or name == getattr(each, "name", None)
    )


def transport(id_, origin, destination, pickup=None, **fields):
    fields = {"service_time": 2, "load": 1} | fields
    return Task(
        id_, destination, pickup=Pickup(origin, **{"service_time": 2} | (pickup or {})), **fields
    )


def shift(tasks, tours, robot_types=None, time_margin=0.3, departure=0.0, **fields):
    """A mission and its plan, with each stop as early as can be.

    In a tour, "+a" is the pickup of the task "a", and "c:40" is 40 s at the charger "c".
    """
    site = mission(tasks, robot_types or [rover(battery=2000)], **{"shift": math.inf} | fields)
    instance = prepare(site, time_margin)
    problem, numbers = instance.problem, {task.id: n for n, task in enumerate(site.all_tasks)}
    vehicle, timed = problem.vehicles[0], []
    for tour in tours:
        stops = []
        for word in tour.split():
            name, _, seconds = word.lstrip("+").partition(":")
            if seconds:
                number = [charger.id for charger in site.chargers].index(name)
                kind, release, seconds = "charge", 0, float(seconds)
            elif name == "reload":
                kind, number, release, seconds = "reload", NOWHERE, 0, vehicle.reload_time
            else:
                kind, number = "pickup" if word[0] == "+" else "task", numbers[name]
                work = site.all_tasks[number].pickup if word[0] == "+" else site.all_tasks[number]
                release, seconds = work.release, work.service_time
            so_far = Tour(0, departure, (*stops, TourStop(kind, number, 0, 0)))
            start = max(release, problem.drive(so_far).arrivals[-1])
            stops.append(TourStop(kind, number, start, start + seconds))
        timed.append(Tour(0, departure, tuple(stops)))
        departure += 1e-6  # robots are numbered in the order in which they leave
    return site, assemble(instance, Solution(tuple(timed)))


def assert_flawless(simulation):
    report = simulation.run(until=simulation.world.time + 3000)
    assert report.success, report.summary
    assert (simulation.world.collisions, simulation.world.contacts) == (0, 0)
    for robot in report.robots:
        body = simulation.world.robots[robot.name]
        assert (robot.state, robot.loads) == ("parked", ())
        assert body.least_battery > body.type.battery * body.type.battery_reserve
    return report
