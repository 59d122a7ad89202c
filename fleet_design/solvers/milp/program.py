"""The mixed-integer program.

The paper has variables per robot and big-M time propagation. This has the same solutions, but its
variables are per type, so equal robots cause no symmetry, and time flows along the arcs, which
gives a much tighter relaxation. The variables are, in order:

- `driven`, per arc: 1 if a robot of the arc's type drives it;
- `begin`, per arc: when it begins, or 0 if it is not driven;
- `order`, per task: a rank that rises along arcs too short for time to rule out a subtour;
- `bought`, per type: its robots beyond those owned.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import Bounds, LinearConstraint
from scipy.sparse import csr_matrix

from fleet_design.solvers.milp.arcs import DEPOT, Arcs, Ints
from fleet_design.solvers.problem import COST_SLACK, Floats
from fleet_design.solvers.trips import Trip, TripProblem

# HiGHS's tolerances are absolute, so times and costs are scaled to reach about this.
SCALE = 100.0
_SHORT_ARC = 1e-3 * SCALE

_Term = tuple[Ints, Ints, ArrayLike]  # rows, variables and coefficients


class Program:
    """Constraints and objectives. A margin is the share by which times or the budget tighten."""

    def __init__(
        self, problem: TripProblem, arcs: Arcs, time_margin: float = 0.0, cost_margin: float = 0.0
    ) -> None:
        self._problem, self._arcs = problem, arcs
        self._time_margin, self._cost_margin = time_margin, cost_margin
        sizes = [len(arcs.tail), len(arcs.tail), problem.task_count, len(problem.vehicles)]
        self._size = sum(sizes)
        self._driven, self._begin, self._order, self._bought = np.split(
            np.arange(self._size), np.cumsum(sizes[:-1])
        )
        self._time_unit = float((arcs.latest + arcs.seconds).max()) / SCALE or 1.0
        self._leaves_task, self._enters_task = arcs.tail != DEPOT, arcs.head != DEPOT

        self.integrality = np.zeros(self._size)
        self.integrality[self._driven] = self.integrality[self._bought] = 1
        most = np.ones(self._size)
        most[self._begin] = arcs.latest / self._time_unit
        most[self._order] = problem.task_count
        most[self._bought] = [max(0, each.max_count - each.owned) for each in problem.vehicles]
        self.bounds = Bounds(0, most)

        self.reward = np.zeros(self._size)
        self.reward[self._driven] = np.where(self._enters_task, problem.reward[arcs.head], 0)
        self.duration = self._tour_time(np.ones(len(problem.vehicles)))
        self.cost = self._tour_time(np.array([each.operating_cost for each in problem.vehicles]))
        self.cost[self._bought] = [each.cost for each in problem.vehicles]
        self.cost[most == 0] = 0  # a price that cannot be paid must not set the scale

        self.constraints = [*self._routing(), *self._timing(), self._ordering(), *self._fleet()]
        self.constraints.append(self._whole_robots())

    def tours(self, values: Floats) -> tuple[Trip, ...]:
        arcs, driven = self._arcs, values[self._driven] > 0.5
        following = dict(zip(arcs.tail[driven].tolist(), arcs.head[driven].tolist(), strict=True))
        tours = []
        for first in np.flatnonzero(driven & ~self._leaves_task):
            tasks = [int(arcs.head[first])]
            while following[tasks[-1]] != DEPOT:
                tasks.append(following[tasks[-1]])
            tours.append(Trip(int(arcs.vehicle[first]), tuple(tasks)))
        return tuple(tours)

    def _tour_time(self, weights: Floats) -> Floats:
        """The sum of the tours' durations, weighted by type."""
        weight = np.where(self._enters_task, 0, weights[self._arcs.vehicle])
        row = np.zeros(self._size)
        row[self._begin] = weight * self._time_unit
        row[self._driven] = weight * self._arcs.seconds
        return row

    def _routing(self) -> list[LinearConstraint]:
        """A task is entered at most once, and left by the type that entered it."""
        entering, leaving = self._enters_task, self._leaves_task
        once = (self._arcs.head[entering], self._driven[entering], 1)
        inflow = (self._visit(self._arcs.head, entering), self._driven[entering], 1)
        outflow = (self._visit(self._arcs.tail, leaving), self._driven[leaving], -1)
        return [self._rows([once], high=1), self._rows([inflow, outflow], low=0, high=0)]

    def _timing(self) -> list[LinearConstraint]:
        """A driven arc begins within its window, and after the arc before it has ended."""
        arcs, entering, leaving = self._arcs, self._enters_task, self._leaves_task
        each = np.arange(len(arcs.tail))
        begin = (each, self._begin, 1)
        seconds = arcs.seconds / self._time_unit + self._time_margin * SCALE
        arrivals = self._visit(arcs.head, entering)
        flow: list[_Term] = [
            (self._visit(arcs.tail, leaving), self._begin[leaving], 1),
            (arrivals, self._begin[entering], -1),
            (arrivals, self._driven[entering], -seconds[entering]),
        ]
        return [
            self._rows([begin, (each, self._driven, -arcs.earliest / self._time_unit)], low=0),
            self._rows([begin, (each, self._driven, -arcs.latest / self._time_unit)], high=0),
            self._rows(flow, low=0),
        ]

    def _ordering(self) -> LinearConstraint:
        """Miller, Tucker and Zemlin's rows, for tasks at one place."""
        arcs, count = self._arcs, self._problem.task_count
        short = self._leaves_task & self._enters_task
        short &= arcs.seconds < _SHORT_ARC * self._time_unit
        each = np.arange(short.sum())
        terms: list[_Term] = [
            (each, self._order[arcs.tail[short]], 1),
            (each, self._order[arcs.head[short]], -1),
            (each, self._driven[short], count),
        ]
        return self._rows(terms, high=count - 1)

    def _fleet(self) -> list[LinearConstraint]:
        """Each tour needs a robot, owned or bought, and the budget covers all costs."""
        vehicles, first = self._problem.vehicles, ~self._leaves_task
        tours = (self._arcs.vehicle[first], self._driven[first], 1)
        bought = (np.arange(len(vehicles)), self._bought, -1)
        owned = [min(each.owned, each.max_count) for each in vehicles]
        budget = self._problem.budget * (1 - self._cost_margin) + COST_SLACK
        return [self._rows([tours, bought], high=owned), at_most(self.cost, budget)]

    def _whole_robots(self) -> LinearConstraint:
        """A type that is not owned serves a task only if one is bought. The other rows imply this,
        but their relaxation lets a sliver of a robot do much work."""
        arcs = self._arcs
        none_owned = np.array([not each.owned for each in self._problem.vehicles])
        entering = self._enters_task & none_owned[arcs.vehicle]
        visits, rows = np.unique(self._visit(arcs.head, entering), return_inverse=True)
        bought = (np.arange(len(visits)), self._bought[visits // self._problem.task_count], -1)
        return self._rows([(rows, self._driven[entering], 1), bought], high=0)

    def _visit(self, places: Ints, chosen: NDArray[np.bool_]) -> Ints:
        """A row for each pair of a type and a task."""
        return (self._arcs.vehicle * self._problem.task_count + places)[chosen]

    def _rows(
        self, terms: list[_Term], low: ArrayLike = -np.inf, high: ArrayLike = np.inf
    ) -> LinearConstraint:
        rows, columns, values = (
            np.concatenate(parts)
            for parts in zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)
        )
        shape = rows.max(initial=0) + 1, self._size
        return LinearConstraint(csr_matrix((values, (rows, columns)), shape, float), low, high)


def unit_of(row: Floats) -> float:
    """What to divide a row by so that its largest coefficient is `SCALE`."""
    return float(np.abs(row).max()) / SCALE or 1.0


def at_most(row: Floats, limit: float) -> LinearConstraint:
    return LinearConstraint(csr_matrix(row / unit_of(row)), ub=limit / unit_of(row))
