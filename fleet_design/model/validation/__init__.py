"""Whether a mission makes sense, be it from a file, a script or a ROS message."""

from fleet_design.model.errors import InputError
from fleet_design.model.mission import Mission
from fleet_design.model.validation.flaws import Field, label, shown, summarise
from fleet_design.model.validation.mission import mission_flaws

__all__ = ["validate"]


def validate(mission: Mission, *, has_site: bool = True) -> None:
    """Raise an `InputError` with every fault of the mission. Its site may be yet to come."""
    if not isinstance(mission, Mission):
        cause = f"must be a Mission, such as load_mission returns, not {shown(mission)}"
        raise InputError.at("mission", cause)
    if flaws := mission_flaws(mission, has_site=has_site):
        raise InputError(summarise(flaws, lambda field: _place_of(mission, field)))


def _place_of(mission: Mission, field: Field) -> str:
    match field:
        case ("tasks" | "chargers" | "flows" | "zones" as key, int(index), _, *_):
            return label(field, getattr(mission, key)[index].id)
        case ("robot_types", int(index), _, *_):
            return label(field, mission.robot_types[index].name)
    return label(field)
