"""Planning the open tasks again, over the robots that are already deployed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.execution.following.remainder import Remainder
from fleet_design.execution.forecast import Outlook, follow, is_late, lacks_battery
from fleet_design.execution.legs import Distances
from fleet_design.execution.outlook import Snapshot
from fleet_design.execution.stops import PendingStop
from fleet_design.model import Task
from fleet_design.solvers import Problem, Search, Tour, solve
from fleet_design.solvers.problem import Floats, Windows

_MARGIN_SHARES = (1.0, 0.75, 0.5, 0.25)
_ABOARD = 10.0  # times the highest reward, for a load that is on board
# The rounds of a new plan, each for the tasks that those before have left: the seconds by which
# such a task may start after its deadline, and the iterations. With one iteration the solver only
# inserts, so the other tours stay as they are. A late task gets a deadline, or it would be put off.
_ROUNDS = ((-8.0, 1), (0.0, 1), (0.0, 300), (120.0, 1), (math.inf, 300), (math.inf, 1))


class Itinerary(NamedTuple):
    """One robot's stops, after any that it is committed to."""

    departure: float
    stops: tuple[PendingStop, ...]


class Replanner:
    """It keeps the travel times between the places, so a new plan costs little but the search."""

    def __init__(
        self, distances: Distances, slots: Mapping[str, int], time_margin: float, time_limit: float
    ) -> None:
        self._distances, self._slots = distances, slots
        self._time_margin, self._time_limit = time_margin, time_limit

    def replan(
        self, tasks: tuple[Task, ...], wanted: Mapping[Task, str | None], robots: Sequence[Snapshot]
    ) -> dict[str, Itinerary]:
        """A tour for each robot. `wanted` names the robot of each task that no other may have.

        Loads on board come first. As many tasks as possible are served in time, and then the others
        late, where that harms neither a deadline nor a battery. Tours change only for the better.
        """
        tours = [Itinerary(robot.departure or 0.0, robot.stops) for robot in robots]
        worth, flaws = _judge(robots, tours)
        if wanted and robots and (flaws or sum(map(_task_count, tours)) < len(wanted)):
            found = self._search(tasks, wanted, robots, tours)
            if _judge(robots, found)[0] > worth:
                tours = found
        return {r.name: _with_delays(r, tour) for r, tour in zip(robots, tours, strict=True)}

    def _search(
        self,
        tasks: tuple[Task, ...],
        wanted: Mapping[Task, str | None],
        robots: Sequence[Snapshot],
        present: Sequence[Itinerary],
    ) -> list[Itinerary]:
        stretches = list(map(self._stretch, robots, present))
        remainder = Remainder(self._distances, tasks, wanted, robots, stretches, self._slots)
        problem, is_aboard = remainder.problem, remainder.is_aboard
        problem = replace(
            problem, reward=np.where(is_aboard, _ABOARD * problem.reward.max(), problem.reward)
        )
        tours = []
        for index, (robot, tour) in enumerate(zip(robots, present, strict=True)):
            forecasts = list(
                follow(_outlook(robot, tour)._replace(drag=stretches[index]), tour.stops)
            )
            tours.append(remainder.tour(index, tour.stops, forecasts))
        tours = [tour for tour in tours if tour.tasks]
        # A task that is only just in time stays so, and is not moved for the sake of a buffer.
        least = np.full(problem.task_count, -math.inf)
        for kind, number, start, _ in (stop for tour in tours for stop in tour.stops):
            if kind == "task" and start <= problem.drops.deadline[number]:
                least[number] = min(0.0, start + 1.0 - problem.drops.deadline[number])
        delays, is_left = np.zeros(problem.task_count), np.ones(problem.task_count, bool)
        for delay, iterations in _ROUNDS:
            delays[is_left] = np.maximum(delay, least[is_left])
            tours = self._solve(_delayed(problem, delays, is_aboard), tours, iterations)
            is_left[:] = True
            is_left[[task for tour in tours for task in tour.tasks]] = False
            if not is_left.any():
                break
        found = {t.vehicle: Itinerary(t.departure, tuple(remainder.stops(t))) for t in tours}
        return [found.get(index, Itinerary(0.0, ())) for index in range(len(robots))]

    def _solve(self, problem: Problem, initial: Sequence[Tour], iterations: int) -> list[Tour]:
        seconds = self._time_limit if iterations > 1 and self._time_limit < math.inf else None
        search = Search(time_limit=seconds, iterations=iterations, initial=tuple(initial))
        return list(solve(problem, search).tours)

    def _stretch(self, robot: Snapshot, tour: Itinerary) -> float:
        """Of its travel times: the plan's margin, or what is left of it on its present tour."""
        outlook = _outlook(robot, tour)
        for share in _MARGIN_SHARES:
            stretch = max(outlook.drag, robot.pace * (1 + share * self._time_margin))
            slow = outlook._replace(drag=stretch)
            forecasts = zip(tour.stops, follow(slow, tour.stops), strict=False)
            is_timely = not any(
                stop.in_time and is_late(stop, forecast) for stop, forecast in forecasts
            )
            if is_timely and not lacks_battery(slow, tour.stops):
                return stretch
        return outlook.drag


def _delayed(problem: Problem, delays: Floats, is_aboard: NDArray[np.bool_]) -> Problem:
    """With the deadlines moved. The late tasks together are worth less than any other."""
    is_late, least = delays > 0, problem.reward.min()
    now = min(each.ready for each in problem.vehicles)

    def moved(windows: Windows) -> Windows:
        due = np.where(is_late, np.maximum(windows.deadline, now), windows.deadline)
        return replace(windows, deadline=np.maximum(due + delays, windows.release))

    share = np.where(is_late & ~is_aboard, least / (least + problem.reward[is_late].sum()), 1.0)
    return replace(
        problem,
        reward=share * problem.reward,
        drops=moved(problem.drops),
        pickups=moved(problem.pickups),
        shift=problem.shift + max(0.0, delays.max()),
        # Or one robot would get all the tasks that have no deadline left.
        prefers_early=problem.prefers_early or bool(np.isinf(delays).any()),
    )


def _judge(robots: Sequence[Snapshot], tours: Sequence[Itinerary]) -> tuple[tuple[float, ...], int]:
    """What the tours are worth by the forecast, and how many of them are flawed."""
    flat = delivered = flaws = 0
    reward = 0.0
    for robot, tour in zip(robots, tours, strict=True):
        outlook = _outlook(robot, tour)
        flat += bool(_task_count(tour)) and lacks_battery(outlook, tour.stops)
        for stop, forecast in zip(tour.stops, follow(outlook, tour.stops), strict=False):
            flaws += is_late(stop, forecast)
            if stop.task and stop.kind == "task":
                delivered += stop.task in robot.aboard
                reward += max(stop.task.reward, 1e-6) * (1 if is_late(stop, forecast) else 2)
    return (-flat, delivered, round(reward, 9)), flaws + flat


def _with_delays(robot: Snapshot, tour: Itinerary) -> Itinerary:
    """With the delays marked that this plan accepts, so that they do not call for the next."""
    forecasts = zip(tour.stops, follow(_outlook(robot, tour), tour.stops), strict=False)
    stops = (
        replace(stop, in_time=not stop.in_time) if stop.in_time == is_late(stop, forecast) else stop
        for stop, forecast in forecasts
    )
    return tour._replace(stops=tuple(stops))


def _outlook(robot: Snapshot, tour: Itinerary) -> Outlook:
    return robot.outlook._replace(time=max(robot.outlook.time, tour.departure))


def _task_count(tour: Itinerary) -> int:
    return sum(stop.kind == "task" for stop in tour.stops)
