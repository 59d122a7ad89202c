"""The connection to the MQTT broker, which all vehicles share. For paho-mqtt 1.6 and 2."""

import logging
import os
import ssl
from collections import deque
from pathlib import Path
from typing import Any, NamedTuple, Self
from urllib.parse import unquote, urlsplit

from paho.mqtt import client as mqtt

from fleet_design.drivers.vda5050.address import Address
from fleet_design.model import InputError

_log = logging.getLogger(__name__)

PASSWORD_VARIABLE = "FLEET_DESIGN_MQTT_PASSWORD"

_PORTS = {"mqtt": 1883, "mqtts": 8883}
_QOS = {"state": 0, "visualization": 0, "connection": 1}  # section 6.2
_KEEPALIVE = 10  # seconds; a dead link is noticed after two of them
_BACKLOG = 1000  # of a vehicle's unread messages. Each state is whole, so the oldest can go.


class Message(NamedTuple):
    """One that a vehicle has sent."""

    manufacturer: str
    topic: str  # the last level
    payload: bytes
    is_retained: bool = False


class Broker:
    """Connects in the background, and again whenever the connection is lost, until `close`."""

    def __init__(
        self,
        url: str,
        *,
        password_file: Path | None = None,
        ca_file: Path | None = None,
        cert_file: Path | None = None,
        key_file: Path | None = None,
    ) -> None:
        scheme, user, host, port = _parts_of(url)
        self.name = f"the broker at {host}:{port}"
        self.trouble = f"{self.name} has not answered yet"  # empty while connected
        self._inboxes: dict[Address, deque[Message]] = {}
        self._is_closed = False
        self._client = client = _Client(self)
        if scheme == "mqtts":
            client.tls_set_context(_tls(ca_file, cert_file, key_file))
        elif ca_file or cert_file or key_file:
            raise InputError.at("broker", "certificates are given, so it must begin with mqtts://")
        if user:
            client.username_pw_set(user, _password(password_file))
        elif password_file:
            raise InputError.at("broker", f"a password needs a user, as in {scheme}://USER@{host}")
        client.on_connect, client.on_disconnect = self._on_connect, self._on_disconnect
        client.on_message = self._on_message
        client.reconnect_delay_set(1, 2)
        client.connect_async(host, port, _KEEPALIVE)
        client.loop_start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def attach(self, address: Address) -> deque[Message]:
        """A queue that the network's thread fills with the vehicle's messages."""
        if any(map(address.overlaps, self._inboxes)):
            raise InputError.at(address.serial, "is the serial number of two robots")
        # A new dictionary, as the network's thread may be reading the old one.
        self._inboxes = self._inboxes | {address: deque(maxlen=_BACKLOG)}
        self._subscribe(address)
        return self._inboxes[address]

    def publish(self, topic: str, payload: str) -> None:
        """At most once. Nothing is kept for later, when it would be out of date."""
        if not self.trouble:
            self._client.publish(topic, payload)

    def close(self) -> None:
        self._is_closed = True
        self._client.disconnect()
        self._client.loop_stop()

    def note(self, trouble: str) -> None:
        """What keeps us from the broker. Each change is logged once."""
        trouble = f"{self.name} {trouble}"
        if trouble != self.trouble and not self._is_closed:
            _log.warning("%s", trouble)
        self.trouble = trouble

    def _subscribe(self, address: Address) -> None:
        self._client.subscribe([(address.topic(name), qos) for name, qos in _QOS.items()])

    def _on_connect(self, _client: Any, _data: Any, _flags: Any, code: Any, *_: Any) -> None:
        if code != 0:
            self.note(f"refuses us: {mqtt.connack_string(code)}")
            return
        for address in self._inboxes:
            self._subscribe(address)
        self.trouble = ""
        _log.info("Connected to %s", self.name)

    def _on_disconnect(self, *_: Any) -> None:
        if "refuses" not in self.trouble:
            self.note("has closed the connection")

    def _on_message(self, _client: Any, _data: Any, message: Any) -> None:
        interface, _, manufacturer, serial, topic = message.topic.split("/")
        for address, inbox in self._inboxes.items():
            is_its = (address.interface, address.serial) == (interface, serial)
            if is_its and address.manufacturer in ("", manufacturer):
                inbox.append(Message(manufacturer, topic, message.payload, bool(message.retain)))


class _Client(mqtt.Client):
    """Says why it cannot connect, which paho's own loop keeps to itself."""

    def __init__(self, broker: Broker) -> None:
        versions = getattr(mqtt, "CallbackAPIVersion", None)  # since paho-mqtt 2
        super().__init__(*([versions.VERSION2] if versions else []))
        self._broker = broker

    def reconnect(self) -> Any:
        try:
            return super().reconnect()
        except OSError as error:
            self._broker.note(f"cannot be reached: {error.strerror or error}")
            raise


def _parts_of(url: str) -> tuple[str, str, str, int]:
    """Scheme, user, host and port. No error quotes the URL, which may hold a password."""
    form = "must have the form mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS"
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        raise InputError.at("broker", form) from None
    if parts.password is not None:
        advice = f"put it in {PASSWORD_VARIABLE} or in a file"
        raise InputError.at("broker", f"others can read a password in a URL: {advice}")
    has_more = parts.path.strip("/") or parts.query or parts.fragment
    if parts.scheme not in _PORTS or not host or port == 0 or has_more:
        raise InputError.at("broker", form)
    return parts.scheme, unquote(parts.username or ""), host, port or _PORTS[parts.scheme]


def _password(file: Path | None) -> bytes | None:
    if file is None:
        return os.fsencode(os.environ.get(PASSWORD_VARIABLE, "")) or None
    try:
        with file.open("rb") as lines:
            password = lines.readline(2**16 - 1)  # all that MQTT takes
    except OSError as error:
        raise InputError.at(file, f"cannot be read: {error.strerror}") from error
    # Editors on Windows begin a file with a byte order mark.
    if password := password.removeprefix(b"\xef\xbb\xbf").rstrip(b"\r\n"):
        return password
    raise InputError.at(file, "has no password on its first line")


def _tls(ca_file: Path | None, cert_file: Path | None, key_file: Path | None) -> ssl.SSLContext:
    """The broker's certificate and name are always checked; by default, as the system would."""
    if key_file and not cert_file:
        raise InputError.at(key_file, "a key needs its certificate")
    try:
        context = ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise InputError.at(str(ca_file), f"is no PEM certificate: {error.strerror}") from error
    try:
        if cert_file:
            context.load_cert_chain(cert_file, key_file, password="")  # never a prompt
    except OSError as error:
        cause = f"is no PEM certificate with a readable, unencrypted key: {error.strerror}"
        raise InputError.at(str(cert_file), cause) from error
    return context
