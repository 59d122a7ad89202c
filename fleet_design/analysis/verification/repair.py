"""Small changes to tours that a run showed to be late. The rest of the run then stays alike."""

import math
from collections.abc import Container, Iterable, Iterator, Sequence

from scipy.spatial import KDTree

from fleet_design.model import Plan
from fleet_design.planning import Instance, Problem, Tour
from fleet_design.simulation.run import Run
from fleet_design.vehicle import vehicle_of

_BUFFER = 4.0  # seconds before its deadline, for each start that a change delays
_SLOWER, _LOST = 1.15, 3.0  # a leg that was not driven takes this factor and these seconds more
_CHANGEOVER = 4.0  # seconds between two robots at one place
_UNCHANGED = 1.0  # seconds


def is_repairable(plan: Plan) -> bool:
    """Whether its tasks can move between tours one by one: no pickups, reloads or charges."""
    return all(stop.kind == "task" for robot in plan.robots for stop in robot.stops)


def retimed(problem: Problem, tours: Sequence[Tour], less: Container[int] = ()) -> list[Tour]:
    """The tours less some tasks. Those that only serve tasks then do so as early as they can."""
    shortened = []
    for tour in tours:
        stops = [s for s in tour.stops if s.kind in ("reload", "charge") or s.number not in less]
        tour = tour._replace(stops=tuple(stops))
        is_plain = len(tour.tasks) == len(stops)
        shortened.append(_with_tasks(problem, tour, tour.tasks) if is_plain else tour)
    return [tour for tour in shortened if tour.tasks]


def _with_tasks(problem: Problem, tour: Tour, tasks: Iterable[int]) -> Tour:
    return problem.timed(tour.vehicle, tasks, tour.departure)


def repaired(instance: Instance, tours: Sequence[Tour], run: Run) -> list[Tour]:
    """Tasks move from the late tours to where the run left room, or to another robot if the
    budget has one. What fits nowhere is left out."""
    problem = instance.problem
    numbers = {task.id: number for number, task in enumerate(instance.mission.all_tasks)}
    if not is_repairable(run.plan):
        return retimed(problem, tours, {numbers[task.id] for task in run.missed})
    starts = {numbers[t.id]: t.actual_start for t in run.status.tasks if t.actual_start is not None}
    # As they were driven: the fleet manager may have moved tasks.
    promised = sorted(
        (t for tour in tours for t in tour.tasks if t in starts), key=starts.__getitem__
    )
    servers = {numbers[task.id]: task.robot for task in run.status.tasks}
    tours = [
        _with_tasks(problem, tour, (task for task in promised if servers[task] == robot.name))
        for tour, robot in zip(tours, run.plan.robots, strict=True)
    ]
    hindsight = _Hindsight(instance, problem, tours, starts)
    for index in range(len(tours)):
        while hindsight.lateness(tours[index]) > 0:
            _relieve(hindsight, tours, index)
    return [tour for tour in tours if tour.tasks]


class _Hindsight:
    """Times tours by what their legs took in a run, and by who stood where in it."""

    def __init__(
        self, instance: Instance, problem: Problem, tours: Sequence[Tour], starts: dict[int, float]
    ) -> None:
        self.problem, self.starts = problem, starts
        mission = instance.mission
        apart = 2 * max(vehicle_of(each).footprint.reach for each in mission.robot_types)
        places = KDTree([task.position for task in mission.all_tasks])
        self._neighbours = places.query_ball_tree(places, apart)
        self._legs: dict[tuple[int, int | None, int], float] = {}
        for tour in tours:
            for before, task in zip((None, *tour.tasks), tour.tasks, strict=False):
                seconds = starts[task] - (tour.departure if before is None else self._end(before))
                if (
                    starts[task] < problem.drops.release[task] + _UNCHANGED
                ):  # it may have come earlier
                    seconds = min(seconds, self._leg(tour.vehicle, before, task))
                self._legs[tour.vehicle, before, task] = max(0.0, seconds)

    def timed(self, tour: Tour) -> dict[int, float]:
        clock, starts = tour.departure, {}
        for before, task in zip((None, *tour.tasks), tour.tasks, strict=False):
            clock += self._leg(tour.vehicle, before, task)
            clock = max(clock, float(self.problem.drops.release[task]))
            service = float(self.problem.drops.service_time[task])
            if abs(clock - self.starts[task]) > _UNCHANGED:
                others = (n for n in self._neighbours[task] if n not in tour.tasks)
                for start, other in sorted((self.starts[n], n) for n in others if n in self.starts):
                    if start < clock + service + _CHANGEOVER:
                        clock = max(clock, self._end(other) + _CHANGEOVER)
            starts[task], clock = clock, clock + service
        return starts

    def delays(self, tour: Tour) -> dict[int, float]:
        """The seconds by which each late start is. One that has changed must leave a buffer."""
        delays, deadline = {}, self.problem.drops.deadline
        for task, start in self.timed(tour).items():
            was = self.starts[task]
            is_proven = start <= was + 1e-6 and was <= deadline[task]
            if not is_proven and (delay := start + _BUFFER - deadline[task]) > 0:
                delays[task] = delay
        return delays

    def lateness(self, tour: Tour) -> float:
        cannot_drive = bool(tour.tasks and not self.problem.can_drive(tour))
        return sum(self.delays(tour).values()) + cannot_drive

    def _end(self, task: int) -> float:
        return float(self.starts[task] + self.problem.drops.service_time[task])

    def _leg(self, kind: int, before: int | None, task: int) -> float:
        if (seconds := self._legs.get((kind, before, task))) is not None:
            return seconds
        vehicle, places = self.problem.vehicles[kind], self.problem.drops.place
        origin = vehicle.start if before is None else places[before]
        return _SLOWER * self.problem.time_to_stop(vehicle, origin, places[task]) + _LOST


def _relieve(hindsight: _Hindsight, tours: list[Tour], index: int) -> None:
    """Take one task out of a late tour: one that fits elsewhere if that helps as much."""
    problem, tour = hindsight.problem, tours[index]
    lateness, best = hindsight.lateness(tour), None
    # It goes if nothing else helps, even where the tasks after it then look later than before.
    culprit = next(iter(hindsight.delays(tour)), tour.tasks[-1])
    for task in reversed(tour.tasks):  # the later the change, the more of the run stays
        rest = _with_tasks(problem, tour, (other for other in tour.tasks if other != task))
        left = hindsight.lateness(rest)
        if left >= lateness and task != culprit:
            continue
        changed = [*tours[:index], rest, *tours[index + 1 :]]
        placed = min(_placements(hindsight, changed, task, tour), default=None)
        loss = 0.0 if placed else problem.reward[task]
        rank = left >= lateness, left > 0, loss, left, placed and placed[0]
        if best is None or rank < best[0]:
            best = rank, rest, placed
    assert best is not None
    _, tours[index], placed = best
    if placed:
        _, other, longer = placed
        tours[other : other + 1] = [longer]


def _placements(
    hindsight: _Hindsight, tours: Sequence[Tour], task: int, pattern: Tour
) -> Iterator[tuple[float, int, Tour]]:
    """Each tour that is on time with the task, after its index and how much the task upsets it."""
    problem = hindsight.problem
    idle = [pattern._replace(vehicle=kind, stops=()) for kind in range(len(problem.vehicles))]
    for index, tour in enumerate([*tours, *idle]):
        if not problem.vehicles[tour.vehicle].capable[task]:
            continue
        before, index = hindsight.timed(tour), min(index, len(tours))
        ends = [0.0, *(start + problem.drops.service_time[each] for each, start in before.items())]
        for place in range(len(tour.tasks) + 1):
            if ends[place] > problem.drops.deadline[task]:
                break
            longer = _with_tasks(problem, tour, (*tour.tasks[:place], task, *tour.tasks[place:]))
            if not problem.can_drive(longer) or hindsight.lateness(longer):
                continue
            fleet = [each for each in (*tours[:index], longer, *tours[index + 1 :]) if each.tasks]
            if problem.is_feasible(fleet):
                after = hindsight.timed(longer)
                upset = sum(abs(after[each] - start) for each, start in before.items())
                upset += max(0.0, after[task] - max(ends[place], problem.drops.release[task]))
                yield upset + (0.0 if tour.tasks else math.inf), index, longer
