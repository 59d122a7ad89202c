"""How far the bound lies above the best known reward, and what it costs to work out."""

import argparse
import csv
import time
from pathlib import Path
from statistics import mean

from benchmarks.missions import site_mission
from benchmarks.tables import markdown_table
from fleet_design.formats import load_mission
from fleet_design.model import Mission
from fleet_design.planning import default_seconds, prepare
from fleet_design.solvers.bound import Allowance, least_fleet, reward_bound


def timed_bound(mission: Mission, reached: float = 0.0) -> tuple[float, float]:
    """The bound as a default `design` finds it, and the processor seconds of all the bounds."""
    problem = prepare(mission).problem
    allowance, began = Allowance(default_seconds(problem)), time.thread_time()
    bound = reward_bound(problem, reached, allowance.part(0.9))
    least_fleet(problem, reached, problem.budget, allowance)
    return bound, time.thread_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.bound", description=__doc__)
    parser.add_argument(
        "tables",
        type=Path,
        nargs="*",
        metavar="TABLE.csv",
        help="with the columns mission and best_known, beside a folder of the same name",
    )
    for table in parser.parse_args().tables:
        rows, gaps = [], []
        for entry in csv.DictReader(table.read_text().splitlines()):
            mission = load_mission(table.with_suffix("") / f"{entry['mission']}.json")
            best = float(entry["best_known"])
            bound, seconds = timed_bound(mission, best)
            gaps.append((bound - best) / bound)
            rows.append(
                [entry["mission"], f"{best:g}", f"{bound:g}", f"{gaps[-1]:.1%}", f"{seconds:.2f}"]
            )
        rows.append(["Mean", "", "", f"{mean(gaps):.1%}", ""])
        print(markdown_table(["Mission", "Best known", "Bound", "Gap", "Seconds"], rows), "\n")
    print(f"5,000 tasks and 8 types take {timed_bound(site_mission(5000))[1]:.2f} s.")


if __name__ == "__main__":
    main()
