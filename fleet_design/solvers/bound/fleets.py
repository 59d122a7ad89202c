"""The most valuable fleet on a budget, when each robot of a type is worth the same: a knapsack."""

from collections.abc import Sequence
from copy import copy

import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.problem import COST_SLACK, Floats
from fleet_design.solvers.trips import TripVehicle

_ENDLESS = 1e30  # stands in for a budget with no limit
_MOST_LISTED = 160_000  # fleets times types; past this, parts of robots loosen the bound little
_BLEND = 0.01  # fleets within about this share of the best are blended, to steady the descent


class Fleets:
    """The fleets that a budget can buy from these vehicles."""

    def __init__(self, vehicles: Sequence[TripVehicle], budget: float) -> None:
        self.budget = min(budget, _ENDLESS) * (1 + 1e-12) + COST_SLACK
        self._cost = np.array([vehicle.cost for vehicle in vehicles], float)
        most = np.array([vehicle.max_count for vehicle in vehicles], float)
        self._free = np.where(self._cost > 0, np.minimum([v.owned for v in vehicles], most), most)
        self._for_sale = most - self._free
        self._purchases = self._full_purchases()
        # As shares of the budget, which gives the price of money the scale of a reward.
        self._price = self._cost / self.budget
        self.operating_cost = np.array([v.operating_cost for v in vehicles]) / self.budget

    @property
    def relative_costs(self) -> Floats:
        """A robot's cost as a share of a whole fleet's, the free robots included."""
        cost = np.where(self._cost > 0, self._cost, self._cost.mean() or 1.0)
        return np.asarray(cost / (min(self.budget, cost @ self._for_sale) + cost @ self._free))

    def mixes(self) -> NDArray[np.bool_]:
        """Rows that mark types. Every fleet's types are among those of some row."""
        if self._purchases is None:
            return np.ones((1, len(self._cost)), bool)
        return np.unique(self._purchases + self._free > 0, axis=0)

    def halves(self, robots: Floats, worth: Floats) -> "list[Fleets]":
        """Two groups, split where the blend's robots are least whole; one if there is no choice."""
        if self._purchases is None or len(self._purchases) < 2:
            return [self]
        bought = robots - self._free
        fewest, most = self._purchases.min(axis=0), self._purchases.max(axis=0)
        doubt = np.abs(bought - np.round(bought)) * np.maximum(worth, 0)
        kind = np.where(fewest < most, doubt, -1).argmax()
        has_fewer = self._purchases[:, kind] <= np.clip(bought[kind], fewest[kind], most[kind] - 1)
        halves = [copy(self), copy(self)]
        for half, rows in zip(halves, (has_fewer, ~has_fewer), strict=True):
            half._purchases = self._purchases[rows]
        return halves

    def best(self, worth: Floats, money_price: float) -> tuple[float, Floats, float]:
        """The fleet's worth, its robots of each type, and the share of the budget that they cost.

        Operating costs tie the budget to the tours. The caller charges them to `worth` at
        `money_price`; here purchases are charged likewise, and the whole budget is credited.
        """
        net = np.maximum(worth - money_price * self._price, 0)
        if self._purchases is None:
            bought = self._fractional_purchase(net)
            most = bought @ net
        else:
            values = self._purchases @ net
            most = values.max()
            weights = np.exp((values - most) / (_BLEND * most or 1.0))
            bought = weights @ self._purchases / weights.sum()
        bought, free = bought * (net > 0), self._free * (worth > 0)
        return money_price + most + free @ worth, bought + free, bought @ self._price

    def _full_purchases(self) -> Floats | None:
        """Every purchase to which no robot can be added; None if there are too many to list."""
        purchases, left = np.zeros((1, len(self._cost))), np.array([self.budget])
        kinds = [kind for kind in np.argsort(-self._cost) if self._for_sale[kind]]
        for kind in kinds:
            counts = np.minimum(left // self._cost[kind], self._for_sale[kind]).astype(int)
            if kind != kinds[-1]:  # of the cheapest type, take all that fit
                if (counts + 1).sum() * len(kinds) > _MOST_LISTED:
                    return None
                rows, counts = np.nonzero(np.arange(counts.max() + 1) <= counts[:, None])
                purchases, left = purchases[rows], left[rows]
            purchases[:, kind] = counts
            left = left - counts * self._cost[kind]
        has_room = (purchases < self._for_sale) & (self._cost <= left[:, None] - COST_SLACK)
        return np.asarray(purchases[~has_room.any(axis=1)])

    def _fractional_purchase(self, worth: Floats) -> Floats:
        cost = np.where(self._cost > 0, self._cost, 1.0)  # a free type has none for sale
        order = np.argsort(-worth / cost)
        outlay = (cost * self._for_sale)[order]
        bought = np.empty(len(cost))
        bought[order] = np.clip(self.budget - (outlay.cumsum() - outlay), 0, outlay) / cost[order]
        return bought
