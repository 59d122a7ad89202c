"""Run a mission in Gazebo, and compare the plan with the robots' true poses.

    python -m benchmarks.gazebo FOLDER [LAUNCH_ARGUMENT ...]

Prints planned against actual arrivals, and draws FOLDER/tracks.png. Needs ROS, Gazebo and ros_gz.
"""

import argparse
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rclpy
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from nav_msgs.msg import Odometry
from rclpy.node import Node

from fleet_design import Mission, Plan, RobotPlan, load_mission, load_plan
from fleet_design.report.palette import INK, OBSTACLE, type_colours
from fleet_design.report.site_drawing import draw_site, literal

Tracks = dict[str, np.ndarray]  # rows of time, x, y and z

_LONGEST_RUN = 3600  # seconds
_THERE = 0.15  # metres from a stop that count as having arrived
_UNSEEN_START = 0.2  # seconds until a robot that sets off has moved 2 cm


@dataclass(frozen=True)
class Leg:
    """The way to one stop. Times are in seconds."""

    task: str
    deadline: float
    planned: float
    actual: float
    ideal: float  # that the way takes at the catalogue's speed
    driven: float  # that it took


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("arguments", nargs="*", help="of gazebo.launch.py, as name:=value")
    args = parser.parse_args()
    tracks = run(args.folder, args.arguments)
    mission = load_mission(args.folder / "simulated-mission.yaml")
    plan = load_plan(args.folder / "simulated-plan.json")
    report = json.loads((args.folder / "report.json").read_text())
    print(f"{report['summary']}; {report['replans']} replans")
    if not report["replans"]:  # or the robots kept to other tours than the plan's
        print_arrivals(mission, plan, tracks)
    draw(mission, plan, tracks).savefig(args.folder / "tracks.png", dpi=110)


def run(folder: Path, arguments: list[str]) -> Tracks:
    """Each robot's true poses, timed from the start of the mission."""
    command = ["ros2", "launch", "fleet_design", "gazebo.launch.py", "headless:=true"]
    poses: dict[str, list[tuple[float, ...]]] = {}
    rclpy.init()
    node, deadline = Node("recorder"), time.monotonic() + _LONGEST_RUN

    def listen(name: str) -> None:
        def note(odometry: Odometry) -> None:
            stamp, at = odometry.header.stamp, odometry.pose.pose.position
            poses[name].append((stamp.sec + stamp.nanosec / 1e9, at.x, at.y, at.z))

        poses[name] = []
        node.create_subscription(Odometry, f"/{name}/odom", note, 100)

    def listen_to_all() -> None:
        for topic, _ in node.get_topic_names_and_types():
            if topic.endswith("/odom") and (name := topic.split("/")[1]) not in poses:
                listen(name)

    node.create_timer(0.2, listen_to_all)
    executor = rclpy.get_global_executor()
    executor.add_node(node)
    with subprocess.Popen([*command, f"output:={folder}", *arguments]) as launch:
        while launch.poll() is None and time.monotonic() < deadline:
            executor.spin_once(timeout_sec=1)
        launch.terminate()
    rclpy.shutdown()
    if launch.returncode:
        raise SystemExit("the launch failed")
    tracks = {name: np.array(rows) for name, rows in poses.items()}
    start = min(_sets_off(track) for track in tracks.values())
    return {name: track - (start, 0, 0, 0) for name, track in tracks.items()}


def legs_of(mission: Mission, plan: Plan, robot: RobotPlan, track: np.ndarray) -> list[Leg]:
    robot_type, tasks = mission.robot_type(robot.type), {task.id: task for task in mission.tasks}
    places = [point.position for point in robot.waypoints if point.task]
    legs, index, planned_leaving, leaving = [], 0, 0.0, 0.0
    for stop, place in zip(robot.stops, places, strict=True):
        task = tasks[stop.task]
        index += int(np.argmax(np.linalg.norm(track[index:, 1:3] - place, axis=1) < _THERE))
        arrival = float(track[index, 0])
        ideal = (stop.arrival - planned_leaving - robot_type.stop_time) / (1 + plan.time_margin)
        legs.append(Leg(task.id, task.deadline, stop.arrival, arrival, ideal, arrival - leaving))
        # Settling on the spot counts towards the next leg, so that no time goes uncounted.
        planned_leaving = stop.start + task.service_time
        leaving = max(arrival, task.release) + task.service_time
    return legs


def print_arrivals(mission: Mission, plan: Plan, tracks: Tracks) -> None:
    legs = {robot: legs_of(mission, plan, robot, tracks[robot.name]) for robot in plan.robots}
    print("\n| Robot | Task | Deadline | Planned | Actual |\n| --- | --- | ---: | ---: | ---: |")
    for robot, own in legs.items():
        for leg in own:
            deadline = f"{leg.deadline:g}" if np.isfinite(leg.deadline) else ""
            name = robot.name if leg is own[0] else ""
            print(f"| {name} | {leg.task} | {deadline} | {leg.planned:.1f} | {leg.actual:.1f} |")

    print("\n| Type | Legs | Lost per leg, median | Most | Margin needed with that `stop_time` |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for name in plan.fleet:
        tours = [own for robot, own in legs.items() if robot.type == name]
        lost = [leg.driven - leg.ideal for own in tours for leg in own]
        stop_time = float(np.median(lost))
        margin = max(_margin_needed(own, stop_time) for own in tours)
        print(f"| {name} | {len(lost)} | {stop_time:.1f} s | {max(lost):.1f} s | {margin:.0%} |")


def draw(mission: Mission, plan: Plan, tracks: Tracks) -> Figure:
    above_the_legend = ConstrainedLayoutEngine(rect=(0, 0.06, 1, 0.93))
    figure = Figure(figsize=(11, 6.6), layout=above_the_legend)
    panels = figure.subplot_mosaic([["site", "depot"], ["site", "height"]], width_ratios=(2.6, 1))
    colours = type_colours(mission)
    for axes in (panels["site"], panels["depot"]):
        draw_site(axes, mission, plan)
        for robot in plan.robots:
            colour, track = colours[robot.type], tracks[robot.name]
            stops = [point.position for point in robot.waypoints if point.task]
            axes.plot(*track[:, 1:3].T, color=colour, linewidth=2)
            axes.plot(*np.array([p.position for p in robot.waypoints]).T, ":", color=INK, lw=0.8)
            axes.plot(*np.array(stops).T, "o", color=colour, mec="white", ms=7)
            axes.plot(*track[0, 1:3], "D", color=colour, mec="white", ms=7)
    (x, y), reach = mission.depot, 7
    panels["depot"].set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach))
    for robot in plan.robots:
        if mission.robot_type(robot.type).is_aerial:
            panels["height"].plot(*tracks[robot.name][:, ::3].T, color=colours[robot.type])
    panels["height"].set_xlabel("time (s)", color=OBSTACLE, fontsize=9)
    panels["height"].tick_params(colors=OBSTACLE, labelsize=8, length=2)
    panels["height"].spines[["top", "right"]].set_visible(False)
    titles = {"site": "True poses in Gazebo", "depot": "At the depot", "height": "UAVs' height (m)"}
    for name, title in titles.items():
        panels[name].set_title(title, loc="left", color=INK, fontsize=11)
    entries = [
        Line2D([], [], color=colours[name], lw=2, label=literal(name)) for name in plan.fleet
    ]
    entries.append(Line2D([], [], color=INK, linestyle=":", label="planned"))
    entries.append(Line2D([], [], color=OBSTACLE, marker="D", linestyle="", label="parking place"))
    figure.legend(handles=entries, frameon=False, loc="lower center", ncols=len(entries))
    return figure


def _sets_off(track: np.ndarray) -> float:
    moved = np.linalg.norm(track[:, 1:] - track[0, 1:], axis=1) > 0.02
    return float(track[np.argmax(moved), 0]) - _UNSEEN_START


def _margin_needed(legs: list[Leg], stop_time: float) -> float:
    """The least time margin with which no stop of the tour would be reached later than planned."""
    excess = np.cumsum([leg.driven - leg.ideal - stop_time for leg in legs])
    return max(0.0, float(np.max(excess / np.cumsum([leg.ideal for leg in legs]))))


if __name__ == "__main__":
    main()
