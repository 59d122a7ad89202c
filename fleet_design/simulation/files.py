"""A run's report as JSON, and its trace as CSV."""

import csv
import io
import json

import numpy as np

from fleet_design.execution.records import report_of
from fleet_design.formats.export.schedule import as_text
from fleet_design.formats.output import write_text
from fleet_design.formats.paths import PathLike
from fleet_design.model import Mission
from fleet_design.simulation.recording import Recording
from fleet_design.simulation.run import Run


def save_run(run: Run, path: PathLike, **more: object) -> None:
    """The dispatcher's report, with what only a simulator knows."""
    content = report_of(run.status) | {
        "clean": run.is_clean,
        "contacts": run.contacts,
        "collisions": run.collisions,
        "lowest_levels": dict(run.lowest_levels),
    }
    write_text(path, json.dumps(content | more, indent=1) + "\n")


def save_trace(mission: Mission, recording: Recording, path: PathLike) -> None:
    """Every robot's true pose in every frame."""
    header, columns, level = ["time", "robot", "x", "y", "z"], 3, []
    if mission.is_version_3:
        name = next(iter(mission.graph.levels.values()), "") if mission.graph else ""
        header, columns = [*header, "yaw", "level"], 4
        level = [name if name.removeprefix("-").isdecimal() else as_text(name)]
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(header)
    frames = np.round(recording.poses[..., :columns], 4)
    for time, poses in zip(recording.times.tolist(), frames, strict=True):
        rows = zip(recording.robots, poses.tolist(), strict=True)
        writer.writerows((time, robot, *pose, *level) for robot, pose in rows)
    write_text(path, text.getvalue())
