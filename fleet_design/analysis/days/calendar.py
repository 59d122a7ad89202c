"""Several days' problems, and the trials that tell what one fleet can do on them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import le
from typing import NamedTuple

from fleet_design.planning import Instance, Problem, Score, SideBySide
from fleet_design.planning.trial import Counts, Tours, Trial, fleet_of, richest_first, slots_of


class Item(NamedTuple):
    """Something that is bought once for all the days: a type's robots, or a charger's slots."""

    cost: float
    owned: int
    most: int


@dataclass(frozen=True)
class Outcome:
    """Tours for every day."""

    tours: tuple[Tours, ...]
    used: Counts  # the most of each item on any day
    score: Score


class Calendar:
    """With a fleet paid for, each day is a search of its own. A fleet counts each of `items`.

    Running costs tie the days together, since they draw on what is left of one budget. Days of
    single trips are then searched side by side. Shifts divide the money as their tours last did.
    """

    def __init__(self, instances: Sequence[Instance]) -> None:
        mission, self.days = instances[0].mission, [instance.problem for instance in instances]
        self.budget, self._kinds = self.days[0].budget, len(mission.robot_types)
        self.items = [
            Item(each.cost, each.owned, max(day.vehicles[kind].max_count for day in self.days))
            for kind, each in enumerate(mission.robot_types)
        ]
        robots = sum(item.most for item in self.items)
        for charger in mission.chargers:
            most = robots if charger.slots is None else min(robots, charger.slots)
            self.items.append(Item(charger.cost, 0 if charger.cost else most, most))
        self.is_tied = any(t.operating_cost or t.distance_cost for t in mission.robot_types)
        is_joined = self.is_tied and all(day.is_single_trip for day in self.days)
        self._joined = SideBySide(self.days) if is_joined else None
        self.problems = list(self.days)
        if self._joined:
            self.problems = [*map(self._as_every_day, self.days), self._joined.problem]

    def price(self, fleet: Counts) -> float:
        pairs = zip(self.items, fleet, strict=True)
        return sum(item.cost * max(0, count - item.owned) for item, count in pairs)

    def needs(self, tours: Sequence[Tours]) -> list[Counts]:
        """The fleet that each day's tours need."""
        return list(map(_needs, self.days, tours))

    def free_trials(self) -> list[Trial]:
        """For each day, the search for the fleet that would be best if all days were like it."""
        return [Trial.of(day, index=index) for index, day in enumerate(self.days)]

    def trials(self, fleet: Counts, starts: Sequence[Tours]) -> list[Trial]:
        left = max(0.0, self.budget - self.price(fleet))
        robots, slots = fleet[: self._kinds], fleet[self._kinds :]
        starts = list(map(richest_first, self.days, starts))
        if self._joined:
            joined = self._joined.join(starts)
            return [Trial(left, robots * len(self.days), joined, True, len(self.days))]
        return [
            Trial(left * share, robots, start, True, day, slots)
            for day, (start, share) in enumerate(
                zip(starts, self._shares(fleet, starts), strict=True)
            )
        ]

    def outcome(self, trials: Sequence[Trial], found: Mapping[Trial, Tours]) -> Outcome:
        """Of one fleet's `trials`."""
        tours = [found[trial] for trial in trials]
        return self.scored(self._joined.split(tours[0]) if self._joined else tours)

    def scored(self, tours: Sequence[Tours]) -> Outcome:
        fleets = self.needs(tours)
        used = tuple(map(max, zip(*fleets, strict=True)))
        scores = [day.score(each) for day, each in zip(self.days, tours, strict=True)]
        reward, cost, duration, finish = map(math.fsum, zip(*scores, strict=True))
        cost += self.price(used) - sum(map(self.price, fleets))
        return Outcome(tuple(tours), used, Score(reward, cost, duration, finish))

    def _shares(self, fleet: Counts, tours: Sequence[Tours]) -> list[float]:
        """Of the money that is left for running the fleet, by the tours that it could drive."""
        if not self.is_tied:
            return [1.0] * len(self.days)
        running = []
        for day, its_tours in zip(self.days, tours, strict=True):
            kept = tuple(tour for tour in its_tours if all(map(le, _needs(day, (tour,)), fleet)))
            running.append(max(0.0, day.score(kept).cost - self.price(_needs(day, kept))))
        # A day that has spent nothing yet still gets a little, so that it can begin to.
        floor = 0.01 * sum(running) or 1.0
        weights = [max(cost, floor) for cost in running]
        return [weight / sum(weights) for weight in weights]

    def _as_every_day(self, day: Problem) -> Problem:
        vehicles = tuple(
            replace(vehicle, operating_cost=vehicle.operating_cost * len(self.days))
            for vehicle in day.vehicles
        )
        return replace(day, vehicles=vehicles)


def _needs(day: Problem, tours: Tours) -> Counts:
    return fleet_of(day, tours) + slots_of(day, tours)
