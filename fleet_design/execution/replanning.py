"""Planning the open tasks again, over the robots that are already deployed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fleet_design.drivers.kinematics import Position
from fleet_design.execution.forecast import HOMEWARD, RESERVE
from fleet_design.execution.ways import Visit, Wayfinder
from fleet_design.model import Mission, Point, Task
from fleet_design.planning import Instance, prepare
from fleet_design.solvers import Problem, Search, Tour, Vehicle, solver_named

_MARGIN_SHARES = (1.0, 0.75, 0.5, 0.25, 0.0)
_ITERATIONS_PER_TASK = 100  # so that a small problem need not use up the time limit


@dataclass(frozen=True, kw_only=True)
class Deployed:
    """A working robot at the moment of replanning. Times count from the start of the mission."""

    name: str
    wayfinder: Wayfinder
    position: Position  # where its new tour begins
    free_at: float
    flat_at: float  # when its battery will be empty
    pace: float = 1.0  # how many times longer it takes than its catalogue says, at its best
    drag: float = 1.0  # and all in all
    tasks: tuple[str, ...] = ()  # of its present tour, in order
    barred: frozenset[Task] = frozenset()  # that it has tried, and cannot get to


class Replanner:
    """It keeps the travel times between the tasks, so a new plan costs little but the search."""

    def __init__(self, mission: Mission, time_margin: float, time_limit: float) -> None:
        self._mission, self._time_margin, self._time_limit = mission, time_margin, time_limit
        self._instance: Instance | None = None

    def prepare(self, tasks: tuple[Task, ...]) -> Instance:
        """Work out the travel times of all these tasks, unless that is done."""
        if self._instance is None or self._instance.mission.tasks != tasks:
            self._instance = prepare(replace(self._mission, tasks=tasks))
        return self._instance

    def replan(
        self, tasks: tuple[Task, ...], wanted: set[str], robots: Sequence[Deployed], now: float
    ) -> dict[str, list[Visit]]:
        """New visits, ending at home, for each robot from whose position there is a way on.

        As many `wanted` tasks as possible are served in time, and then the others late, where that
        harms neither a deadline nor a battery. If the present tours serve them all, they stay.
        """
        if not robots:
            return {}
        instance = self.prepare(tasks)
        is_wanted = np.array([task.id in wanted for task in tasks], dtype=bool)
        starters = [
            _Starter(instance, robot, start, is_wanted, now)
            for robot in robots
            if (start := robot.wayfinder.way_on(robot.position))
        ]
        base = instance.problem
        problem = replace(
            base,
            # Even a task without reward has been promised.
            reward=np.maximum(base.reward, 1e-6 * base.reward.max(initial=1.0)),
            release=np.maximum(0, base.release - now),
            deadline=base.deadline - now,
        )
        vehicles = [starter.vehicle_for(problem, self._time_margin) for starter in starters]
        problem = replace(problem, vehicles=tuple(vehicles), budget=0.0)
        present = [Tour(index, each.tour) for index, each in enumerate(starters) if each.tour]
        tours = self._solve(problem, present, is_wanted, 2 / 3)

        is_late = is_wanted.copy()
        is_late[[task for tour in tours for task in tour.tasks]] = False
        if np.isfinite(problem.deadline[is_late]).any():
            # All the late tasks together are worth less than any one that is in time.
            worth = problem.reward[is_wanted].min() / (1 + problem.reward[is_late].sum())
            problem = replace(
                problem,
                reward=np.where(is_late, worth * problem.reward, problem.reward),
                deadline=np.where(is_late, np.inf, problem.deadline),
            )
            tours = self._solve(problem, tours, is_wanted, 1 / 3)

        orders = {tour.vehicle: tour.tasks for tour in tours}
        return {
            starter.name: visits
            for index, starter in enumerate(starters)
            if (visits := starter.visits(orders.get(index, ()), is_late))
        }

    def _solve(
        self, problem: Problem, initial: list[Tour], is_wanted: np.ndarray, share: float
    ) -> list[Tour]:
        count = int(is_wanted.sum())
        is_complete = sum(len(tour.tasks) for tour in initial) == count
        if not problem.vehicles or (is_complete and problem.is_feasible(initial)):
            return initial
        search = Search(
            time_limit=share * self._time_limit if self._time_limit < math.inf else None,
            iterations=_ITERATIONS_PER_TASK * count,
            initial=tuple(initial),
        )
        return list(solver_named("lns")(problem, search).tours)


class _Starter:
    """One deployed robot as a vehicle of its own, that costs nothing and starts where it is."""

    def __init__(
        self,
        instance: Instance,
        robot: Deployed,
        start: list[Point],
        wanted: np.ndarray,
        now: float,
    ) -> None:
        wayfinder, tasks = robot.wayfinder, instance.mission.tasks
        kind = instance.mission.robot_types.index(wayfinder.type)
        self.name = robot.name
        self._robot, self._start, self._tasks, self._now = robot, start, tasks, now
        self._base = instance.problem.vehicles[kind]
        self._points = instance.movers[kind].serving_points
        allowed = np.array([task not in robot.barred for task in tasks], dtype=bool)
        self._capable = self._base.capable & wanted & allowed
        indices = {task.id: index for index, task in enumerate(tasks)}
        self.tour = tuple(indices[id_] for id_ in robot.tasks if self._capable[indices[id_]])

        origin, home = np.array(start[-1:]), np.array([wayfinder.end_depot])
        lengths = wayfinder.router.lengths(origin, np.vstack([self._points, home]))[0]
        self._can_get_home = math.isfinite(lengths[-1])
        speed, altitude = wayfinder.type.speed, wayfinder.berth.altitude
        climb = abs(altitude - robot.position[2]) / wayfinder.climb_speed
        self._outbound = (math.dist(start[0], start[-1]) + lengths[:-1]) / speed + climb
        # The plan's way home ends at the depot, with the catalogue's landing if it has one.
        parking = math.dist(wayfinder.end_depot, wayfinder.berth.end) / speed
        landing = altitude / wayfinder.climb_speed - wayfinder.type.climb_time
        self._inbound = self._base.inbound + parking + landing

    def vehicle_for(self, problem: Problem, time_margin: float) -> Vehicle:
        """With the whole margin, unless it has used some up and its tour holds with the rest."""
        vehicles = [self._vehicle(1 + share * time_margin) for share in _MARGIN_SHARES]
        for vehicle in vehicles if self.tour else ():
            if replace(problem, vehicles=(vehicle,)).can_drive(Tour(0, self.tour)):
                return vehicle
        return vehicles[0]

    def visits(self, order: Sequence[int], is_late: np.ndarray) -> list[Visit]:
        if not order and not self._can_get_home:
            return []
        wayfinder, start, visits = self._robot.wayfinder, self._start, []
        for index in order:
            x, y = self._points[index].tolist()
            visit = wayfinder.new_visit(start, self._tasks[index], (x, y))
            visits.append(replace(visit, in_time=not is_late[index]))
            start = [(x, y)]
        return [*visits, wayfinder.new_visit(start, None, wayfinder.end_depot)]

    def _vehicle(self, stretch: float) -> Vehicle:
        robot, base = self._robot, self._base
        stretch = max(stretch * robot.pace, robot.drag)
        return replace(
            base,
            pace=base.pace * stretch,
            outbound=robot.free_at - self._now + self._outbound * stretch + base.stop_time,
            inbound=self._inbound * max(stretch, robot.drag * HOMEWARD),
            capable=self._capable,
            battery=max(0.0, robot.flat_at - self._now - RESERVE),
            cost=0.0,
            max_count=1,
            owned=0,
            operating_cost=0.0,
        )
