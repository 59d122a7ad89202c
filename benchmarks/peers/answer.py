"""What a solver gives the comparison."""

from typing import NamedTuple

from fleet_design.solvers.trips import Trip

# Peers are timed in CPU seconds, so a busy machine takes nothing from them. That holds while they
# get this share of a core.
LEAST_PEER_SHARE = 0.7


class Answer(NamedTuple):
    """The tours with the most reward that it saw, even if its own objective preferred others."""

    tours: tuple[Trip, ...]
    trace: list[tuple[float, float]]  # CPU seconds of search and reward, at each new best
