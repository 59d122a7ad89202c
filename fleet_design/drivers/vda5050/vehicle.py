"""A vehicle's condition, and the instant actions that change it: cancel, pause and unplug."""

import logging

from fleet_design.drivers.vda5050.actions import has_order, is_ours
from fleet_design.drivers.vda5050.delivery import Request
from fleet_design.drivers.vda5050.link import Link

_log = logging.getLogger(__name__)

LOST_AFTER = 30.0  # seconds of silence, by default: the standard's longest gap between two states
_GRACE = 3.0  # seconds for an order that is all but done to end by itself
_LONGEST_HOLD = 300.0  # seconds for people to restart a broker, or to release an emergency stop


class Vehicle:
    """`recovery` is trouble that may pass, and `fault` is trouble that has not."""

    def __init__(self, link: Link, map_id: str, lost_after: float) -> None:
        self.link, self.map_id = link, map_id
        self.recovery = self.fault = ""
        self._lost_after = lost_after
        self._trouble: tuple[str, float] | None = None  # its kind, and since when
        self._cancel: Request | None = None
        self._cancel_from = 0.0
        self._pausing: Request | None = None
        self._unplugging: Request | None = None
        self._wants_pause = self._has_paused = False

    @property
    def is_stopping(self) -> bool:
        """A vehicle that we have paused is not let go until it is told to resume."""
        return self._cancel is not None or (self._has_paused and not self._wants_pause)

    @property
    def takes_orders(self) -> bool:
        return not (self.recovery or self.fault or self.is_stopping or self._wants_pause)

    def update(self) -> None:
        """Call it after the link has listened."""
        if self.link.fix and not self.map_id:
            self.map_id = self.link.fix.map_id
        self._pursue_cancel()
        self._pursue_pause()
        self._judge()

    def cancel(self, *, even_if_idle: bool = False, is_all_but_done: bool = False) -> None:
        """End any order of ours. A vehicle that looks idle may have one on its way to it."""
        if self._cancel is None and (even_if_idle or self._has_our_order):
            self._cancel = Request(self.link, "cancelOrder")
            self._cancel_from = self.link.now + _GRACE * (is_all_but_done and not even_if_idle)
            self._pursue_cancel()

    def pause(self, wanted: bool) -> None:
        self._wants_pause = wanted
        self._pursue_pause()

    def unplug(self) -> str | None:
        """End any charging. Gives None while that takes, then "" or why it has failed."""
        assert self.link.state is not None
        if not self.link.state.is_charging:
            self._unplugging = None
            return ""
        request = self._unplugging = self._unplugging or Request(self.link, "stopCharging")
        request.pursue()
        if request.is_spent:
            self._unplugging = None
            return f"it does not stop charging: {request.result}" if request.result else None
        return None

    @property
    def _has_our_order(self) -> bool:
        state = self.link.state
        return state is not None and has_order(state) and is_ours(state.order)

    def _pursue_cancel(self) -> None:
        """The vehicle may go on to its next node. It is done when it has nothing left."""
        if self._cancel is None:
            return
        is_early = self.link.now < self._cancel_from
        if not is_early:
            self._cancel.pursue()
        if (is_early or self._cancel.result is not None) and not self._has_our_order:
            self._cancel = None
        elif self._cancel.is_spent:
            self._cancel = Request(self.link, "cancelOrder")

    def _pursue_pause(self) -> None:
        """We end only a pause that we began: another may be somebody's hand on a button."""
        if self._pausing is None and self._wants_pause != self._has_paused:
            if self._wants_pause and not (self.link.state and self.link.state.is_paused):
                self._pausing, self._has_paused = Request(self.link, "startPause"), True
            elif self._has_paused and self._cancel is None:  # or it would drive off again
                self._pausing = Request(self.link, "stopPause")
        if self._pausing:
            self._pausing.pursue()
            if self._pausing.result:
                serial, request = self.link.address.serial, self._pausing
                _log.warning("%s: %s has failed: %s", serial, request.type, request.result)
            if self._pausing.result is not None:
                self._has_paused, self._pausing = self._pausing.type == "startPause", None

    def _judge(self) -> None:
        link = self.link
        if link.silence:
            kind, cause = "broker" if link.broker.trouble else "silence", link.silence
        else:
            kind, cause = "hold", self._hold()
        if not cause:
            self._trouble = None
        elif self._trouble is None or self._trouble[0] != kind:
            self._trouble = kind, link.now
        patience = self._lost_after if kind == "silence" else _LONGEST_HOLD
        fatal = [each.text for each in link.state.problems if each.is_fatal] if link.state else []
        if fatal:
            self.fault = f"it reports a fatal error: {fatal[0]}"
        elif self._trouble and link.now - self._trouble[1] > patience:
            self.fault = f"{cause}, for {patience:g} s"
        else:
            self.fault = ""
        self.recovery = "" if self.fault else cause

    def _hold(self) -> str:
        state, fix = self.link.state, self.link.fix
        assert state is not None
        if state.hindrance:
            return state.hindrance
        if fix is None:
            return "it does not know its position"
        if fix.map_id != self.map_id:
            return f"it is on the map {fix.map_id!r}, not {self.map_id!r}"
        if has_order(state) and not is_ours(state.order):
            return f"it has the order {state.order!r}, from another master control"
        return "it was paused, and not by us" if state.is_paused and not self._has_paused else ""
