"""Time `fleet-design sweep` with its defaults, and set each point beside a long run."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.missions import experiment_mission
from benchmarks.tables import markdown_table
from fleet_design.formats import load_mission, save_mission
from fleet_design.planning import design


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sweep", description=__doc__)
    parser.add_argument("mission", type=Path, nargs="?", help="default: experiment 3, 100 tasks")
    parser.add_argument("--budgets", default="20:200:20", help="default: %(default)s")
    parser.add_argument("--seconds", type=float, default=10, help="of each long run (default: 10)")
    args = parser.parse_args()
    mission = load_mission(args.mission) if args.mission else experiment_mission(3, 100, 120)

    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "mission.json"), Path(folder, "sweep.json")
        save_mission(mission, source)
        command = [sys.executable, "-m", "fleet_design.cli", "sweep", str(source)]
        command += ["--budgets", args.budgets, "--output", str(output)]
        began = time.monotonic()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, timeout=3600)
        seconds = time.monotonic() - began
        points = json.loads(output.read_text())["points"]

    swept = [point["served"] for point in points]
    missions = (replace(mission, budget=point["budget"]) for point in points)
    alone = [design(each, time_limit=args.seconds).served for each in missions]
    header = ["Budget", *(f"{point['budget']:g}" for point in points)]
    print(markdown_table(header, [["Sweep", *swept], [f"{args.seconds:g} s run", *alone]]))
    behind = max(0, *(long - short for long, short in zip(alone, swept, strict=True)))
    print(f"\nThe sweep took {seconds:.1f} s in all, and is at most {behind} tasks behind.")


if __name__ == "__main__":
    main()
