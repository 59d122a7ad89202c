"""The error that bad input raises."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `place` is a file, a line, a field, or several of them."""

    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(ValueError):
    """The input cannot be used. It carries every fault found, so one pass can mend them all."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    @classmethod
    def at(cls, place: object, cause: str) -> "InputError":
        """An error with a single fault."""
        return cls([Fault(str(place), cause)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))
