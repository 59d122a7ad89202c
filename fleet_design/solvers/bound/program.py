"""A linear program that is built row by row, and of which only a bound is wanted."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array

from fleet_design.solvers.quiet import quiet_milp

Variables = NDArray[np.intp]
Term = tuple[ArrayLike, ArrayLike]  # coefficients, and their variables

_MOST_WITH_INTEGERS = 1500  # variables; HiGHS takes a second to branch on more
_MOST_NODES = 200
_TOLERANCE = 1e-6  # relative; ten times HiGHS's own


class Program:
    """Every variable is 0 or more."""

    def __init__(self) -> None:
        self._highest, self._is_whole = np.empty(0), np.empty(0, bool)
        self._entries: list[list[np.ndarray]] = []  # rows, variables and coefficients
        self._limits: list[tuple[float, float]] = []

    def variables(self, highest: ArrayLike, *, whole: bool = False) -> Variables:
        """One for each of these upper limits."""
        first = len(self._highest)
        self._highest = np.append(self._highest, highest)
        self._is_whole = np.append(self._is_whole, np.full(len(self._highest) - first, whole))
        return np.arange(first, len(self._highest))

    def at_most(self, limit: float, *terms: Term) -> None:
        self.rows([(-math.inf, limit)], *((0, term) for term in terms))

    def rows(self, limits: list[tuple[float, float]], *terms: tuple[ArrayLike, Term]) -> None:
        """Several rows, each between its limits. A term says which of them its entries are in."""
        for rows, (coefficients, variables) in terms:
            entries = np.broadcast_arrays(np.add(rows, len(self._limits)), variables, coefficients)
            self._entries.append([entry.ravel() for entry in entries])
        self._limits += limits

    def lowest(self, *terms: Term) -> float:
        """A value that the sum is never below; minus infinity if HiGHS proves none."""
        from scipy.optimize import Bounds, LinearConstraint  # slow to import

        objective = np.zeros(len(self._highest))
        for coefficients, variables in terms:
            np.add.at(objective, np.asarray(variables), coefficients)
        if not (scale := np.abs(objective).max(initial=0)):
            return 0.0
        rows, variables, coefficients = map(np.concatenate, zip(*self._entries, strict=True))
        indices = rows.astype(np.int32), variables.astype(np.int32)
        matrix = coo_array((coefficients, indices), (len(self._limits), len(objective)))
        integrality = self._is_whole & (len(objective) <= _MOST_WITH_INTEGERS)
        result = quiet_milp(
            objective / scale,
            constraints=LinearConstraint(matrix.tocsc(), *np.array(self._limits).T),
            bounds=Bounds(0, self._highest),
            integrality=integrality,
            options={"node_limit": _MOST_NODES, "mip_rel_gap": 1e-7, "presolve": False},
        )
        value = result.mip_dual_bound if integrality.any() else result.fun
        if value is None or (result.status and not integrality.any()) or not math.isfinite(value):
            return -math.inf
        return float(scale * (value - _TOLERANCE * max(1.0, abs(value))))
