"""How soon a new plan follows a failure, and how fast a large fleet runs over DDS.

python -m benchmarks.execution replanning [--map MAP.yaml]
python -m benchmarks.execution fleet [--map MAP.yaml]       (needs ROS)
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

from fleet_design import Mission, Plan, RobotType, Task, design, load_map, save_mission, save_plan
from fleet_design.examples import CAMPUS_MAP
from fleet_design.planning import assemble, prepare
from fleet_design.simulation import Breakdown, Rehearsal
from fleet_design.solvers import Solution, Tour
from fleet_design.travel import free_space_for, router_for

TASKS, ROBOTS, TIME_MARGIN = 100, 20, 0.25


def scattered_mission(map_file: Path, seed: int) -> Mission:
    """Tasks all over the map's free space, for AGVs and UAVs, with deadlines of 1 to 5 minutes."""
    grid, rng = load_map(map_file), np.random.default_rng(seed)
    common = {"cost": 1, "battery": 400, "stop_time": 2, "radius": 0.3}
    rover = RobotType("rover", speed=1.2, capabilities={"ground"}, **common)
    drone = RobotType("drone", kind="aerial", speed=3, altitude=6, climb_speed=2, **common)
    left, right, bottom, top = grid.extent
    centre = (left + right) / 2, (bottom + top) / 2
    site = Mission(depot=centre, budget=ROBOTS, robot_types=(rover, drone), tasks=(), map=grid)
    depot = free_space_for(site, rover).nearest_free(centre)
    spots = rng.uniform((left, bottom), (right, top), (50 * TASKS, 2))
    spots = router_for(site, rover).serving_points(spots, np.zeros(len(spots)), depot)
    tasks = [
        Task(
            f"t{number}",
            spot,
            requirements={"ground"} if number % 4 else set(),
            deadline=float(rng.uniform(60, 300)),
            service_time=5,
        )
        for number, spot in enumerate(spots[~np.isnan(spots[:, 0])][:TASKS].tolist())
    ]
    return Mission(depot=depot, budget=ROBOTS, robot_types=(rover, drone), tasks=tasks, map=grid)


def replanning(map_file: Path) -> None:
    """Wall time from the control step that gives a robot up to the one that takes up a new plan."""
    seconds = []
    for seed in range(5):
        mission = scattered_mission(map_file, seed)
        plan = design(mission, iterations=2000, threads=1, time_margin=TIME_MARGIN)
        busiest = max(plan.robots, key=lambda robot: len(robot.stops))
        rehearsal = Rehearsal(mission, plan, [Breakdown(10, busiest.name, silent=True)])
        control = rehearsal.control
        while not control.robots[busiest.name].failure:
            detected = time.perf_counter()
            rehearsal.step()
        while not control.assignment.is_settled:
            rehearsal.step()
        seconds.append(time.perf_counter() - detected)
        open_tasks = len(control.ledger.open_ids)
        print(
            f"seed {seed}: {len(plan.robots)} robots, {open_tasks} open tasks, "
            f"new plan in {seconds[-1]:.2f} s; {rehearsal.run().summary}"
        )
    print(f"median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s")


def whole_fleet_plan(mission: Mission) -> Plan:
    """A plan that uses every robot, which a designed one would not: each has a sector's tasks."""
    instance = prepare(mission, TIME_MARGIN)
    x, y = (np.array([task.position for task in mission.tasks]) - mission.depot).T
    by_bearing, reach = np.argsort(np.arctan2(y, x)).tolist(), np.hypot(x, y)
    tours = []
    for kind, robots in ((0, ROBOTS * 3 // 4), (1, ROBOTS // 4)):
        own = [index for index in by_bearing if bool(mission.tasks[index].requirements) != kind]
        sectors = np.array_split(own, robots)
        tours += [Tour(kind, tuple(sorted(each.tolist(), key=reach.item))) for each in sectors]
    return assemble(instance, Solution(tuple(tours)))


def fleet(map_file: Path) -> None:
    """The dispatcher and the simulator as processes, with the default 20 control steps a second."""
    from dataclasses import replace

    from std_srvs.srv import Trigger

    from fleet_design.action import ExecutePlan
    from fleet_design.ros.demo.nodes import Nodes

    mission = scattered_mission(map_file, 0)
    mission = replace(
        mission,
        tasks=[replace(task, deadline=np.inf) for task in mission.tasks],
        robot_types=[replace(each, battery=2000) for each in mission.robot_types],
    )
    plan = whole_fleet_plan(mission)
    marks = []  # wall time and mission time

    def on_feedback(feedback: ExecutePlan.Feedback) -> None:
        if feedback.status.state == "running":
            marks.append((time.perf_counter(), feedback.status.elapsed))

    with tempfile.TemporaryDirectory() as folder, Nodes() as nodes:
        files = {"mission": f"{folder}/mission.yaml", "plan": f"{folder}/plan.json"}
        save_mission(mission, files["mission"])
        save_plan(plan, files["plan"])
        nodes.start("simulator", **files, real_time_factor=0.0, step=0.05)
        nodes.start("dispatcher", **files, use_sim_time=True, journal="", report="")
        result = nodes.act(ExecutePlan, "dispatcher/execute", on_feedback)
        mishaps = nodes.call(Trigger, "simulator/mishaps").message.splitlines()
    wall, elapsed = np.array(marks).T
    stretches = np.diff(np.interp(np.arange(0, elapsed[-1], 10), elapsed, wall))
    print(f"{len(plan.robots)} robots. {result.message}; {len(mishaps)} collisions or contacts")
    print(
        f"{elapsed[-1] / (wall[-1] - wall[0]):.1f} times real time, "
        f"and {10 / stretches.max():.1f} times in the slowest 10 s"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("what", choices=["replanning", "fleet"])
    parser.add_argument("--map", type=Path, default=CAMPUS_MAP, help="by default, the campus")
    options = parser.parse_args()
    {"replanning": replanning, "fleet": fleet}[options.what](options.map)
