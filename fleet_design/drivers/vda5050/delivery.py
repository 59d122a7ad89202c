"""Getting a message through at QoS 0: it is sent until a state shows that it has come."""

import math
from typing import Any

from fleet_design.drivers.vda5050.actions import new_id, to_action
from fleet_design.drivers.vda5050.link import RESEND, Link
from fleet_design.drivers.vda5050.reports import Problem

_REJECTIONS = ("validationError", "orderError", "orderUpdateError", "noRouteError")
_TRIES_IF_REJECTED = 3  # the cause may pass, as when somebody crosses the protective field
_TRIES_IF_IGNORED = 15  # by a vehicle that sends states meanwhile


class Delivery:
    """Of an order, or of one update to it."""

    def __init__(self, link: Link, content: dict[str, Any]) -> None:
        self.is_accepted = False
        self.refusal = ""
        self._link, self._content = link, content
        self._ids = content["orderId"], content["orderUpdateId"]
        self._old_problems = link.state.problems if link.state else ()
        self._tries, self._sent_at = 0, -math.inf

    def pursue(self, *, may_send: bool) -> None:
        link, state = self._link, self._link.state
        assert state is not None
        self.is_accepted = self.is_accepted or (state.order, state.update) == self._ids
        # Without a state from after the last try, nothing is known of how that went.
        is_due = link.now - self._sent_at >= RESEND and link.heard_at > self._sent_at
        if self.is_accepted or not is_due or not may_send:
            return
        rejection = next(filter(self._is_rejection, reversed(state.problems)), None)
        if rejection and self._tries >= _TRIES_IF_REJECTED:
            self.refusal = f"it rejected the order: {rejection.text}"
        elif self._tries >= _TRIES_IF_IGNORED:
            self.refusal = f"it ignored the order {self._tries} times"
        else:
            self._tries, self._sent_at = self._tries + 1, link.now
            link.send("order", self._content)

    def _is_rejection(self, problem: Problem) -> bool:
        """A warning stays until the next order is accepted, so it may be about an earlier one."""
        if "orderId" in problem.references:
            return problem.references["orderId"] == self._ids[0]
        return problem.type in _REJECTIONS and problem not in self._old_problems


class Request:
    """An instant action. All that we use are idempotent."""

    def __init__(self, link: Link, action_type: str) -> None:
        self.type = action_type
        self.result: str | None = None  # empty once it has finished, or else why it failed
        self._link, self._id = link, new_id()
        self._tries, self._sent_at = 0, -math.inf

    def pursue(self) -> None:
        link, state = self._link, self._link.state
        if self.result is not None or state is None:
            return
        progress = state.actions.get(self._id)
        problem = next((p for p in state.problems if self._id in p.references.values()), None)
        if progress and progress.status == "FINISHED":
            self.result = ""
        elif problem or (progress and progress.has_ended):
            self.result = problem.text if problem else (progress and progress.text) or "it failed"
        elif not progress and link.now - self._sent_at >= RESEND and not link.broker.trouble:
            if self._tries >= _TRIES_IF_IGNORED:
                self.result = f"it ignored {self.type} {self._tries} times"
                return
            self._tries += link.heard_at > self._sent_at
            self._sent_at = link.now
            link.send_instant(to_action(self._id, self.type))

    @property
    def is_spent(self) -> bool:
        """Whether it has ended, and long enough ago for another to follow."""
        return self.result is not None and self._link.now - self._sent_at >= RESEND
