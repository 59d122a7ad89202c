"""The optimum of a tiny shift by trying every plan. It shares no reasoning with the search.

Only plans that could not win, even with instant charging and no queue, go without a timetable.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from benchmarks.shifts.routes import Route, routes
from benchmarks.shifts.timetables import Program
from fleet_design.solvers.problem import Problem, Score, Tour

Duty = tuple[int, frozenset[int]]  # a type of robot, and its tasks
_TOLERANCE = 1e-5  # well above that of the linear programs


def compare(one: Score, other: Score) -> int:
    """-1 if the first ranks better, 1 if the other does, and 0 if they are level."""
    for mine, theirs in zip(one.rank, other.rank, strict=True):
        if abs(mine - theirs) > _TOLERANCE:
            return -1 if mine < theirs else 1
    return 0


def brute_force(problem: Problem) -> tuple[Tour, ...]:
    options: dict[Duty, list[Route]] = defaultdict(list)
    for vehicle in range(len(problem.vehicles)):
        for route in sorted(routes(problem, vehicle)):
            options[vehicle, frozenset(route.tour.tasks)].append(route)
    ideals = {
        duty: Route(*map(min, zip(*(each[:4] for each in found), strict=True)), _bare(found[0]))
        for duty, found in options.items()
    }
    best: tuple[Tour, ...] = ()
    score = problem.score(best)

    @cache
    def alone(route: Route) -> Route | None:
        """The route with what it takes at least, once its charging is timed."""
        if (tours := Program(problem, [route], math.inf).best({})) is None:
            return None
        found = problem.score(tours)
        if problem.prefers_early:
            return route._replace(home=found.finish)
        vehicle = problem.vehicles[route.tour.vehicle]
        more = vehicle.operating_cost * (found.duration - route.duration)
        return route._replace(duration=found.duration, cost=route.cost + more)

    def could_win(plan: Sequence[Route]) -> bool:
        hope = _hope(problem, plan)
        return hope.cost <= problem.budget + 1e-9 and compare(hope, score) < 0

    def choose(chosen: list[Route], duties: list[Duty]) -> None:
        nonlocal best, score
        if not duties:
            for tours in _timed(problem, chosen):
                if compare(problem.score(tours), score) < 0:
                    best, score = tours, problem.score(tours)
            return
        rest = [ideals[duty] for duty in duties[1:]]
        for route in options[duties[0]]:
            is_hopeful = could_win([*chosen, route, *rest])
            if is_hopeful and (timed := alone(route)) and could_win([*chosen, timed, *rest]):
                choose([*chosen, timed], duties[1:])

    plans = _shares(problem, frozenset(range(problem.task_count)), list(options))
    for duties in sorted(plans, key=lambda each: _hope(problem, [ideals[d] for d in each]).rank):
        if duties and could_win([ideals[duty] for duty in duties]):
            choose([], duties)
    return best


def _bare(route: Route) -> Tour:
    return route.tour._replace(stops=tuple(c for c in route.tour.stops if c.kind == "task"))


def _shares(problem: Problem, tasks: frozenset[int], duties: list[Duty]) -> Iterator[list[Duty]]:
    """Every way to share out tasks: the first is either left out or in one of the duties."""
    if not tasks:
        yield []
        return
    yield from _shares(problem, tasks - {min(tasks)}, duties)
    for vehicle, some in duties:
        if min(tasks) in some and some <= tasks:
            for others in _shares(problem, tasks - some, duties):
                if sum(each == vehicle for each, _ in others) < problem.vehicles[vehicle].max_count:
                    yield [(vehicle, some), *others]


def _visitors(plan: Sequence[Route]) -> Counter[int]:
    chargers = ({c.number for c in route.tour.stops if c.kind == "charge"} for route in plan)
    return Counter(charger for each in chargers for charger in each)


def _purchase(problem: Problem, plan: Sequence[Route]) -> float:
    fleet = Counter(route.tour.vehicle for route in plan)
    return sum(problem.vehicles[index].purchase_cost(count) for index, count in fleet.items())


def _hope(problem: Problem, plan: Sequence[Route]) -> Score:
    slots = sum(problem.charger_cost[charger] for charger in _visitors(plan))
    return Score(
        sum(problem.reward[task] for route in plan for task in route.tour.tasks),
        _purchase(problem, plan) + slots + sum(route.cost for route in plan),
        sum(route.duration for route in plan),
        max((route.home for route in plan), default=0.0) * problem.prefers_early,
    )


def _timed(problem: Problem, plan: Sequence[Route]) -> Iterator[tuple[Tour, ...]]:
    """The best timetable for each number of slots that might be bought."""
    visitors = _visitors(plan)
    choices = []
    for charger, robots in visitors.items():
        most = int(min(robots, problem.charger_slots[charger]))
        choices.append(range(1, most + 1) if problem.charger_cost[charger] else [most] * (most > 0))
    driving = sum(problem.vehicles[each.tour.vehicle].distance_cost * each.metres for each in plan)
    for counts in product(*choices):
        slots = dict(zip(visitors, counts, strict=True))
        bought = sum(problem.charger_cost[charger] * count for charger, count in slots.items())
        money = problem.budget - _purchase(problem, plan) - bought - driving
        if money >= -1e-9 and (tours := Program(problem, plan, max(money, 0.0)).best(slots)):
            yield tours
