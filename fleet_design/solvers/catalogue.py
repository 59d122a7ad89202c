"""Which fleets are worth a trial."""

from collections import Counter
from collections.abc import Collection, Sequence
from random import Random

from fleet_design.solvers.problem import Problem, VehicleType
from fleet_design.solvers.trips import TripProblem, TripVehicle

Fleet = tuple[int, ...]  # the robots that may be used, by vehicle

_SOLD = (1, 1, 2, 2, 3)  # how many robots a neighbouring fleet does without: one of these


class Catalogue:
    """Makes fleets that spend a budget. Robots that cost nothing to buy are in all of them."""

    def __init__(self, problem: TripProblem | Problem, random: Random) -> None:
        self._random = random
        vehicles: Sequence[TripVehicle | VehicleType] = problem.vehicles
        self.costs = [vehicle.cost for vehicle in vehicles]
        self.largest: Fleet = tuple(
            min(vehicle.max_count, int(vehicle.capable.sum())) for vehicle in vehicles
        )
        self.free: Fleet = tuple(
            min(most, vehicle.owned) if vehicle.cost else most
            for vehicle, most in zip(vehicles, self.largest, strict=True)
        )
        on_sale = [index for index, most in enumerate(self.largest) if most > self.free[index]]
        self._on_sale = on_sale
        has_running_costs = any(vehicle.operating_cost for vehicle in vehicles)
        self.has_choice = len(on_sale) + has_running_costs > 1
        self._cheapest = min((self.costs[index] for index in on_sale), default=0.0)
        self.dearest = max((self.costs[index] for index in on_sale), default=0.0)

    def price(self, fleet: Collection[int]) -> float:
        return sum(
            cost * max(0, count - free)
            for cost, count, free in zip(self.costs, fleet, self.free, strict=True)
        )

    def neighbour(self, used: Fleet, budget: float, running_cost: float) -> Fleet:
        """A fleet that sells a few of the robots in use, and buys others."""
        sold = self._random.choice(_SOLD)
        if running_cost:
            # Money can also move between buying robots and driving them.
            running_cost = max(0.0, running_cost + self.dearest * self._random.uniform(-1.5, 1))
        if running_cost or budget - self.price(used) >= self._cheapest:
            sold = self._random.randint(0, sold)
        return self.nearest(used, budget - running_cost, sold)

    def nearest(self, used: Fleet, money: float, sold: int = 0) -> Fleet:
        """Sell at least `sold` random robots, and enough to get within `money`; spend the rest."""
        fleet = list(map(max, used, self.free))
        spare = money - self.price(fleet)
        gone = set()
        while sold > 0 or spare < 0:
            bought = [max(0, count - free) for count, free in zip(fleet, self.free, strict=True)]
            if not any(bought):
                break
            (vehicle,) = self._random.choices(range(len(fleet)), bought)
            fleet[vehicle] -= 1
            spare += self.costs[vehicle]
            sold -= 1
            gone.add(vehicle)
        while offers := [
            vehicle
            for vehicle in self._on_sale
            if self.costs[vehicle] <= spare and fleet[vehicle] < self.largest[vehicle]
        ]:
            vehicle = self._random.choice([each for each in offers if each not in gone] or offers)
            # A huge budget is spent in few steps.
            bulk = max(1, spare / self.costs[vehicle] / (4 * len(offers)))
            count = int(min(bulk, self.largest[vehicle] - fleet[vehicle]))
            fleet[vehicle] += count
            spare -= count * self.costs[vehicle]
        return tuple(fleet)


_LEARNING_RATE = 0.3


class Forecast:
    """Learns from trials what one robot more or less of each type does to the reward."""

    def __init__(self, costs: list[float], reward_per_cost: float, task_reward: float) -> None:
        self._gains = [cost * reward_per_cost for cost in costs]
        self._upheaval = 0.0  # the reward lost, for a while, by each robot that comes or goes
        self._boredom = 2 * task_reward
        self._trials: Counter[Fleet] = Counter()

    def choose(self, current: Fleet, fleets: Collection[Fleet]) -> Fleet:
        """The most promising, with a mark against each earlier trial."""
        chosen = max(
            fleets, key=lambda each: self._gain(current, each) - self._boredom * self._trials[each]
        )
        self._trials[chosen] += 1
        return chosen

    def learn(self, current: Fleet, tried: Fleet, gain: float) -> None:
        """One step of normalised least mean squares."""
        change = [new - old for new, old in zip(tried, current, strict=True)]
        if moved := sum(map(abs, change)):
            step = _LEARNING_RATE * (gain - self._gain(current, tried))
            step /= sum(each**2 for each in change) + 0.1 * moved**2
            self._gains = [old + step * each for old, each in zip(self._gains, change, strict=True)]
            self._upheaval -= 0.1 * step * moved

    def _gain(self, current: Fleet, fleet: Fleet) -> float:
        return sum(
            gain * (new - old) - self._upheaval * abs(new - old)
            for gain, new, old in zip(self._gains, fleet, current, strict=True)
            if new != old
        )
