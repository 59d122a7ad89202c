"""Seeded problems that mix every feature, yet are small enough to solve exactly."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path
from scipy.spatial.distance import cdist

from fleet_design.solvers.problem import COST_SLACK, NOWHERE, Floats, Problem, VehicleType, Windows
from fleet_design.solvers.trips import TripProblem, TripVehicle, single_trips

SIDE = 40.0
DEPOTS = 3


def small_problem(
    seed: int, *, real_costs: bool = False, task_count: int | None = None
) -> TripProblem:
    """`small_routing_problem`, as the solvers of single trips take it."""
    return single_trips(small_routing_problem(seed, real_costs=real_costs, task_count=task_count))


def small_routing_problem(
    seed: int, *, real_costs: bool = False, task_count: int | None = None
) -> Problem:
    """5 to 10 tasks and 2 to 4 types. Each seed draws its own mix of time windows, service times,
    rewards, tasks at one place, depots, `max_count`, free types, and one-way and missing edges.
    `real_costs` adds owned robots and operating costs to the same problem."""
    rng = np.random.default_rng(seed)
    count = int(rng.integers(5, 11)) if task_count is None else task_count

    def sometimes(values: Floats, otherwise: float) -> Floats:
        """In half of the problems, most tasks get their value."""
        return np.where((rng.random() < 0.5) & (rng.random(count) < 0.7), values, otherwise)

    places = rng.uniform(0, SIDE, (count + DEPOTS, 2))
    if count and rng.random() < 0.25:
        places[rng.integers(count, size=2)] = places[0]
    grounds = [_lengths(places, rng) for _ in range(2)]
    skill_needed = rng.integers(3, size=count)
    release = sometimes(rng.uniform(0, 50, count), 0.0)
    budget = float(rng.integers(15, 61))
    costs_rng = np.random.default_rng([seed, 1]) if real_costs else None
    reward = sometimes(rng.integers(1, 11, count) / rng.choice([1, 4]), 1.0)
    deadline = sometimes(release + rng.uniform(5, 60, count), math.inf)
    service_time = sometimes(rng.uniform(0, 8, count), 0.0)
    none = np.zeros(count)
    return Problem(
        reward=reward,
        load=none,
        drops=Windows(
            place=np.arange(count), release=release, deadline=deadline, service_time=service_time
        ),
        pickups=Windows(
            place=np.full(count, NOWHERE), release=none, deadline=none, service_time=none
        ),
        is_pad=np.arange(count + DEPOTS) >= count,
        charger_place=np.zeros(0, np.intp),
        charger_slots=np.zeros(0),
        charger_cost=np.zeros(0),
        vehicles=tuple(
            _vehicle(grounds, skill_needed, budget, rng, costs_rng)
            for _ in range(rng.integers(2, 5))
        ),
        budget=budget,
    )


def knapsack_problem(
    weights: Sequence[float], profits: Sequence[int], capacity: float
) -> TripProblem:
    """The paper's reduction from 0/1 knapsack. Each item is a place one second from the depot
    with `profit` tasks, and a type that costs `weight` and alone can serve them."""
    item = np.repeat(np.arange(len(weights)), profits)
    lengths = np.where(item[:, None] == item, 0.0, 2.0)
    ones = np.ones(len(item))
    vehicles = tuple(
        TripVehicle(
            lengths=lengths,
            pace=1.0,
            stop_time=0.0,
            outbound=ones,
            inbound=ones,
            capable=item == index,
            battery=2.0,
            cost=float(weight),
            max_count=min(len(item), int(capacity // weight)),
        )
        for index, weight in enumerate(weights)
    )
    return TripProblem(
        reward=ones,
        release=np.zeros(len(item)),
        deadline=np.full(len(item), math.inf),
        service_time=np.zeros(len(item)),
        vehicles=vehicles,
        budget=float(capacity),
    )


def _lengths(places: Floats, rng: np.random.Generator) -> Floats:
    """Straight lines; or shortest ways over lanes, some one-way; or the bare lanes, so that some
    legs are impossible and a detour through a task can be the quicker way."""
    lengths: Floats = cdist(places, places)
    site = rng.choice(["plane", "lanes", "bare lanes"])
    if site == "plane":
        return lengths
    lengths *= rng.uniform(1, 1.8, lengths.shape)
    lengths[rng.random(lengths.shape) < (0.6 if site == "lanes" else 0.25)] = math.inf
    np.fill_diagonal(lengths, 0)
    if site == "lanes":
        lengths = shortest_path(csgraph_from_dense(lengths, null_value=math.inf))
    return lengths


def _vehicle(
    grounds: list[Floats],
    skill_needed: np.ndarray,
    budget: float,
    rng: np.random.Generator,
    costs_rng: np.random.Generator | None,
) -> VehicleType:
    count = len(skill_needed)
    ground = grounds[rng.integers(len(grounds))]
    start, end = count + rng.integers(DEPOTS, size=2) * (rng.random() < 0.5)
    pace = 1 / float(rng.choice([1, 1.5, 2]))
    stop_time = float(rng.choice([0, 0, 1.5]))
    skills = rng.permutation(3)[: rng.integers(1, 4)]
    battery = math.inf if rng.random() < 0.05 else float(rng.uniform(35, 110))
    cost = 0.0 if rng.random() < 0.03 else float(rng.integers(4, 15) + 4 * len(skills))
    limit = int(rng.integers(1, 3)) if rng.random() < 0.4 else count
    owned, operating_cost = 0, 0.0
    if costs_rng:
        owned = min(limit, int(costs_rng.choice([0, 0, 1, 2])))
        operating_cost = float(costs_rng.choice([0, 0.05, 0.2]))
    affordable = owned + int((budget + COST_SLACK) / cost) if cost else count
    return VehicleType(
        lengths=ground,
        metres=ground,
        pace=pace,
        stop_time=stop_time,
        climb_time=0.0,
        start=int(start),
        end=int(end),
        depot=int(start),
        chargers=np.zeros(0, bool),
        capable=np.isin(skill_needed, skills),
        battery=battery,
        cost=cost,
        max_count=min(count, limit, affordable),
        owned=owned,
        operating_cost=operating_cost,
    )
