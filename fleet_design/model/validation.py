"""Whether a mission makes sense, wherever it came from."""

from fleet_design.model.errors import Fault, InputError
from fleet_design.model.mission import Mission


def validate(mission: Mission) -> None:
    """Raise an `InputError` with every fault of the mission."""
    faults = [
        Fault(f"robot type {robot_type.name!r}, speed", "must be above 0")
        for robot_type in mission.robot_types
        if not robot_type.speed > 0
    ]
    if faults:
        raise InputError(faults)
