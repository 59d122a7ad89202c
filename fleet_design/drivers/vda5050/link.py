"""The conversation with one vehicle: headers, the latest state, and whether it still answers."""

import json
import logging
import math
from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from fleet_design.drivers.vda5050 import reports
from fleet_design.drivers.vda5050.actions import new_id, to_action
from fleet_design.drivers.vda5050.address import Address
from fleet_design.drivers.vda5050.broker import Broker, Message
from fleet_design.drivers.vda5050.reports import Fix, Header, MalformedError, State
from fleet_design.model import InputError

_log = logging.getLogger(__name__)

RESEND = 1.0  # seconds without an answer: QoS 0 loses messages without a word
_IDLE_POLL = 5.0  # seconds; left alone, an idle vehicle is silent for 30
_OVERDUE = 3.0  # seconds without an answer, from which a vehicle counts as out of touch
_VERSIONS = ("2.1.0", "2.0.0")  # tried in turn, until the vehicle has told us its own


class Link:
    """`now` is in wall seconds, and is that of the last `listen`."""

    def __init__(self, broker: Broker, address: Address) -> None:
        self.broker, self.address = broker, address
        self.state: State | None = None
        self.fix: Fix | None = None  # a new object for each report
        self.manufacturers: set[str] = set()  # that have a vehicle of this serial number
        self.ignored: Counter[str] = Counter()  # messages, by cause
        self.now = 0.0
        self.heard_at = -math.inf
        self._inbox = broker.attach(address)
        self._version = self._connection = self._flaw = ""
        self._sent: Counter[str] = Counter()
        self._headers: dict[str, Header] = {}
        self._asked_at = -math.inf
        self._unanswered_since: float | None = None

    @property
    def silence(self) -> str:
        """Why the state is out of date, if it is."""
        if self.broker.trouble:
            return self.broker.trouble
        if self._connection:
            return f"its connection is {self._connection}"
        since = self._unanswered_since
        if self.state is None or (since is not None and self.now - since > _OVERDUE):
            flaw = self._flaw and f" that can be used ({self._flaw})"
            return f"no state on {self.address.topic('state')}{flaw}"
        return ""

    def listen(self, now: float, *, is_busy: bool) -> None:
        """Take in what has come, and ask for a state if the last is too old."""
        self.now = now
        for _ in range(len(self._inbox)):
            message = self._inbox.popleft()
            try:
                self._read(message)
            except (MalformedError, InputError) as error:
                self._ignore(message, str(error))
        is_due = now - self.heard_at >= (RESEND if is_busy or self._connection else _IDLE_POLL)
        if is_due and now - self._asked_at >= RESEND:
            self._asked_at = now
            if self._unanswered_since is None:
                self._unanswered_since = now
            self.send_instant(to_action(new_id(), "stateRequest"))

    def send_instant(self, action: dict[str, Any]) -> None:
        # The standard calls the list `actions`, and vehicles that grew from 1.1 `instantActions`.
        self.send("instantActions", {"actions": [action], "instantActions": [action]})

    def send(self, topic: str, content: dict[str, Any]) -> None:
        if not self.address.manufacturer:
            return
        header = {
            "headerId": self._sent[topic] % 2**32,
            "timestamp": datetime.now(UTC).isoformat(timespec="milliseconds")[:-7] + "Z",
            "version": self._version or _VERSIONS[self._sent[topic] % len(_VERSIONS)],
            "manufacturer": self.address.manufacturer,
            "serialNumber": self.address.serial,
        }
        self._sent[topic] += 1
        self.broker.publish(self.address.topic(topic), json.dumps(header | content, default=dict))

    def _read(self, message: Message) -> None:
        content = reports.decode(message.payload)
        if content.get("serialNumber", self.address.serial) != self.address.serial:
            raise MalformedError("it bears another vehicle's serial number")
        if not self.address.manufacturer:
            self.address = replace(self.address, manufacturer=message.manufacturer)
        self.manufacturers.add(message.manufacturer)
        if message.manufacturer != self.address.manufacturer:
            raise MalformedError("it is from another manufacturer's vehicle")
        if message.topic == "connection":
            self._read_connection(content, message.is_retained)
        elif message.is_retained:
            raise MalformedError("it is stale, as the broker had retained it")
        elif message.topic == "state":
            self._read_state(content)
        else:
            self._read_visualization(content)

    def _read_connection(self, content: dict[str, Any], is_retained: bool) -> None:
        connection, version = reports.connection_of(content), reports.version_of(content)
        self._version = self._version or version
        if connection == "ONLINE":
            self._connection = ""
            if not is_retained:  # it may have restarted, with its counters and its clock
                self._headers.clear()
        elif not (is_retained and self.state):  # a last will can outlive the vehicle's return
            self._connection = {"CONNECTIONBROKEN": "broken"}.get(connection, "closed")

    def _read_state(self, content: dict[str, Any]) -> None:
        version, state = reports.version_of(content), reports.state_of(content)
        self._require_news("state", reports.header_of(content))
        self._version, self.state, self.fix = version, state, state.fix
        self.heard_at, self._unanswered_since = self.now, None
        self._connection = self._flaw = ""

    def _read_visualization(self, content: dict[str, Any]) -> None:
        """All of it is optional, and a pose of unknown age is of no use."""
        if "headerId" in content and "timestamp" in content and "state" in self._headers:
            header, fix = reports.header_of(content), reports.fix_of(content)
            self._require_news("visualization", header)
            if fix and self.fix and header.time > self._headers["state"].time:
                self.fix = fix

    def _require_news(self, topic: str, header: Header) -> None:
        if (last := self._headers.get(topic)) and not header.follows(last):
            raise MalformedError("it is repeated" if header == last else "it is stale")
        self._headers[topic] = header

    def _ignore(self, message: Message, cause: str) -> None:
        if message.topic != "visualization":
            self._flaw = cause
        self.ignored[cause] += 1
        if self.ignored[cause] == 1:
            _log.warning("%s: ignoring a %s message: %s", self.address.serial, message.topic, cause)
