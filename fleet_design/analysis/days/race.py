"""The search for one fleet: short trials of many neighbours, and longer ones of the best."""

import math
import random
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, combinations_with_replacement, islice

from fleet_design.analysis.days.calendar import Calendar, Outcome
from fleet_design.analysis.trials import Effort, Runner
from fleet_design.planning import COST_SLACK, just_under
from fleet_design.planning.trial import Counts, Tours

_HEATS = 8
_ENTRANTS = 14  # new fleets in each heat
_FINALISTS = 3
# Shares of the effort.
_OWN_FLEETS, _FIRST_HEAT, _HEAT, _HEAT_FINAL, _FINAL = 0.15, 0.08, 0.055, 0.025, 0.13


class Race:
    """Keeps the best outcome of every fleet that was tried."""

    def __init__(self, calendar: Calendar, effort: Effort) -> None:
        self._calendar, self._random = calendar, random.Random(effort.seed)
        self._seconds = math.inf if effort.time_limit is None else effort.time_limit
        self._owned = tuple(min(item.owned, item.most) for item in calendar.items)
        self._idle = calendar.scored([()] * len(calendar.days))
        self._outcomes: dict[Counts, Outcome] = {}

    @property
    def leader(self) -> Outcome:
        return min([self._idle, *self._outcomes.values()], key=lambda each: each.score.rank)

    def run(self, runner: Runner, on_progress: Callable[[float], None]) -> None:
        calendar, last_heat = self._calendar, time.monotonic() + self._seconds * (1 - _FINAL)
        trials = calendar.free_trials()
        found = runner.run_within(trials, _OWN_FLEETS)
        alone = calendar.scored([found[trial] for trial in trials])
        fleets = [*calendar.needs(alone.tours), alone.used]
        entrants = filter(self._is_affordable, map(self._with_owned, fleets))
        self._try(runner, dict.fromkeys(entrants, alone.tours), _FIRST_HEAT)

        for heat in range(_HEATS):
            on_progress(_OWN_FLEETS + _FIRST_HEAT + heat * (_HEAT + _HEAT_FINAL))
            # With all the reward that a fleet per day would get, what is left to gain is money.
            is_sated = self.leader.score.rank[0] <= alone.score.rank[0]
            untried = self._untried(only_cheaper=is_sated and heat % 4 < 3)
            if time.monotonic() > last_heat:
                break
            self._try(runner, dict(islice(untried, _ENTRANTS)), _HEAT)
            self._try(runner, self._finalists(), _HEAT_FINAL)
        self._try(runner, self._finalists(), _FINAL)
        on_progress(1.0)

    def _try(self, runner: Runner, starts: Mapping[Counts, Sequence[Tours]], share: float) -> None:
        trials = {fleet: self._calendar.trials(fleet, start) for fleet, start in starts.items()}
        found = runner.run_within(list(chain(*trials.values())), share)
        for fleet, its_trials in trials.items():
            self._outcomes[fleet] = self._calendar.outcome(its_trials, found)

    def _ranking(self) -> list[Counts]:
        return sorted(self._outcomes, key=lambda fleet: self._outcomes[fleet].score.rank)

    def _finalists(self) -> dict[Counts, Sequence[Tours]]:
        return {fleet: self._outcomes[fleet].tours for fleet in self._ranking()[:_FINALISTS]}

    def _untried(self, *, only_cheaper: bool) -> Iterator[tuple[Counts, Sequence[Tours]]]:
        """Neighbours of the best fleets, each with the tours to start from."""
        calendar, seen = self._calendar, set(self._outcomes)
        limit = just_under(self.leader.score.cost) if only_cheaper else calendar.budget
        for outcome in (self._outcomes[fleet] for fleet in self._ranking()):
            near = sorted(set(self._neighbours(self._with_owned(outcome.used), limit)) - seen)
            # Small changes are the likelier to help, so they tend to come first.
            near.sort(key=lambda fleet: self._random.random() * math.dist(fleet, outcome.used) ** 2)
            seen.update(near)
            yield from ((fleet, outcome.tours) for fleet in near)

    def _neighbours(self, fleet: Counts, limit: float) -> Iterator[Counts]:
        """Sell up to two items, and spend what is then left on one kind and next on another."""
        bought = [kind for kind, count in enumerate(fleet) if count > self._owned[kind]]
        kinds = range(len(fleet))
        for sold in chain(*(combinations_with_replacement(bought, count) for count in range(3))):
            rest = self._with_owned(tuple(fleet[kind] - sold.count(kind) for kind in kinds))
            if self._calendar.price(rest) > limit + COST_SLACK:
                continue
            if self._calendar.is_tied or limit < self._calendar.budget:  # money left is of use
                yield rest
            for kind in kinds:
                one_more = self._filled(rest, kind, limit, most=1)
                if self._calendar.is_tied:
                    yield one_more
                yield self._filled(one_more, self._random.choice(kinds), limit)
                yield self._filled(
                    self._filled(rest, kind, limit), self._random.choice(kinds), limit
                )

    def _filled(self, fleet: Counts, kind: int, limit: float, most: float = math.inf) -> Counts:
        cost, _, limit_of_kind = self._calendar.items[kind]
        left = limit + COST_SLACK - self._calendar.price(fleet)
        added = min(most, limit_of_kind - fleet[kind], left / cost if cost else most)
        return (*fleet[:kind], fleet[kind] + max(0, int(added)), *fleet[kind + 1 :])

    def _with_owned(self, fleet: Counts) -> Counts:
        return tuple(map(max, fleet, self._owned))

    def _is_affordable(self, fleet: Counts) -> bool:
        return self._calendar.price(fleet) <= self._calendar.budget + COST_SLACK
