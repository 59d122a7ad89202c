"""A mission in real Gazebo under the real dispatcher, as gazebo.launch.py would start them."""

import csv
import json
import os
import socket
import sys
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fleet_design import Mission, Plan
from fleet_design.gazebo.launching import prepare_launch
from fleet_design.gazebo.programs import find_gazebo
from robots_support import PEERS, SOURCES


class GazeboRun(NamedTuple):
    mission: Mission
    plan: Plan
    report: dict
    tracks: dict  # each robot's true time, x, y and z, from the start of the mission
    yaws: dict  # at the same times


def run_in_gazebo(ros, mission_file, plan_file, folder, timeout):
    assert [name for _, name in socket.if_nameindex()] == ["lo"], f"use {SOURCES / 'isolated'}"
    path = f"{PEERS / 'gazebo' / 'bin'}:{os.environ['PATH']}"
    settings = {"GZ_IP": "127.0.0.1", "GZ_PARTITION": f"test_{ros.id}", "GZ_HOMEDIR": str(folder)}
    os.environ["PATH"] = path
    ros.environment |= settings | {"PATH": path}
    launch = prepare_launch(
        find_gazebo(), mission_file, plan_file, folder, time_margin=0.25, real_time_factor=4
    )
    poses, journal = folder / "poses.csv", folder / "journal.json"
    for earlier in (journal, launch.report_file):
        earlier.unlink(missing_ok=True)

    def start(*command, **parameters):
        given = [word for pair in parameters.items() for word in ("-p", "{}:={}".format(*pair))]
        return ros.run(sys.executable, *command, "--ros-args", *given)

    def start_ours(module, **parameters):
        files = "--ros-args", "--params-file", launch.parameters_file
        return start("-m", f"fleet_design.ros.{module}", *files, **parameters)

    gazebo = ros.run(*(word for word in launch.gazebo_command if word != "-r"))  # paused
    relay = SOURCES / "bridge.py", PEERS / "relay"
    bridge = start(*relay, config_file=launch.folder.bridge, lockstep=True, trace=poses)
    start_ours("gazebo_equipment")
    dispatcher = start_ours("dispatcher", auto_execute=True, exit_when_done=True, journal=journal)
    dispatcher.popen.wait(timeout)
    bridge.stop()
    assert launch.report_file.exists(), "\n".join(p.output for p in (dispatcher, bridge, gazebo))
    report = json.loads(launch.report_file.read_text())
    tracks = _tracks(poses, json.loads(journal.read_text())["started_at"])
    rows = [
        f"{at:.3f},{name},{','.join(map(str, pose))}\n"
        for name, track in tracks.items()
        for at, *pose in track
    ]
    (folder / "trace.csv").write_text("".join(["time,robot,x,y,z,yaw\n", *rows]))
    places, yaws = (
        {name: track[:, part] for name, track in tracks.items()} for part in (slice(4), 4)
    )
    return GazeboRun(launch.mission, launch.plan, report, places, yaws)


def _tracks(file, start):
    moments = defaultdict(dict)
    with file.open() as lines:
        for row in csv.DictReader(lines):
            moments[float(row["time"]) - start][row["robot"]] = [
                float(row[axis]) for axis in (*"xyz", "yaw")
            ]
    robots = max(moments.values(), key=len)
    whole = sorted(time for time, at in moments.items() if time > -0.1 and len(at) == len(robots))
    return {name: np.array([(time, *moments[time][name]) for time in whole]) for name in robots}
