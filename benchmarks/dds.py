"""A plan run through the dispatcher and the simulator as processes: how fast, and how clean.

It needs ROS with tf2_msgs. The folder gets report.json, and trace.csv with the robots' true poses.
"""

import argparse
import csv
import resource
import time
from pathlib import Path

from std_srvs.srv import Trigger
from tf2_msgs.msg import TFMessage

from fleet_design.action import ExecutePlan
from fleet_design.ros.demo.nodes import Nodes


def run(mission: Path, plan: Path, folder: Path) -> bool:
    poses = {}  # by the stamp's seconds and the robot
    marks = []  # wall time, the simulator's time and the mission's

    def on_transforms(message: TFMessage) -> None:
        for each in message.transforms:
            at, robot = each.transform.translation, each.child_frame_id.partition("/")[0]
            poses[seconds_of(each.header), robot] = at.x, at.y, at.z

    def on_feedback(feedback: ExecutePlan.Feedback) -> None:
        if (status := feedback.status).state == "running":
            marks.append((time.perf_counter(), seconds_of(status.header), status.elapsed))

    folder.mkdir(parents=True, exist_ok=True)
    files = {"mission": str(mission.resolve()), "plan": str(plan.resolve())}
    records = {"journal": "", "report": str(folder.resolve() / "report.json")}
    with Nodes() as nodes:
        nodes.listen(TFMessage, "/tf", on_transforms)
        nodes.start("simulator", **files, real_time_factor=0.0)
        nodes.start("dispatcher", **files, **records, use_sim_time=True, control_rate=10.0)
        result = nodes.act(ExecutePlan, "dispatcher/execute", on_feedback)
        mishaps = nodes.call(Trigger, "simulator/mishaps")
    print(result.message, mishaps.message or "No mishap.", sep="\n")
    if not marks:
        return False
    (began, *_), (ended, now, elapsed) = marks[0], marks[-1]
    with (folder / "trace.csv").open("w", newline="") as file:
        rows = (
            (round(at - now + elapsed, 3), name, *poses[at, name]) for at, name in sorted(poses)
        )
        csv.writer(file).writerows(
            [("time", "robot", "x", "y", "z"), *(r for r in rows if r[0] >= 0)]
        )
    cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    print(
        f"{len(result.report.robots)} robots at {elapsed / (ended - began):.1f} times real time; "
        f"the two nodes took {cpu / elapsed:.2f} s of CPU for each simulated second"
    )
    return bool(result.success and mishaps.success)


def seconds_of(header) -> float:
    return header.stamp.sec + header.stamp.nanosec / 1e9


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.dds", description=__doc__)
    for name in ("mission", "plan", "folder"):
        parser.add_argument(name, type=Path)
    raise SystemExit(0 if run(**vars(parser.parse_args())) else 1)
