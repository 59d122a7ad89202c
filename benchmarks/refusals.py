"""How quickly the command line refuses input that is past a limit.

    python -m benchmarks.refusals

Each case runs in a process of its own with 2 GB of address space. It passes if it exits with
status 2 within 2 s of CPU, and its message names a limit.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from fleet_design.model import limits

SECONDS_ALLOWED = 2.0
BYTES_ALLOWED = 2 * 10**9

Files = dict[str, str | int]  # the text of each file, or the size of one that is all zeros

ROVER = {"name": "rover", "cost": 1, "speed": 1, "battery": 100}
HEAD = f"depot: [0, 0]\nbudget: 1\nrobot_types: [{ROVER}]\n"
MAP = """{image: map.pgm, resolution: 1, origin: [0, 0, 0], negate: 0,
occupied_thresh: 0.65, free_thresh: 0.196}"""


def tasks(count: int) -> list[dict[str, object]]:
    details = {"requirements": ["a"], "deadline": 900, "service_time": 5}
    return [{"id": f"t{n}", "position": [n % 97, n % 89], **details} for n in range(count)]


def yaml_list(key: str, entries: list[dict[str, object]]) -> str:
    return f"{key}:\n" + "".join(f"- {entry}\n" for entry in entries)


def json_mission(**keys: object) -> str:
    return json.dumps({"depot": [0, 0], "budget": 1, "robot_types": [ROVER], "tasks": []} | keys)


def with_table(text: str) -> Files:
    return {"mission.yaml": HEAD + "tasks: tasks.csv", "tasks.csv": "id,x,y\n" + text}


def with_map(image: str | int) -> Files:
    return {"mission.yaml": HEAD + "tasks: []\nmap: map.yaml", "map.yaml": MAP, "map.pgm": image}


def with_graph(text: str | int) -> Files:
    return {"mission.yaml": HEAD + "tasks: []\ngraph: graph", "graph": text}


def with_plan(text: str | int) -> Files:
    return {"mission.yaml": HEAD + "tasks: []", "plan.json": text}


def many_radii() -> Files:
    types = [ROVER | {"name": f"r{n}", "radius": n} for n in range(5)]
    mission = json_mission(map="map.yaml", robot_types=types, tasks=tasks(limits.MAX_TASKS))
    return {"mission.json": mission, "map.yaml": MAP, "map.pgm": "P2 1 1 255 255"}


def alias_bomb() -> Files:
    levels = (f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(25))
    return {"mission.yaml": "a0: &a0 x\n" + "".join(levels)}


CASES: dict[str, Callable[[], Files]] = {
    "tasks, YAML": lambda: {"mission.yaml": HEAD + yaml_list("tasks", tasks(100_000))},
    "tasks, JSON": lambda: {"mission.json": json_mission(tasks=tasks(100_000))},
    "tasks, CSV": lambda: with_table("".join(f"t{n},1,2\n" for n in range(1_000_000))),
    "transports of a flow": lambda: {
        "mission.yaml": HEAD
        + "shift: 1000 d\nflows: [{from: [0, 0], to: [1, 0], per_hour: 1e6, within: 60}]"
    },
    "rows of a table": lambda: with_table(",,\n" * 5_000_000),
    "robot types": lambda: {"mission.yaml": yaml_list("robot_types", [ROVER] * 1_001)},
    "robots in a plan": lambda: with_plan(
        json.dumps({"robots": [ROVER] * 100_000, "reward": 0, "cost": 0, "unserved": []})
    ),
    "memory for travel times": many_radii,
    "length of a name": lambda: {
        "mission.json": json_mission(robot_types=[ROVER | {"name": "r" * 15_000_000}])
    },
    "capabilities": lambda: {
        "mission.json": json_mission(robot_types=[ROVER | {"capabilities": list(range(100_000))}])
    },
    "map cells": lambda: with_map("P5 100000 100000 255\n"),
    "graph nodes": lambda: with_graph("<graphml><graph>" + '<node id="a"/>' * 2_500_000),
    "graph edges": lambda: with_graph('{"features": [' + '{"startid": 1},' * 2_000_000),
    "size of a mission": lambda: {"mission.yaml": 10**10},
    "size of an image": lambda: with_map(10**10),
    "size of a graph": lambda: with_graph(10**10),
    "size of a plan": lambda: with_plan(10**10),
    "nesting, YAML": lambda: {"mission.yaml": "[" * 15_000_000},
    "nesting, JSON": lambda: {"mission.json": "[" * 100_000},
    "nesting, GraphML": lambda: with_graph("<a>" * 1_000_000 + "</a>" * 1_000_000),
    "YAML aliases": alias_bomb,
    "YAML values": lambda: {"mission.yaml": "".join(f"k{n}: 1\n" for n in range(1_000_000))},
    "YAML lists": lambda: {"mission.yaml": "".join(f"k{n}: [[]]\n" for n in range(1_000_000))},
    "JSON values": lambda: with_plan("[" + '{"a":[]},' * 7_000_000),
}


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (BYTES_ALLOWED, BYTES_ALLOWED))


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def refuse(files: Files) -> tuple[float, bool, str]:
    """The seconds that `fleet-design check` takes, whether it passes, and its first message."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            path = Path(folder, name)
            path.write_text(content if isinstance(content, str) else "")
            if isinstance(content, int):
                os.truncate(path, content)
        given = [f"{folder}/{name}" for name in files if name.startswith(("mission", "plan"))]
        start = children_time()
        result = subprocess.run(
            [sys.executable, "-m", "fleet_design.cli", "check", *given],
            capture_output=True,
            text=True,
            timeout=120,
            preexec_fn=cap_memory,
        )
        seconds = children_time() - start
    passes = result.returncode == 2 and "limit" in result.stderr and seconds <= SECONDS_ALLOWED
    return seconds, passes, result.stderr.partition("\n")[0].replace(f"{folder}/", "")


def main() -> int:
    failures = 0
    for name, files in CASES.items():
        seconds, passes, message = refuse(files())
        failures += not passes
        print(f"{name:<24} {seconds:5.2f} s  {'ok' if passes else 'FAILED':<6}  {message[:110]}")
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
