"""The grid on which sums of rewards, or of prices, lie, and the noise around it."""

import math

import numpy as np
from numpy.typing import ArrayLike

NOISE = 1e-9  # relative: sums taken in another order differ in their last bits


def common_step(values: ArrayLike) -> float:
    """The largest number of up to three decimals that divides every value; 0 if there is none."""
    thousandths = np.asarray(values, dtype=float) * 1000
    whole = np.round(thousandths)
    if (whole > 2**52).any() or not np.allclose(thousandths, whole, rtol=1e-13, atol=0):
        return 0.0
    return int(np.gcd.reduce(whole.astype(np.int64))) / 1000


def rounded_down(bound: float, step: float) -> float:
    return round(math.floor(bound / step) * step, 9) if step and math.isfinite(bound) else bound


def just_under(cost: float) -> float:
    """The budget that rules out this cost, and no cost that differs by more than rounding."""
    return max(0.0, cost - max(1e-7, 1e-8 * cost))


def noise(reward: float) -> float:
    return NOISE * abs(reward)
