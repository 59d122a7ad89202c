"""VROOM: fixed costs, and solving again with a vehicle less, as its maintainer advises.

It ends when its searches do. So it is started again until the time is spent, with the work in
another order and a fleet near its best.
"""

import random
import time
from datetime import timedelta
from itertools import count
from typing import NamedTuple

import vroom

from benchmarks.peers.records.clock import Deadline
from benchmarks.peers.records.network import DEPOT, Network
from benchmarks.peers.records.routes import Route
from fleet_design.planning import Instance

EXPLORATION = 5  # its highest
_MOST_FIXED_COSTS = 2**31  # it sums costs in 32 bits, and half is left for travel
_PROBE_SECONDS = 0.05  # several turns of the scheduler


class _Found(NamedTuple):
    missed: int
    cost: int
    routes: list[Route]


def solve(instance: Instance, seconds: float, seed: int) -> list[Route]:
    network, rng = Network(instance.problem), random.Random(seed)
    offer = [index for index, kind in enumerate(network.kinds) for _ in range(kind.count)]
    most_price, stretch = _MOST_FIXED_COSTS // len(offer), _wall_seconds_per_processor_second()
    deadline, found, fleet = Deadline(seconds), [], offer
    for attempt in count():
        if found and deadline():
            break
        model = _model(network, fleet, most_price, rng)
        # Its own limit is on the wall clock.
        limit = timedelta(seconds=stretch * max(deadline.left, _PROBE_SECONDS))
        found.append(_read(network, fleet, model.solve(EXPLORATION, 1, limit).to_dict()))
        best = min(found)
        fleet = offer if best.missed else _near(best, len(network.kinds), attempt, rng)
    return best.routes


def _near(best: _Found, kinds: int, attempt: int, rng: random.Random) -> list[int]:
    """A robot less, and as many, in turn. A mixed fleet has one changed for two of any type."""
    fleet = [route.vehicle for route in best.routes]
    if kinds > 1:
        fleet[rng.randrange(len(fleet))] = rng.randrange(kinds)
        return [*fleet, rng.randrange(kinds)]
    return fleet if attempt % 2 else fleet[1:] or fleet


def _model(network: Network, fleet: list[int], most_price: int, rng: random.Random) -> vroom.Input:
    def windows(node: int) -> list[vroom.TimeWindow]:
        window = (network.opens[node], network.closes[node]) if network.has_windows else ()
        return [vroom.TimeWindow(*window)]

    def step(node: int) -> dict[str, object]:
        service = network.services[node]
        return {
            "id": node,
            "location": node,
            "default_service": service,
            "time_windows": windows(node),
        }

    model = vroom.Input()
    model.set_durations_matrix("car", network.travel)
    for number, index in enumerate(fleet):
        kind = network.kinds[index]
        model.add_vehicle(
            vroom.Vehicle(
                number,
                DEPOT,
                DEPOT,
                capacity=[kind.capacity],
                time_window=windows(DEPOT)[0],
                costs=vroom.VehicleCosts(fixed=min(kind.price, most_price)),
            )
        )
    for task in rng.sample(range(network.task_count), network.task_count):
        load, drop = vroom.Amount([network.loads[task]]), step(network.drop(task))
        if network.has_pickups:
            pickup = vroom.ShipmentStep(**step(network.pickup(task)))
            model.add_shipment(pickup, vroom.ShipmentStep(**drop), load)
        else:
            model.add_job(vroom.Job(**drop, delivery=load, pickup=vroom.Amount([0])))
    return model


def _read(network: Network, fleet: list[int], answer: dict) -> _Found:
    routes = [
        network.route(fleet[route["vehicle"]], [step["id"] for step in route["steps"][1:-1]])
        for route in answer["routes"]
    ]
    return _Found(answer["summary"]["unassigned"], answer["summary"]["cost"], routes)


def _wall_seconds_per_processor_second() -> float:
    began, spent = time.perf_counter(), Deadline(_PROBE_SECONDS)
    while not spent():
        pass
    return (time.perf_counter() - began) / _PROBE_SECONDS
