"""Lower a Lagrangian bound. Any prices of 0 or more give a valid one, so it may end at any step."""

from collections.abc import Callable

import numpy as np

from fleet_design.solvers.problem import Floats

_FIRST_STRIDE = 0.005
_GROWTH, _SHRINKAGE = 1.2, 0.93  # of the stride, after a step that helps and one that does not
_NEWEST_WEIGHT = 0.07  # in the running mean
# Of `glide`. Momentum from 0.3 to 0.9 gives bounds within 2% of each other.
_MOMENTUM, _LAST_STRIDE, _AVERAGING = 0.5, 0.007, 0.15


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


def glide(
    bound_at: Callable[[Floats], tuple[float, Floats]],
    prices: Floats,
    ceiling: Floats,
    steps: int,
    stride: float,
    enough: float,
) -> tuple[float, Floats]:
    """The lowest bound seen, and the mean of the last prices, which is usually better still.

    For prices of a known scale, their `ceiling`. It takes every step, with Nesterov's momentum and
    a shrinking stride. On a price for each task it needs a fifth of the steps that `descend` does.
    """
    lowest, mean, velocity = np.inf, prices, np.zeros(len(prices))
    for share in np.geomspace(stride, _LAST_STRIDE, steps):
        bound, slope = bound_at(prices)
        if bound <= enough:
            return bound, prices
        lowest = min(lowest, bound)
        velocity = _MOMENTUM * velocity + (1 - _MOMENTUM) * slope
        ahead = _MOMENTUM * velocity + (1 - _MOMENTUM) * slope
        prices = np.clip(prices - share * ceiling * ahead, 0, ceiling)
        mean = mean + _AVERAGING * (prices - mean)
    return lowest, mean
