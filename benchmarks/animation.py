"""Make the README's animation: a true simulated run of a made-up warehouse at its busiest.

python -m benchmarks.animation docs/images/mission.gif
"""

import argparse
import math
from pathlib import Path

import numpy as np

from fleet_design import Flow, Grid, Mission, RobotType, design
from fleet_design.model.site import FREE, OCCUPIED
from fleet_design.report.animation import write_animation
from fleet_design.simulation import Simulation
from fleet_design.simulation.run import verdict

_WIDTH, _HEIGHT, _CELL = 48, 29, 0.1  # metres
_RACK_ROWS, _RACK_BLOCKS = (7.5, 12, 16.5, 21), ((9, 22), (26, 39))
_SHIFT = 420.0
_SHOWN = 60.0, 180.0  # seconds of the shift
_STEPS_PER_FRAME = 5


def warehouse() -> Mission:
    """Carts bring goods from docks in the west to the racks, and runners take them east."""
    cells = np.full((round(_HEIGHT / _CELL), round(_WIDTH / _CELL)), OCCUPIED, np.int8)
    cells[2:-2, 2:-2] = FREE
    faces = []
    for y in _RACK_ROWS:
        for left, right in _RACK_BLOCKS:
            rows = slice(round((y - 0.5) / _CELL), round((y + 0.5) / _CELL))
            cells[rows, round(left / _CELL) : round(right / _CELL)] = OCCUPIED
            faces += [(left + 3, y + 1.2), (right - 3, y - 1.2)]
    handling = {"per_hour": 36, "within": 150, "pickup_time": 4, "service_time": 4}
    flows = []
    for number, face in enumerate(faces):
        door = 4.5 + 4 * (number * 5 % 6)
        inbound = {"id": f"in{number}", "start": 6 * number, "requirements": "pallet"}
        outbound = {"id": f"out{number}", "start": 6 * (number * 7 % 16), "requirements": "tote"}
        flows.append(Flow((2, door), face, **inbound, **handling))
        flows.append(Flow(face, (_WIDTH - 2, door), **outbound, **handling))
    common = {"battery": 3600, "capacity": 1, "stop_time": 2}
    return Mission(
        depot=(_WIDTH / 2, 2.5),
        budget=math.inf,
        shift=_SHIFT,
        map=Grid(cells, _CELL, (0, 0)),
        flows=tuple(flows),
        robot_types=(
            RobotType("cart", cost=30, speed=1.0, radius=0.4, capabilities="pallet", **common),
            RobotType("runner", cost=20, speed=1.3, radius=0.3, capabilities="tote", **common),
        ),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    output = parser.parse_args().output

    mission = warehouse()
    plan = design(mission, iterations=2000, threads=1, time_margin=0.6)
    simulation, history = Simulation(mission, plan), []
    simulation.run(until=_SHOWN[0])
    while simulation.world.time < _SHOWN[1]:
        history.append(simulation.manager.status())
        for _ in range(_STEPS_PER_FRAME):
            simulation.step()
    simulation.run(until=3 * _SHIFT)
    run = verdict(simulation, plan)
    write_animation(mission, plan, history, output, most_frames=len(history))
    print(f"{plan.fleet}: {run.status.summary}; {'; '.join(run.faults) or 'a clean run'}")


if __name__ == "__main__":
    main()
