"""Seeded runs that between them use all compiled code. They are short, as the interpreter is slow.

When a test reports code that never ran, add a run that needs it.
"""

import math
from dataclasses import replace
from functools import partial
from unittest import mock

import numpy as np

from benchmarks.missions import experiment_mission, site_mission
from benchmarks.small import small_problem
from fleet_design.model import Charger, Pickup, Task, Zone
from fleet_design.planning import design, prepare
from fleet_design.solvers import Search, solve, solver_named
from fleet_design.solvers.bound.reach import reach_of
from fleet_design.solvers.bound.walks import Walks
from fleet_design.solvers.trips import single_trips
from fleet_design.traffic import Observation, StopRequest, Traffic
from fleet_design.travel import deploy
from layout_support import FORK, twin_lanes
from support import grid, mission, robot_type

ROOMS = grid(
    """
    ............
    ..##....#...
    ..##....#...
    ........#...
    .....####...
    .#..........
    .#......##..
    ............
    """
)


def _search(solver, iterations, make_problem):
    return solver_named(solver)(make_problem(), Search(iterations=iterations, seed=1))


def _experiment():
    return single_trips(prepare(experiment_mission(1, 20, 45)).problem)


def _site():
    return single_trips(prepare(site_mission(25, budget=60)).problem)


def _shift(prefer, budget):
    """Transports and loads from the depot, with reloads and chargers whose slots cost money."""
    rng = np.random.default_rng(0)
    points = rng.uniform(-30, 30, (12, 2, 2)).tolist()
    tasks = [
        Task(
            f"t{index}",
            there,
            load=1,
            deadline=300 + 40 * index,
            pickup=Pickup(here, release=40 * index) if index % 3 == 0 else None,
        )
        for index, (here, there) in enumerate(points)
    ]
    types = [
        robot_type("small", battery=150, capacity=2, reload_time=5, charge_time=60),
        robot_type("large", battery=200, capacity=4, charge_time=100, cost=15),
    ]
    chargers = [Charger("west", (-10, 0), cost=1), Charger("east", (10, 0), slots=1)]
    fields = {"shift": 900, "chargers": chargers, "prefer": prefer, "budget": budget}
    return solve(prepare(mission(tasks, types, **fields)).problem, Search(iterations=60, seed=1))


def _long_shift():
    """Enough short windows to be searched in slices, with no battery to mind."""
    rng = np.random.default_rng(0)
    tasks = [
        Task(f"t{index}", point, release=30 * index, deadline=30 * index + 15, load=1)
        for index, point in enumerate(rng.uniform(-20, 20, (50, 2)).tolist())
    ]
    types = [
        robot_type("slow", battery=math.inf),
        robot_type("fast", battery=math.inf, speed=2, cost=12),
    ]
    problem = prepare(mission(tasks, types, shift=1600, budget=30)).problem
    return solve(problem, Search(iterations=150, seed=1))


def _short_tours():
    """Several tours, which swap tails and are recombined even in so short a search."""
    rng = np.random.default_rng(1)
    points = rng.uniform(-30, 30, (9, 2)).tolist()
    tasks = [Task(f"t{index}", point, load=1 + index % 3) for index, point in enumerate(points)]
    types = [
        robot_type(f"size{size}", battery=math.inf, capacity=size, cost=size, distance_cost=1)
        for size in (4, 6)
    ]
    problem = prepare(mission(tasks, types, budget=1000)).problem
    with (
        mock.patch("fleet_design.solvers.shifts.engine.LAP", 10),
        mock.patch("fleet_design.solvers.shifts.polish.COOLING_STEPS", 10),
    ):
        return solve(problem, Search(iterations=100, seed=1))


def _reach():
    problem = small_problem(3, task_count=14)
    reaches = [reach_of(problem, vehicle) for vehicle in problem.vehicles]
    return [[each.earliest.tolist(), each.latest.tolist(), each.work.tolist()] for each in reaches]


def _walks():
    """Directly, as a whole bound takes the interpreter half a minute."""
    rng = np.random.default_rng(0)

    def ticks(low, high, *shape):
        return rng.integers(low, high, (8, *shape), np.intc)

    near = (np.arange(8, dtype=np.intc)[:, None] + ticks(1, 8, 3)) % 8
    windows = ticks(0, 10), ticks(20, 40), ticks(0, 10), ticks(20, 40)
    memory = np.column_stack([near[:, :2], np.full(8, -1, np.intc)])
    walks = Walks(near, np.sort(ticks(1, 5, 3)), ticks(5, 7), *windows, memory)
    return [walks.best(rng.normal(size=8), rng.random(8), 0.01) for _ in range(5)]


def _traffic():
    """Two robots swap the corners of the rooms, each going as far as it is cleared to."""
    corners = (0.5, 0.5), (11.5, 7.5)
    types = [
        robot_type(name, radius=0.2, depot=depot, max_count=1, capabilities={name})
        for name, depot in zip("ab", corners, strict=True)
    ]
    tasks = [
        Task("a", (10.5, 6.5), requirements={"a"}),
        Task("b", (1.5, 0.5), requirements={"b"}),
    ]
    return _driven(mission(tasks, types, map=ROOMS, budget=20))


def _driven(swap):
    plan = design(swap, solver="random", iterations=0)
    fleet = deploy(swap, plan)
    spots = fleet.spots
    traffic = Traffic(swap, fleet)
    places = {name: (*spot.start, 0.0) for name, spot in spots.items()}
    for name, corner in zip(sorted(places), swap.tasks, strict=True):
        traffic.assign(name, [StopRequest(name, (*corner.position, 0.0))])
    history = []
    for now in range(12):
        grants = traffic.update(now, {name: Observation(at) for name, at in places.items()})
        places = {name: each.base[-1] for name, each in grants.items()}
        history.append(places)
    return history


def _forklifts():
    """Two swap the ends of twin lanes, through a zone and round a curve."""
    lanes = twin_lanes(length=8)
    bent = replace(lanes, nodes=lanes.nodes | {"e4": (4, -0.03)})
    zones = [Zone("tunnel", ["e4", "w4"])]
    kinds = [
        replace(FORK, name=bay, depot=lanes.nodes[bay], capabilities={bay})
        for bay in ("east", "west")
    ]
    tasks = [
        Task("east", (0, 1.6), requirements={"east"}),
        Task("west", (8, 0), requirements={"west"}),
    ]
    return _driven(mission(tasks, kinds, graph=bent, zones=zones, parking=["east", "west"]))


def _travel():
    places = [(0.5, 7.5), (6.5, 5.5), (11.5, 7.5), (10.5, 0.5), (4.5, 6.5)]
    instance = prepare(mission(places, map=ROOMS, depot=(0.5, 0.5)))
    return np.asarray(instance.problem.vehicles[0].lengths).tolist()


RUNS = {
    "paper": partial(_search, "paper", 60, _experiment),
    "greedy": partial(_search, "greedy", 10, _experiment),
    "random": partial(_search, "random", 30, _experiment),
    "lns": partial(_search, "lns", 900, _site),
    "lns with real costs": partial(
        _search, "lns", 400, partial(small_problem, 3, real_costs=True, task_count=14)
    ),
    "shifts for the least cost": partial(_shift, "cheap", 60),
    "shifts that end early": partial(_shift, "early", 12),
    "shifts in slices": _long_shift,
    "shifts of short tours": _short_tours,
    "reach": _reach,
    "walks": _walks,
    "travel": _travel,
    "traffic": _traffic,
    "forklifts": _forklifts,
}
