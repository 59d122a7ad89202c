"""The last step of a matrix of shortest ways. Compiled: min_plus.pxd gives the types."""

import cython
import numpy as np
from numpy.typing import NDArray

from fleet_design.travel.router import Floats


def min_plus(
    starts: NDArray[np.intc],
    nodes: NDArray[np.intc],
    links: Floats,
    distances: Floats,
    best: Floats,
) -> None:
    """Lower each `best[row, column]` to the least `link + distances[node, column]` of its row.

    The first three arguments are the arrays of a CSR matrix, from rows to nodes.
    """
    with cython.nogil:
        for row in range(best.shape[0]):
            for entry in range(starts[row], starts[row + 1]):
                node, link = nodes[entry], links[entry]
                for column in range(best.shape[1]):
                    best[row, column] = min(best[row, column], link + distances[node, column])
