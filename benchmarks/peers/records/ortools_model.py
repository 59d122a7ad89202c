"""OR-Tools routing: a fixed cost for each vehicle, and guided local search."""

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.records.clock import Deadline
from benchmarks.peers.records.network import DEPOT, HORIZON, Network
from benchmarks.peers.records.routes import Route
from fleet_design.planning import Instance

# Its own limit is on the wall clock, so it only backs up the one that is tested at each solution.
_MOST_STRETCH = 50


def solve(instance: Instance, seconds: float, seed: int) -> list[Route]:
    """It has no seed."""
    network = Network(instance.problem)
    fleet = [index for index, kind in enumerate(network.kinds) for _ in range(kind.count)]
    nodes = pywrapcp.RoutingIndexManager(len(network.travel), len(fleet), DEPOT)
    routing = pywrapcp.RoutingModel(nodes)
    _add_rules(network, fleet, nodes, routing)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = _first_solution(network)
    parameters.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    parameters.time_limit.FromMilliseconds(round(1000 * seconds * _MOST_STRETCH))
    routing.CloseModelWithParameters(parameters)

    def stop_if_due() -> None:
        if deadline():
            routing.CancelSearch()

    routing.AddAtSolutionCallback(stop_if_due)
    deadline = Deadline(seconds)
    solution = routing.SolveWithParameters(parameters)
    routes = []
    for robot, kind in enumerate(fleet if solution else ()):
        visited, index = [], routing.Start(robot)
        while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            visited.append(nodes.IndexToNode(index))
        if visited:
            routes.append(network.route(kind, visited))
    return routes


def _first_solution(network: Network) -> int:
    """The best in pilots of these two and savings."""
    strategies = routing_enums_pb2.FirstSolutionStrategy
    if network.has_windows and not network.has_pickups:
        return strategies.LOCAL_CHEAPEST_INSERTION
    return strategies.PARALLEL_CHEAPEST_INSERTION


def _add_rules(
    network: Network,
    fleet: list[int],
    nodes: pywrapcp.RoutingIndexManager,
    routing: pywrapcp.RoutingModel,
) -> None:
    """Matrices, not callbacks, so that the search never has to call Python for a number."""
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(network.travel.tolist()))
    for robot, kind in enumerate(fleet):
        routing.SetFixedCostOfVehicle(network.kinds[kind].price, robot)

    loads = network.loads
    changes = [0, *(-load for load in loads), *loads] if network.has_pickups else [0, *loads]
    capacities = [network.kinds[kind].capacity for kind in fleet]
    routing.AddDimensionWithVehicleCapacity(
        routing.RegisterUnaryTransitVector(changes), 0, capacities, True, "load"
    )
    if not (network.has_windows or network.has_pickups):
        return

    times = network.travel + np.array(network.services)[:, None]
    transit = routing.RegisterTransitMatrix(times.tolist())
    routing.AddDimension(transit, HORIZON, network.closes[DEPOT], False, "time")
    clock, solver = routing.GetDimensionOrDie("time"), routing.solver()
    for node in range(1, len(times)):
        clock.CumulVar(nodes.NodeToIndex(node)).SetRange(network.opens[node], network.closes[node])
    for task in range(network.task_count if network.has_pickups else 0):
        pickup, drop = map(nodes.NodeToIndex, (network.pickup(task), network.drop(task)))
        routing.AddPickupAndDelivery(pickup, drop)
        solver.Add(routing.VehicleVar(pickup) == routing.VehicleVar(drop))
        solver.Add(clock.CumulVar(pickup) <= clock.CumulVar(drop))
