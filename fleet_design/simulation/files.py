"""A run's report as JSON, and its trace as CSV."""

import json

import numpy as np

from fleet_design.execution.records import report_of
from fleet_design.formats.output import write_text
from fleet_design.formats.paths import PathLike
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


def save_trace(recording: Recording, path: PathLike) -> None:
    """Every robot's true position in every frame. Robots' names need no quoting."""
    lines = ["time,robot,x,y,z\n"]
    for time, poses in zip(recording.times.tolist(), np.round(recording.poses, 4), strict=True):
        rows = zip(recording.robots, poses.tolist(), strict=True)
        lines.append("".join(f"{time},{name},{x},{y},{z}\n" for name, (x, y, z, _) in rows))
    write_text(path, "".join(lines))
