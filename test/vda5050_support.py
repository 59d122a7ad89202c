"""A real broker, virtual AGVs of vda-5050-lib, and a witness to all that passes between us."""

import getpass
import hashlib
import json
import os
import socket
import subprocess
import sys
from collections import defaultdict
from contextlib import ExitStack, suppress
from datetime import datetime
from functools import cache
from itertools import pairwise

import numpy as np
from jsonschema import Draft202012Validator
from paho.mqtt import client as mqtt

from robots_support import PATIENCE, PEERS, SOURCES, wait_for

SCHEMA_HASHES = {  # SHA-256 of json_schemas/*.schema in VDA5050/VDA5050, at the tag 2.1.0
    "order": "18fedf85ecf7bc22baf7da71b74d08d699d65b8c6a5f0ccde8bc8d84e1406796",
    "instantActions": "79b9d71ce31f5bce167d470e0e12a83c28f28f20580148b4dae28cedeb78a355",
}
PALLET = {"stationType": "floor", "loadType": "EPAL", "duration": 1}  # and a second to prepare


@cache
def schema(topic):
    text = (PEERS / f"schemas/vda5050/validation/schemas/{topic}.json").read_bytes()
    assert hashlib.sha256(text).hexdigest() == SCHEMA_HASHES[topic]
    return Draft202012Validator(json.loads(text))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Floor(ExitStack):
    """Its broker takes anybody at `url`, and `more` may configure another listener."""

    def __init__(self, folder, more=""):
        super().__init__()
        self.folder, self.port = folder, free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.messages = []  # of serial number, topic and content
        self._logs = {}
        (folder / "mosquitto.conf").write_text(
            f"user {getpass.getuser()}\nper_listener_settings true\nset_tcp_nodelay true\n"
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\n{more}"
        )

    def __enter__(self):
        self.start_broker()
        witness, subscribed = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2), []
        witness.on_connect = lambda *_: witness.subscribe("#")
        witness.on_subscribe = lambda *_: subscribed.append(True)
        witness.on_message = lambda _, __, got: self.messages.append(
            (*got.topic.split("/")[-2:], json.loads(got.payload))
        )
        witness.reconnect_delay_set(0.05, 0.05)  # it is back before anybody else
        witness.connect("127.0.0.1", self.port)
        witness.loop_start()
        self.callback(witness.loop_stop)
        self.callback(witness.disconnect)
        wait_for(lambda: subscribed, "the witness")
        return self

    def run(self, *command, **variables):
        log = self.folder / f"program_{len(self._logs)}.txt"
        with log.open("w") as output:
            process = subprocess.Popen(
                list(map(str, command)),
                env=os.environ | {name: str(value) for name, value in variables.items()},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        self._logs[process] = log
        self.callback(process.wait, PATIENCE)
        self.callback(process.kill)
        return process

    def output(self, process):
        return self._logs[process].read_text()

    def run_mosquitto(self, program, *arguments):
        (libraries,) = (PEERS / "mosquitto/usr/lib").glob("*-linux-gnu")
        return self.run(PEERS / "mosquitto/usr" / program, *arguments, LD_LIBRARY_PATH=libraries)

    def run_ours(self, *arguments, **variables):
        return self.run(sys.executable, "-m", "fleet_design.cli", "run", *arguments, **variables)

    def start_broker(self):
        self.broker = self.run_mosquitto("sbin/mosquitto", "-c", self.folder / "mosquitto.conf")
        wait_for(lambda: " running" in self.output(self.broker), "the broker")

    def start_agvs(self, robot_type, places):
        """In one process. They drive, drain and charge as the catalogue says."""
        options = {
            "vehicleSpeed": robot_type.speed,
            "batteryMaxReach": robot_type.battery * robot_type.speed,
            "fullBatteryChargeTime": (robot_type.charge_time or 3600) / 3600,
            "tickRate": 20,
        }
        vehicles = {
            serial: options | {"initialPosition": {"mapId": "hall", "x": x, "y": y, "theta": 0}}
            for serial, (x, y) in places.items()
        }
        modules = PEERS / "agvs" / "node_modules"
        script = SOURCES / "agvs.js"
        process = self.run("node", script, self.url, json.dumps(vehicles), NODE_PATH=modules)
        wait_for(lambda: all(self.heard(serial, "state") for serial in places), "the vehicles")
        return process

    def heard(self, serial, topic):
        return [content for *source, content in self.messages if source == [serial, topic]]

    def state(self, serial):
        return next(m[2] for m in reversed(self.messages) if m[:2] == (serial, "state"))

    def position(self, serial):
        """The newest that it has told: a state can be a second old, and a visualization less."""
        news = (m[2] for m in reversed(self.messages) if m[0] == serial and "agvPosition" in m[2])
        position = next(news)["agvPosition"]
        return position["x"], position["y"]

    def require_valid_commands(self):
        commands = [(topic, each) for _, topic, each in self.messages if topic in SCHEMA_HASHES]
        assert {topic for topic, _ in commands} == set(SCHEMA_HASHES)
        for topic, command in commands:
            schema(topic).validate(command)
        return len(commands)

    def tracks(self, start):
        """By the vehicles' own poses and clocks, at the same moments from the wall time `start`."""
        poses = defaultdict(list)
        for serial, _, content in self.messages:
            with suppress(KeyError):
                at = content["agvPosition"]
                poses[serial].append((time_of(content) - start, at["x"], at["y"], 0))
        times = np.arange(0, max(rows[-1][0] for rows in poses.values()), 0.1)
        return {serial: _resampled(np.array(sorted(rows)), times) for serial, rows in poses.items()}

    def deeds(self, action_type):
        """By load, each such action that a vehicle says it has finished: who, when and where."""
        loads = {
            action["actionId"]: {each["key"]: each["value"] for each in action["actionParameters"]}
            for _, topic, order in self.messages
            for action in (order["nodes"][0]["actions"] if topic == "order" else ())
            if action["actionType"] == action_type
        }
        begun, finished = {}, {}
        for serial, _, state in self.messages:
            for action in state.get("actionStates", ()):
                if (name := action["actionId"]) in loads:
                    place = state["agvPosition"]["x"], state["agvPosition"]["y"]
                    begun.setdefault(name, (serial, time_of(state), place))
                    if action["actionStatus"] == "FINISHED":
                        finished[name] = begun[name]
        deeds = defaultdict(list)
        for name, deed in finished.items():
            deeds[loads[name]["loadId"]].append(deed)
        return deeds


def _resampled(poses, times):
    """Where a vehicle drove unheard, as without a broker, its way is unknown: NaN."""
    track = np.column_stack([times, *(np.interp(times, poses[:, 0], axis) for axis in poses.T[1:])])
    for before, after in pairwise(poses):
        if after[0] - before[0] > 0.5 and (after[1:] != before[1:]).any():
            track[(before[0] < times) & (times < after[0]), 1:] = np.nan
    return track


def time_of(message):
    return datetime.fromisoformat(message["timestamp"]).timestamp()
