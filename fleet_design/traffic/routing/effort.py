"""Searches that can be put down and taken up again, so that no control step is long.

Effort is counted and not timed, so a run is the same on every computer. Its unit is one state of
the search for a leg, which takes about a microsecond.
"""

from collections.abc import Generator
from typing import TypeVar

_Result = TypeVar("_Result")

# It yields the effort since it last did, wherever it may be put down.
Resumable = Generator[float, None, _Result]

LEG = 800  # beside its states: joining its ends, cutting its corners
FIELD_PER_EDGE = 0.02
ORDERING = 1500  # a forecast before a search, and the new order after it


def finished(search: Resumable[_Result]) -> _Result:
    while True:
        try:
            next(search)
        except StopIteration as end:
            result: _Result = end.value
            return result
