"""Traffic on crowded floors: what --verify promises, and whether anything deadlocks.

python -m benchmarks.floor verify MISSION... [--checkers FOLDER]
python -m benchmarks.floor trouble [--runs 100] [--robots 12] [--checkers FOLDER]

FOLDER holds outside checkers, check_plan.py and check_run.py, that then judge the files too.
"""

import argparse
import logging
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.floors import KINDS, random_mission
from benchmarks.tables import markdown_table
from fleet_design import design, load_mission, save_mission, save_plan
from fleet_design.analysis.verification import verified_design
from fleet_design.simulation import Breakdown, Simulation
from fleet_design.simulation.files import save_run, save_trace
from fleet_design.simulation.recording import Recorder
from fleet_design.simulation.run import Run, play, simulate, verdict

HALT = 60.0  # seconds


def troubled_run(
    seed: int, kind: str, robots: int, tasks_each: int = 4, checkers: Path | None = None
) -> list[str]:
    """What went wrong, lateness apart, with one robot at half speed or halted for a minute."""
    mission = random_mission(seed, kind, robots, tasks_each)
    plan = design(mission, iterations=500, threads=1, seed=seed, time_margin=0.5)
    rng = np.random.default_rng(seed)
    name, start = plan.robots[rng.integers(len(plan.robots))].name, rng.uniform(5, 25 * tasks_each)
    troubles = [Breakdown(start, name, speed_factor=0.5)]
    if seed % 2:
        troubles = [Breakdown(start, name, speed_factor=0.0), Breakdown(start + HALT, name)]
    simulation, recorder = Simulation(mission, plan, troubles), Recorder()
    play(simulation, plan, recorder)
    run = verdict(simulation, plan, recorder.finish(simulation))
    faults = list(run.faults)
    if checkers:
        with tempfile.TemporaryDirectory() as folder:
            save_mission(mission, path := Path(folder, "mission.json"))
            faults += _judged(checkers, path, run, "check_run.py")
    wrong = [fault for fault in faults if not fault.startswith(("late or missed", "clean run"))]
    wrong += [f"{task.id} is {task.state}" for task in run.missed if task.state != "late"]
    return wrong + [
        f"{robot.name} is not home"
        for robot in run.status.robots
        if math.dist(robot.position, (*simulation.manager.robots[robot.name].parking, 0)) > 0.5
    ]


def trouble(options: argparse.Namespace) -> None:
    failed = 0
    for seed in range(options.first, options.first + options.runs):
        kind = (KINDS[0], *KINDS)[seed // 2 % 5]  # rooms are the hardest, so twice as often
        wrong = troubled_run(seed, kind, options.robots, checkers=options.checkers)
        failed += bool(wrong)
        print(f"{seed} {kind}: {'; '.join(wrong) or 'all home, nothing touched'}", flush=True)
    print(f"{options.runs - failed} of {options.runs} runs held")


def verify(options: argparse.Namespace) -> None:
    rows = []
    for path in options.missions:
        mission, started, cpu = load_mission(path), time.monotonic(), time.process_time()
        verified = verified_design(
            mission, lambda strict, margin: design(strict, time_margin=margin), on_round=print
        )
        seconds = f"{time.monotonic() - started:.0f} ({time.process_time() - cpu:.0f})"
        plan, first = verified.plan, verified.unverified
        served, robots = (
            f"{plan.served} ({first.served})",
            f"{len(plan.robots)} ({len(first.robots)})",
        )
        judged = ""
        if options.checkers:
            scripts = ["check_plan.py"] * (not mission.graph) + [
                "check_run.py"
            ]  # it reads no layout
            judged = "; ".join(_judged(options.checkers, path, simulate(mission, plan), *scripts))
        rows.append([path.stem, served, robots, verified.runs, seconds, judged])
        print(*rows[-1], flush=True)
    header = "Mission", "Tasks (unverified)", "Robots (unverified)", "Runs", "Seconds (CPU)", ""
    print(markdown_table(header, rows))


def _judged(checkers: Path, mission: Path, run: Run, *scripts: str) -> list[str]:
    """What the outside checkers say of a run's files, line by line."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("plan.json", "run.json", "trace.csv")]
        save_plan(run.plan, files[0])
        save_run(run, files[1])
        save_trace(load_mission(mission), run.recording, files[2])
        arguments = {"check_plan.py": files[:1], "check_run.py": files}
        results = [
            subprocess.run(
                [sys.executable, checkers / script, mission, *arguments[script]],
                capture_output=True,
                text=True,
            )
            for script in scripts
        ]
    return [line for each in results for line in (each.stdout + each.stderr).splitlines()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    parsers = {each: commands.add_parser(each.__name__) for each in (verify, trouble)}
    parsers[verify].add_argument("missions", nargs="+", type=Path)
    for name, default in ("--runs", 100), ("--robots", 12), ("--first", 0):
        parsers[trouble].add_argument(name, type=int, default=default)
    for command, each in parsers.items():
        each.add_argument("--checkers", type=Path)
        each.set_defaults(command=command)
    logging.disable(logging.WARNING)
    options = parser.parse_args()
    options.command(options)


if __name__ == "__main__":
    main()
