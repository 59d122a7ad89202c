"""Traffic on crowded floors: what --verify promises, whether anything deadlocks, and how fast.

python -m benchmarks.floor verify MISSION... [--checkers FOLDER]
python -m benchmarks.floor trouble [--runs 100] [--robots 12]
python -m benchmarks.floor speed MISSION [--plan PLAN]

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
from fleet_design import design, load_mission, load_plan, save_plan
from fleet_design.analysis.verification import verified_design
from fleet_design.simulation import Breakdown, Rehearsal
from fleet_design.simulation.files import save_run, save_trace
from fleet_design.simulation.run import play, simulate, verdict

HALT = 60.0  # seconds


def troubled_run(seed: int, kind: str, robots: int, tasks_each: int = 4) -> list[str]:
    """What went wrong, lateness apart, with one robot at half speed or halted for a minute."""
    mission = random_mission(seed, kind, robots, tasks_each)
    plan = design(mission, iterations=500, threads=1, seed=seed, time_margin=0.5)
    rng = np.random.default_rng(seed)
    name, start = plan.robots[rng.integers(len(plan.robots))].name, rng.uniform(5, 25 * tasks_each)
    troubles = [Breakdown(start, name, speed_factor=0.5)]
    if seed % 2:
        troubles = [Breakdown(start, name, speed_factor=0.0), Breakdown(start + HALT, name)]
    rehearsal = Rehearsal(mission, plan, troubles)
    play(rehearsal, plan)
    run = verdict(rehearsal, plan)
    wrong = [fault for fault in run.faults if not fault.startswith("late or missed")]
    wrong += [f"{task.id} is {task.state}" for task in run.missed if task.state != "late"]
    return wrong + [
        f"{robot.name} is not home"
        for robot in run.status.robots
        if math.dist(robot.position, (*rehearsal.control.robots[robot.name].parking, 0)) > 0.5
    ]


def trouble(options: argparse.Namespace) -> None:
    failed = 0
    for seed in range(options.first, options.first + options.runs):
        kind = (KINDS[0], *KINDS)[seed // 2 % 5]  # rooms are the hardest, so twice as often
        wrong = troubled_run(seed, kind, options.robots)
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
        judged = _judged(path, mission, plan, options.checkers) if options.checkers else ""
        rows.append([path.stem, served, robots, verified.runs, seconds, judged])
        print(*rows[-1], flush=True)
    header = "Mission", "Tasks (unverified)", "Robots (unverified)", "Runs", "Seconds (CPU)", ""
    print(markdown_table(header, rows))


def speed(options: argparse.Namespace) -> None:
    """In CPU time. The first step, which routes every robot, counts as a new plan."""
    mission = load_mission(options.mission)
    plan = load_plan(options.plan) if options.plan else design(mission, time_margin=0.25)
    started, steps, plans = time.process_time(), [], [0.0]
    rehearsal = Rehearsal(mission, plan)
    control_step = rehearsal.control.step

    def timed_step(now: float) -> None:
        before, everywhere = time.thread_time(), time.process_time()
        control_step(now)
        steps.append(time.thread_time() - before)
        if new_plan := rehearsal.control.assignment.new_plan:
            new_plan.result()
            plans.append(time.process_time() - everywhere)

    rehearsal.control.step = timed_step
    play(rehearsal, plan)
    factor = rehearsal.world.time / (time.process_time() - started)
    mean, (rare, worst) = 1e3 * np.mean(steps[1:]), 1e3 * np.percentile(steps[1:], [99, 100])
    print(f"{len(plan.robots)} robots at {factor:.0f} times real time")
    print(f"control step: {mean:.1f} ms on average, {rare:.0f} for 99%, {worst:.0f} at most")
    print(f"first routes: {steps[0]:.2f} s; {len(plans) - 1} new plans, {max(plans):.2f} s at most")


def _judged(path: Path, mission, plan, checkers: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("plan.json", "run.json", "trace.csv")]
        save_plan(plan, files[0])
        run = simulate(mission, load_plan(files[0]))
        save_run(run, files[1])
        save_trace(run.recording, files[2])
        commands = ("check_plan.py", files[0]), ("check_run.py", *files)
        results = [
            subprocess.run(
                [sys.executable, checkers / script, path, *rest], capture_output=True, text=True
            )
            for script, *rest in commands
        ]
    return "; ".join((result.stdout + result.stderr).strip() for result in results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    parsers = {each: commands.add_parser(each.__name__) for each in (verify, trouble, speed)}
    parsers[verify].add_argument("missions", nargs="+", type=Path)
    parsers[verify].add_argument("--checkers", type=Path)
    for name, default in ("--runs", 100), ("--robots", 12), ("--first", 0):
        parsers[trouble].add_argument(name, type=int, default=default)
    parsers[speed].add_argument("mission", type=Path)
    parsers[speed].add_argument("--plan", type=Path)
    for command, each in parsers.items():
        each.set_defaults(command=command)
    logging.disable(logging.WARNING)
    options = parser.parse_args()
    options.command(options)


if __name__ == "__main__":
    main()
