"""RoutingBlocks, through its authors' own solver for partial charging.

That is the package `evrptw` in the `examples` of its source, which must be on PYTHONPATH.
"""

import io
import json
import random
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from evrptw import alns
from evrptw.instance import create_cpp_instance, parse_evrptw_instance
from evrptw.parameters import ALNSParams
from routingblocks import adptw

from benchmarks.peers.records.clock import on_processor_time
from benchmarks.peers.records.network import Network
from benchmarks.peers.records.routes import Route, Stop
from fleet_design.planning import Instance

# Its shipped settings are for five minutes. In ten seconds they would not get past the random
# starts, let alone the 250 steps before it first tries a robot less.
SHORT_RUN = {
    "num_starting_solutions": 1,
    "vehicle_decrease_period_length": 0,
    "min_removed_customer_percentage": 0.05,
    "max_removed_customer_percentage": 0.15,
}


def solve(instance: Instance, seconds: float, seed: int) -> list[Route]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "instance.txt")
        path.write_text(_in_schneiders_format(instance))
        data = parse_evrptw_instance(path)
    data.parameters.fleet_size = Network(instance.problem).kinds[0].count  # not one for each task
    shipped = json.loads(Path(alns.__file__).with_name("config.json").read_text())
    params = replace(ALNSParams(**shipped), **SHORT_RUN)
    evaluation = adptw.Evaluation(data.parameters.battery_capacity_time, data.parameters.capacity)
    random.seed(seed)
    search = alns.ALNS(evaluation, data, create_cpp_instance(data), params, seed)
    with on_processor_time(alns), redirect_stdout(io.StringIO()):
        solution = search.run(seconds, sys.maxsize, sys.maxsize)
    routes = [
        [_stop(node.vertex_strid) for node in route if not node.vertex.is_depot]
        for route in solution
    ]
    return [Route(0, stops) for stops in routes if any(kind == "task" for kind, _ in stops)]


def _stop(name: str) -> Stop:
    return "task" if name.startswith("C") else "charge", int(name[1:])


def _in_schneiders_format(instance: Instance) -> str:
    mission, vehicle = instance.mission, instance.problem.vehicles[0]
    always = 0, 0, mission.shift, 0
    rows = [["name", "type", "x", "y", "load", "release", "deadline", "service"]]
    rows.append(["D0", "d", *mission.start_of(mission.robot_types[0]), *always])
    for number, charger in enumerate(mission.chargers):
        rows.append([f"S{number}", "f", *charger.position, *always])
    for number, task in enumerate(mission.all_tasks):
        times = task.release, min(task.deadline, mission.shift), task.service_time
        rows.append([f"C{number}", "c", *task.position, task.load, *times])
    # Its parser multiplies distances by `v`. The battery is in seconds of travel.
    constants = {"Q": vehicle.battery, "C": vehicle.capacity, "g": vehicle.charge_pace}
    constants |= {"r": vehicle.pace, "v": vehicle.pace}
    rows += [[], *([key, f"/{value}/"] for key, value in constants.items())]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
