"""Actions, and ids by which a restarted fleet manager knows its own orders again."""

from typing import Any, NamedTuple
from urllib.parse import quote, unquote
from uuid import uuid4

from fleet_design.drivers.driver import Job
from fleet_design.drivers.vda5050.reports import Progress, State
from fleet_design.model.places import name_of
from fleet_design.model.work import Parameters

_PREFIX = "fd-"


class Deed(NamedTuple):
    """A job as the vehicle remembers it, which it does until its next order."""

    kind: str
    subject: str
    progress: Progress


def new_id() -> str:
    return _PREFIX + uuid4().hex[:12]


def is_ours(order: str) -> bool:
    return order.startswith(_PREFIX)


def to_action(
    action_id: str, action_type: str, parameters: Parameters | None = None, blocking: str = "NONE"
) -> dict[str, Any]:
    action: dict[str, Any] = {
        "actionId": action_id,
        "actionType": action_type,
        "blockingType": blocking,
    }
    if parameters:
        action["actionParameters"] = [{"key": k, "value": v} for k, v in parameters.items()]
    return action


def action_for(job: Job, order: str) -> dict[str, Any]:
    """The node action of a job. Its id holds the subject, in the characters of section 6.1.2."""
    subject = quote(job.subject, safe="").replace("~", "%7E").replace("%", ":")
    action_type = "startCharging" if job.kind == "dock" else job.action
    known = {"loadId": job.subject, "stationName": name_of(job.place)}
    defaults = {k: v for k, v in known.items() if v and action_type in ("pick", "drop")}
    parameters = defaults | dict(job.parameters)
    return to_action(f"{order}.{job.kind}.{subject}", action_type, parameters, "HARD")


def deed_in(state: State) -> Deed | None:
    """The job of the vehicle's last order, if that was one of ours."""
    for action_id, progress in state.actions.items():
        order, _, job = action_id.partition(".")
        if job and order == state.order and is_ours(order):
            kind, _, subject = job.partition(".")
            return Deed(kind, unquote(subject.replace(":", "%")), progress)
    return None


def has_order(state: State) -> bool:
    """Whether it has nodes or a job of ours left. Instant actions do not count."""
    deed = deed_in(state)
    return bool(state.nodes_left) or (deed is not None and not deed.progress.has_ended)
