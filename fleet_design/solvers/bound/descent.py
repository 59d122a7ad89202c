"""Lower a Lagrangian bound. Any prices of 0 or more give a valid one, so it may end at any step."""

from collections.abc import Callable

import numpy as np

from fleet_design.solvers.problem import Floats

_FIRST_STRIDE = 0.005
_GROWTH, _SHRINKAGE = 1.2, 0.93  # of the stride, after a step that helps and one that does not
_NEWEST_WEIGHT = 0.07  # in the running mean


def descend(
    bound_at: Callable[[Floats], tuple[float, Floats]], prices: Floats, steps: int, enough: float
) -> tuple[float, Floats]:
    """The lowest bound found and its prices. `bound_at` gives a bound and a subgradient.

    This is Barahona and Anbil's volume algorithm: each step leaves from the best prices so far,
    along a running mean of the subgradients, which alone would zigzag.
    """
    lowest, direction = bound_at(prices)
    stride = _FIRST_STRIDE  # the share of the bound that a step aims to remove
    for step in range(steps):
        downhill = np.where((prices > 0) | (direction < 0), -direction, 0.0)
        steepness = downhill @ downhill
        if lowest <= enough or steepness < 1e-12:
            break
        trial = np.maximum(prices + stride * lowest / steepness * downhill, 0.0)
        bound, slope = bound_at(trial)
        direction = direction + max(_NEWEST_WEIGHT, 1 / (step + 2)) * (slope - direction)
        if bound < lowest:
            lowest, prices, stride = bound, trial, stride * _GROWTH
        else:
            stride *= _SHRINKAGE
    return float(lowest), prices
