"""PyVRP: its `minimise_fleet` and then a search on that fleet; for mixed fleets, fixed costs."""

import warnings

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks

from benchmarks.peers.records.clock import Deadline
from benchmarks.peers.records.network import DEPOT, Network
from benchmarks.peers.records.routes import Route
from fleet_design.planning import Instance

FLEET_SHARE = 0.7  # of the time: robots rank first, and its distances settle quickly
# Its penalties start at half the most, and its own most keeps a short run from overloading a
# robot on the way to another mix. For one type, pilots found nothing better than its own.
MIXED_PENALTIES = pyvrp.PenaltyParams(max_penalty=200)


def solve(instance: Instance, seconds: float, seed: int) -> list[Route]:
    network = Network(instance.problem)
    data, kept = _data(network), _LastFeasible()
    params = pyvrp.SolveParams(
        ils=pyvrp.IteratedLocalSearchParams(callbacks=kept),
        penalty=MIXED_PENALTIES if len(network.kinds) > 1 else pyvrp.PenaltyParams(),
    )
    deadline, start = Deadline(seconds), None
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
        if data.num_vehicle_types == 1:
            enough = Deadline(FLEET_SHARE * seconds)
            # With shipments it knows no lower bound, and would go on to a fleet of none.
            pyvrp.minimise_fleet(data, lambda _: enough() or len(kept.routes) == 1, seed, params)
            if kept.routes:
                fleet = data.vehicle_type(0).replace(num_available=len(kept.routes))
                data = data.replace(vehicle_types=[fleet])
                start = pyvrp.Solution(data, kept.routes)
        pyvrp.solve(data, deadline, seed, False, False, params, start)
    return [
        network.route(
            route.vehicle_type(),
            [
                network.pickup(stop.idx) if stop.is_pickup() else network.drop(stop.idx)
                for stop in route
                if not stop.is_depot()
            ],
        )
        for route in kept.routes
    ]


class _LastFeasible(IteratedLocalSearchCallbacks):
    """`minimise_fleet` gives only a number, so the tours that proved it are kept here."""

    def __init__(self) -> None:
        self.routes: list[pyvrp.Route] = []

    def on_end(self, result: pyvrp.Result) -> None:
        if result.is_feasible():
            self.routes = result.best.routes()


def _data(network: Network) -> pyvrp.ProblemData:
    def times(node: int) -> tuple[int, int, int]:
        return network.opens[node], network.closes[node], network.services[node]

    clients, shipments = [], []
    for task, load in enumerate(network.loads):
        drop, pickup = network.drop(task), network.pickup(task)
        if network.has_pickups:
            shipments.append(pyvrp.Shipment(pickup, drop, *times(pickup), *times(drop), [load]))
        else:
            opens, closes, service = times(drop)
            limits = {"tw_early": opens, "tw_late": closes} if network.has_windows else {}
            clients.append(pyvrp.Client(drop, [load], service_duration=service, **limits))
    shift = {"tw_late": network.closes[DEPOT]} if network.has_windows else {}
    is_mixed = len(network.kinds) > 1
    types = [
        pyvrp.VehicleType(kind.count, [kind.capacity], fixed_cost=kind.price * is_mixed, **shift)
        for kind in network.kinds
    ]
    locations = [pyvrp.Location(0, 0) for _ in network.travel]  # it needs positions only to draw
    matrices = [network.travel]
    return pyvrp.ProblemData(
        locations, clients, [pyvrp.Depot(DEPOT)], types, matrices, matrices, shipments=shipments
    )
