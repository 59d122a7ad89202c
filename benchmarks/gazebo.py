"""Run a mission in Gazebo with the programs of `make test-robots`, and keep its true poses.

    PYTHONPATH=test test/robots/peers/isolated python -m benchmarks.gazebo FOLDER [MISSION [PLAN]]

Writes the world, report.json, and trace.csv in the form of `fleet-design simulate`.
"""

import argparse
import time
from pathlib import Path

import numpy as np

from fleet_design.examples import DEMO_MISSION
from gazebo_support import run_in_gazebo
from robots_support import least_gap, least_room
from ros_support import Domain

_LONGEST_RUN = 7200  # seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("mission", nargs="?", default=DEMO_MISSION)
    parser.add_argument("plan", nargs="?", default="")
    args = parser.parse_args()
    folder, began = args.folder.absolute(), time.monotonic()
    folder.mkdir(parents=True, exist_ok=True)
    with Domain(folder) as ros:
        mission, plan, report, tracks, _ = run_in_gazebo(
            ros, args.mission, args.plan, folder, _LONGEST_RUN
        )

    print(f"{len(tracks)} robots: {report['summary']}; {report['replans']} new plans")
    print(f"{report['elapsed']:.0f} simulated seconds in {time.monotonic() - began:.0f} s")
    served = [t for t in report["tasks"] if None not in (t["actual_start"], t["planned_start"])]
    delays = [task["actual_start"] - task["planned_start"] for task in served] or [0.0]
    print(f"behind the plan at a task: median {np.median(delays):.1f} s, most {max(delays):.1f} s")
    if len(tracks) > 1:
        print(f"least gap between two robots: {least_gap(mission, plan, tracks):.3f} m")
    if mission.map:
        print(f"least room from an obstacle: {least_room(mission, plan, tracks):.3f} m")


if __name__ == "__main__":
    main()
