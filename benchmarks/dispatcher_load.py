"""The share of a core that the dispatcher takes for robots on Nav2, in real time.

    PYTHONPATH=test python -m benchmarks.dispatcher_load [ROBOTS ...]

The robots are the tests' stand-ins, which send feedback at Nav2's 100 Hz and transforms at 40 Hz.
"""

import argparse
import cmath
import math
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
import rclpy
from nav2_server import Nav2Server

from execution_support import planned, rover
from fleet_design import Task, save_mission, save_plan
from fleet_design.travel import deploy
from ros_support import Domain, wait_for

_STEP = 0.05  # seconds
_WATCHED = 20.0


def share_of_a_core(count: int, folder: Path) -> float:
    ends = [cmath.rect(60, math.tau * number / count) for number in range(count)]
    tours = [[Task(f"t{number}", (end.real, end.imag))] for number, end in enumerate(ends)]
    mission, plan = planned(tours, [rover()], budget=count)
    files = {"mission": folder / "mission.yaml", "plan": folder / "plan.json"}
    save_mission(mission, files["mission"])
    save_plan(plan, files["plan"])
    with Domain(folder) as ros:
        for name, spot in deploy(mission, plan).spots.items():
            node = rclpy.create_node("bt_navigator", namespace=name, context=ros.context)
            server = Nav2Server(node, at=tuple(spot.start))
            node.create_timer(_STEP, lambda server=server: server.step(_STEP))
            ros.executor.add_node(node)
        settings = {"ground.driver": "nav2", "auto_execute": True, "journal": "", "report": ""}
        dispatcher = ros.start("fleet_design.ros.dispatcher", **files, **settings)
        wait_for(lambda: "Executing" in dispatcher.output, "the mission to start")
        process = psutil.Process(dispatcher.popen.pid)
        process.cpu_percent()
        time.sleep(_WATCHED)
        return process.cpu_percent() / 100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("robots", type=int, nargs="*", default=[1, 2, 3, 10])
    for count in parser.parse_args().robots:
        with TemporaryDirectory() as folder:
            share = share_of_a_core(count, Path(folder))
        print(f"{count} robots: {share:.1%} of a core, {share / count:.1%} for each")


if __name__ == "__main__":
    main()
