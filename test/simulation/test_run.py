import csv
import json
import os
import signal
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from fleet_design import InputError, design, save_mission, save_plan, simulate
from fleet_design.cli import main
from fleet_design.model import Pickup, Task
from fleet_design.simulation import Simulation
from fleet_design.simulation.files import save_trace
from fleet_design.simulation.run import verdict
from layout_support import FORK, twin_lanes
from support import mission, robot_type

TUG = robot_type("tug", radius=0.3, battery=200)
CARRY = Task("box", (6, 0), deadline=40, service_time=1, pickup=Pickup((0, 5), service_time=1))
ASKED = mission([CARRY], [TUG])
# Inertia and turning make a robot late for a deadline that full speed only just meets.
HASTY = mission([replace(CARRY, deadline=14)], [TUG])


def plan_of(asked):
    return design(asked, iterations=50, threads=1)


def test_a_clean_run_is_recorded_from_depot_to_depot():
    shares = []
    run = simulate(ASKED, plan_of(ASKED), on_progress=shares.append)
    assert (run.is_clean, run.on_time, run.faults) == (True, 1, ())
    (task,), recording = run.status.tasks, run.recording
    assert 5 < task.actual_pickup < task.actual_start
    assert recording.poses[[0, -1], 0, :2] == pytest.approx(0, abs=0.3)
    assert recording.times[-1] == pytest.approx(run.status.elapsed, abs=0.11)
    assert recording.levels[-1, 0] == pytest.approx(run.lowest_levels["tug_1"])
    assert (shares[0], shares[-1]) == (0, 1)


def test_a_late_task_is_named():
    run = simulate(HASTY, plan_of(HASTY))
    assert (run.is_clean, run.on_time, run.faults) == (False, 0, ("late or missed: box",))


@pytest.mark.parametrize(("seconds_under", "low"), [(0.0, ()), (0.05, ("tug_1",))])
def test_any_dip_under_the_reserve_is_a_fault(seconds_under, low):
    asked = mission([CARRY], [replace(TUG, battery_reserve=0.1)])
    simulation = Simulation(asked, plan := plan_of(asked))
    simulation.world.robots["tug_1"].least_battery = 20 - seconds_under
    assert verdict(simulation, plan).under_reserve == low


def test_a_task_that_the_plan_never_promised_is_no_fault():
    asked = replace(ASKED, tasks=(CARRY, Task("far", (500, 0))))
    assert simulate(asked, plan_of(asked)).is_clean


def test_a_plan_of_another_mission_is_refused():
    with pytest.raises(InputError, match="plan: "):
        simulate(mission([(1, 0)], [TUG]), plan_of(ASKED))


@pytest.mark.parametrize("how", ["cancel", "Ctrl-C"])
def test_a_run_that_is_stopped_is_kept(how):
    cancel = threading.Event()

    def stop(share):
        if share > 0.3:
            cancel.set() if how == "cancel" else os.kill(os.getpid(), signal.SIGINT)

    run = simulate(ASKED, plan_of(ASKED), cancel=cancel, on_progress=stop)
    assert (run.status.state, run.is_clean) == ("cancelled", False)
    assert 5 < run.recording.times[-1] < 15
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def simulated(asked):
        save_mission(asked, "mission.json")
        save_plan(plan_of(asked), "plan.json")
        outputs = ["--output", "run.json", "--trace", "trace.csv"]
        return main(["simulate", "mission.json", "plan.json", *outputs])

    return simulated


def test_the_command_writes_its_files_and_tells_by_its_status(files, tmp_path):
    assert files(HASTY) == 1
    assert files(ASKED) == 0
    report = json.loads((tmp_path / "run.json").read_text())
    assert (report["clean"], report["tasks"][0]["robot"]) == (True, "tug_1")
    rows = list(csv.DictReader((tmp_path / "trace.csv").read_text().splitlines()))
    assert [row["time"] for row in rows[:3]] == ["0.0", "0.2", "0.4"]
    assert list(rows[0]) == ["time", "robot", "x", "y", "z"]


def test_the_outside_checker_finds_the_run_clean(files, shared):
    files(ASKED)
    arguments = "mission.json", "plan.json", "run.json", "trace.csv"
    command = [sys.executable, shared / "benchmarks/check_run.py", *arguments]
    assert subprocess.check_output(command, text=True) == "clean run\n"


def test_a_trace_of_version_3_has_the_heading_and_the_level(tmp_path):
    lanes = replace(twin_lanes(), levels={"e0": 'hall, "A"'})
    given = mission([(4, 1.6)], [FORK], graph=lanes)
    save_trace(given, simulate(given).recording, tmp_path / "trace.csv")
    header, *rows = csv.reader((tmp_path / "trace.csv").read_text().splitlines())
    assert header == ["time", "robot", "x", "y", "z", "yaw", "level"]
    assert {row[-1] for row in rows} == {'hall, "A"'}
    assert max(abs(float(row[-2])) for row in rows) == pytest.approx(3.14, abs=0.01)
