"""What every solver takes besides the problem, and what it gives back."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

AnyTour: TypeAlias = Any  # a `Tour`; only between the solvers of single trips a `Trip`


@dataclass(frozen=True)
class Progress:
    """The state of a running search."""

    fraction: float  # of the time or iterations allowed
    best: tuple[AnyTour, ...]


@dataclass(frozen=True, kw_only=True)
class Search:
    """How long and how to search.

    It stops at `time_limit` or after `iterations`, whichever comes first; with neither, the solver
    applies its own default. With only `iterations`, the same seed and threads give the same tours.
    """

    time_limit: float | None = None
    iterations: int | None = None  # per thread
    seed: int = 0
    threads: int = 1
    # Set it, from any thread, to get the best tours so far. Ctrl-C does the same.
    cancel: threading.Event = field(default_factory=threading.Event)
    # Called on the solver's calling thread, up to about ten times a second.
    on_progress: Callable[[Progress], None] | None = None
    # Tours to start from. If they are feasible the result is no worse; else they are a hint.
    initial: tuple[AnyTour, ...] = ()


@dataclass(frozen=True)
class Solution:
    """Feasible tours, and what the solver knows of them."""

    tours: tuple[AnyTour, ...]
    iterations: int = 0  # over all threads
    bound: float | None = None  # on the reward, where the solver proves one
    optimal: bool = False  # proved in reward and in cost
