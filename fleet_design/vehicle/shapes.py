"""The gap between two of `Footprint.shapes`. Compiled: shapes.pxd gives the types."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, fabs, sqrt


def gaps(first: Any, second: Any) -> Any:
    """Between each of the first shapes and each of the second. Negative where they overlap."""
    found = np.empty((first.shape[0], second.shape[0]))
    for i in range(first.shape[0]):
        for j in range(second.shape[0]):
            dx = second[j, 0] - first[i, 0]
            dy = second[j, 1] - first[i, 1]
            dz = second[j, 2] - first[i, 2]
            found[i, j] = max(
                sqrt(dx * dx + dy * dy + dz * dz) - first[i, 3] - second[j, 3],
                box_gap(cython.address(first[i, 0]), cython.address(second[j, 0]), dx, dy),
            )
    return np.asarray(found)


def box_gap(a: Any, b: Any, dx: float, dy: float) -> float:
    """What the boxes leave between two shapes whose centres are (dx, dy) apart."""
    gap = -INFINITY
    if a[6] < INFINITY:
        gap = _gap_from(a, b, dx, dy)
    if b[6] < INFINITY:
        gap = max(gap, _gap_from(b, a, dx, dy))
    return gap


def _gap_from(a: Any, b: Any, dx: float, dy: float) -> float:
    """From the box of a to the ball of b, or along a's two axes to the box of b."""
    ahead, aside = fabs(dx * a[4] + dy * a[5]) - a[6], fabs(dy * a[4] - dx * a[5]) - a[7]
    gap = sqrt(ahead * ahead + aside * aside) if min(ahead, aside) > 0 else max(ahead, aside)
    gap -= b[3]
    if b[6] == INFINITY:
        return gap
    cos, sin = fabs(a[4] * b[4] + a[5] * b[5]), fabs(a[4] * b[5] - a[5] * b[4])
    return max(gap, ahead - b[6] * cos - b[7] * sin, aside - b[6] * sin - b[7] * cos)
