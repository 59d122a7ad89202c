"""The grid on which sums of rewards, or of prices, lie."""

import numpy as np
from numpy.typing import ArrayLike


def common_step(values: ArrayLike) -> float:
    """The largest number of up to three decimals that divides every value; 0 if there is none."""
    thousandths = np.asarray(values, dtype=float) * 1000
    whole = np.round(thousandths)
    if (whole > 2**52).any() or not np.allclose(thousandths, whole, rtol=1e-13, atol=0):
        return 0.0
    return int(np.gcd.reduce(whole.astype(np.int64))) / 1000
