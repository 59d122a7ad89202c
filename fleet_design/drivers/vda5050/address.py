"""Which vehicle is meant, and its topics."""

import re
from dataclasses import dataclass

from fleet_design.model import InputError

_LONGEST_NAME = 200  # characters; MQTT takes 65,535 bytes for the whole topic
_SERIAL = re.compile(r"[A-Za-z0-9_.:-]+")  # section 6.3
_SPECIAL = "/+#$"  # to a broker


@dataclass(frozen=True)
class Address:
    """Each part is exactly one level of a topic, so that no name can reach another vehicle."""

    serial: str
    manufacturer: str = ""  # empty: whichever one has a vehicle of that serial number
    interface: str = "uagv"

    def __post_init__(self) -> None:
        if not _SERIAL.fullmatch(self.serial) or len(self.serial) > _LONGEST_NAME:
            rule = f"1 to {_LONGEST_NAME} of A-Z a-z 0-9 _ . : -"
            raise InputError.at("serial number", f"{self.serial!r} must be {rule}")
        if self.manufacturer:
            _require_level("manufacturer", self.manufacturer)
        _require_level("interface", self.interface)

    @classmethod
    def parse(cls, text: str, interface: str = "uagv") -> "Address":
        """From `SERIAL` or `MANUFACTURER/SERIAL`."""
        manufacturer, _, serial = text.rpartition("/")
        return cls(serial, manufacturer, interface)

    def topic(self, name: str) -> str:
        return f"{self.interface}/v2/{self.manufacturer or '+'}/{self.serial}/{name}"

    def overlaps(self, other: "Address") -> bool:
        """Whether the two may be one vehicle."""
        makers = {self.manufacturer, other.manufacturer} - {""}
        return (self.interface, self.serial) == (other.interface, other.serial) and len(makers) < 2


def _require_level(what: str, name: str) -> None:
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable() or set(name) & set(_SPECIAL):
        rule = f"1 to {_LONGEST_NAME} printable characters, with none of {' '.join(_SPECIAL)}"
        raise InputError.at(what, f"{name!r} must be {rule}")
