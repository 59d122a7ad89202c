"""The planner under load: good, bad and cancelled requests from several clients at once.

    source tools/env.sh && python -m benchmarks.soak

It fails unless every request gets the answer that is its due, memory stays flat, and the planner
then exits cleanly. It runs on Linux, on localhost, in a DDS domain of its own.
"""

import argparse
import math
import random
import re
import statistics
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "test"))  # The clients are those of the tests.

from fleet_design import Mission, check, load_mission
from fleet_design.examples import CAMPUS_MAP, DEMO_MISSION
from fleet_design.msg import FleetPlan
from fleet_design.ros.conversions import plan_from_msg
from planner_support import ENDLESS, PlannerClient, request
from ros_support import Domain

CAMPUS = load_mission(DEMO_MISSION)
MOST_GROWTH = 0.05  # of memory, from the middle of the run to its end


def some_mission(rng: random.Random) -> Mission:
    """Part of the campus mission. Its ids are its own, so no other's answer can pass for its."""
    tag = rng.getrandbits(32)
    tasks = [replace(task, id=f"{task.id}_{tag}") for task in rng.sample(CAMPUS.tasks, 25)]
    return replace(CAMPUS, tasks=tuple(tasks), budget=rng.uniform(20, 100))


def is_plan_of(mission: Mission, plan: FleetPlan) -> bool:
    return plan.served > 0 and not check(mission, plan_from_msg(plan))


def good_call(client: PlannerClient, rng: random.Random) -> bool:
    mission = some_mission(rng)
    return is_plan_of(mission, client.design(mission).plan)


def good_goal(client: PlannerClient, rng: random.Random) -> bool:
    mission = some_mission(rng)
    return is_plan_of(mission, client.optimize(mission).outcome()[1].plan)


def cancelled_goal(client: PlannerClient, rng: random.Random) -> bool:
    mission = some_mission(rng)
    goal = client.optimize(mission, **ENDLESS)
    time.sleep(rng.uniform(0, 0.2))
    _, result = goal.cancel()
    return result.success and not check(mission, plan_from_msg(result.plan))


def bad_call(client: PlannerClient, rng: random.Random) -> bool:
    message = request(some_mission(rng))
    part, field, value, cause = rng.choice(
        [
            (message.tasks[0].position, "x", math.nan, "position"),
            (message.tasks[0], "id", message.tasks[1].id, "duplicate"),
            (message.catalogue, "budget", -5.0, "budget"),
            (message.catalogue.header, "frame_id", "odom", "frame"),
            (message.catalogue.robot_types[0], "keepout", "nowhere.yaml", "keepout"),
            (message.options, "solver", "magic", "solver"),
        ]
    )
    setattr(part, field, value)
    answer = client.call(message)
    return not answer.success and cause in answer.message


KINDS: list[Callable[[PlannerClient, random.Random], bool]] = [
    good_call,
    good_goal,
    cancelled_goal,
    bad_call,
]


def resident_megabytes(pid: int) -> float:
    return int(re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1024


def soak(domain: Domain, requests: int, clients: int) -> bool:
    planner = domain.start("fleet_design.ros.planner", map=CAMPUS_MAP, iterations=500, threads=1)
    answered: list[tuple[str, bool, float, float]] = []

    def run_client(number: int) -> None:
        client, rng = PlannerClient(domain), random.Random(number)
        for _ in range(number, requests, clients):
            kind, start = rng.choice(KINDS), time.monotonic()
            is_right = kind(client, rng)
            memory = resident_megabytes(planner.popen.pid)
            answered.append((kind.__name__, is_right, time.monotonic() - start, memory))

    start = time.monotonic()
    with ThreadPoolExecutor(clients) as pool:
        list(pool.map(run_client, range(clients)))
    print(f"{len(answered)} requests from {clients} clients in {time.monotonic() - start:.0f} s")

    right = Counter(name for name, is_right, *_ in answered if is_right)
    for kind in KINDS:
        waits = [wait for name, _, wait, _ in answered if name == kind.__name__]
        print(
            f"{kind.__name__:15} {right[kind.__name__]} of {len(waits)} answered rightly; "
            f"median {statistics.median(waits):.2f} s, longest {max(waits):.2f} s"
        )
    memory = [megabytes for *_, megabytes in answered]
    tenths = [
        statistics.median(memory[n * requests // 10 : (n + 1) * requests // 10]) for n in range(10)
    ]
    print("memory in each tenth of the run, MB:", *(f"{each:.0f}" for each in tenths))
    status = planner.stop()
    print("exit status on SIGINT:", status)
    is_flat = tenths[-1] <= tenths[4] * (1 + MOST_GROWTH)
    return right.total() == requests and is_flat and status == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--requests", type=int, default=1000, help="100 or more")
    parser.add_argument("--clients", type=int, default=4)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Domain(Path(folder)) as domain:
        return 0 if soak(domain, arguments.requests, arguments.clients) else 1


if __name__ == "__main__":
    sys.exit(main())
