# cython: infer_types=True
"""The rule that tours share: how many robots a charger takes at once, and what its slots cost.

A tour books the times of its timetable. When it is next changed, each of its charges may move
anywhere within the free spell around its booking.
"""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import CHARGE, NEVER, Event
from cython.cimports.libc.stdlib import abort, free, realloc
from cython.cimports.libc.string import memmove

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.problem import LEAST_HOLD, SHIFT_SLACK, Floats, Problem

LOOKOUT = 48  # events each way at which a free spell is cut short: more than a charge can move by
_LEAST_HOLD = LEAST_HOLD
_OVERLAP = SHIFT_SLACK / 2  # bookings that meet may overlap by rounding


class Slots(Arena):
    """While `are_priced` is off, the search takes any slot within the limits without a thought."""

    def __init__(self, problem: Problem) -> None:
        count = len(problem.charger_place)
        size = count * cython.sizeof(self.diaries[0])
        self.diaries: Any = cython.cast("Diary*", self.allocate(size))
        self.count, self.are_shared, self.are_priced = count, False, False
        for charger in range(self.count):
            diary = self.diaries + charger
            diary.price = problem.charger_cost[charger]
            diary.is_kept = diary.price > 0 or bool(
                problem.charger_slots[charger] < problem.task_count
            )
            self.are_shared |= diary.is_kept
        self.set_limits(problem.charger_slots)

    def __dealloc__(self) -> None:
        for charger in range(self.count):
            free(self.diaries[charger].events)

    def set_limits(self, limits: Sequence[float] | Floats) -> None:
        for charger in range(self.count):
            self.diaries[charger].limit = int(min(limits[charger], 1 << 30))
            self.diaries[charger].allowed = self.diaries[charger].limit

    def peaks(self) -> list[int]:
        return [self.peak(charger) for charger in range(self.count)]

    def peak(self, charger: int) -> int:
        diary = self.diaries + charger
        if diary.peak < 0:
            peak = cython.declare(cython.int, 0)
            for index in range(diary.size):
                peak = max(peak, diary.events[index].held)
            diary.peak = peak
        return diary.peak

    def cost(self) -> float:
        total = 0.0
        if self.are_shared:
            for charger in range(self.count):
                if self.diaries[charger].price > 0:
                    total += self.diaries[charger].price * self.peak(charger)
        return total

    def are_within_limits(self) -> bool:
        """Free spells see to that, unless one robot docks twice within the least hold."""
        for charger in range(self.count):
            if self.peak(charger) > self.diaries[charger].limit:
                return False
        return True

    def ration(self, more: int) -> None:
        """Allow this many more slots at each charger than are paid for."""
        for charger in range(self.count):
            diary = self.diaries + charger
            diary.allowed = diary.limit
            if self.are_priced and diary.price > 0:
                diary.allowed = min(diary.limit, self.peak(charger) + more)

    def free_spell(self, charger: int, time: float) -> Any:
        """The one that includes the time, or else the next."""
        spell = cython.declare("Spell")
        spell.opens, spell.closes = -NEVER, NEVER
        diary = self.diaries + charger
        if diary.allowed <= 0:
            spell.opens = NEVER
        elif diary.is_kept and diary.allowed <= diary.size:
            events, after = diary.events, _events_before(diary, time)
            while after > 0 and events[after - 1].held >= diary.allowed:
                after += 1
            for index in range(after - 1, 0, -1):
                if events[index - 1].held >= diary.allowed or index < after - LOOKOUT:
                    spell.opens = events[index].time + _OVERLAP
                    break
            for index in range(after, diary.size):
                if events[index].held >= diary.allowed or index > after + LOOKOUT:
                    spell.closes = events[index].time
                    break
        return spell

    def widen(self, tour: Any) -> None:
        """Let each charge of an unbooked tour move within the free spell that it is in."""
        for index in range(1, tour.size - 1):
            stop = tour.stops + index
            if stop.kind == CHARGE:
                spell = self.free_spell(stop.number, (stop.start + _end_of_hold(stop)) / 2)
                stop.release, stop.deadline = spell.opens, spell.closes

    def pin(self, tour: Any) -> None:
        """Keep each charge within its booking, where others could want the time around it."""
        for index in range(1, tour.size - 1):
            stop = tour.stops + index
            if stop.kind == CHARGE:
                diary = self.diaries + stop.number
                if diary.is_kept and (diary.limit < 1 << 30 or self.are_priced):
                    stop.release, stop.deadline = stop.start, _end_of_hold(stop) + _OVERLAP

    def book(self, tour: Any) -> None:
        for index in range(1, tour.size - 1):
            stop = tour.stops + index
            if stop.kind == CHARGE and self.diaries[stop.number].is_kept:
                diary = self.diaries + stop.number
                first = _add_event(diary, stop.start, 1)
                for event in range(first, _add_event(diary, _end_of_hold(stop), -1)):
                    diary.events[event].held += 1

    def cancel(self, tour: Any) -> None:
        for index in range(1, tour.size - 1):
            stop = tour.stops + index
            if stop.kind == CHARGE and self.diaries[stop.number].is_kept:
                diary = self.diaries + stop.number
                first = _find_event(diary, stop.start, 1)
                last = _find_event(diary, _end_of_hold(stop), -1)
                for event in range(first, last):
                    diary.events[event].held -= 1
                _drop_event(diary, last)
                _drop_event(diary, first)

    def clear(self) -> None:
        for charger in range(self.count):
            self.diaries[charger].size = self.diaries[charger].peak = 0


def _end_of_hold(stop: Any) -> float:
    return max(stop.end, stop.start + _LEAST_HOLD) - _OVERLAP


def _events_before(diary: Any, time: float) -> int:
    low = cython.declare(cython.int, 0)
    high = diary.size
    while low < high:
        middle = (low + high) >> 1
        if diary.events[middle].time < time:
            low = middle + 1
        else:
            high = middle
    return low


def _add_event(diary: Any, time: float, change: int) -> int:
    """Its index. It holds as many slots as the event before it."""
    if diary.size == diary.room:
        diary.room = 2 * diary.room + 16
        block = realloc(diary.events, diary.room * cython.sizeof(Event))
        if not block:
            abort()
        diary.events = cython.cast("Event*", block)
    index = _events_before(diary, time)
    event = diary.events + index
    memmove(event + 1, event, (diary.size - index) * cython.sizeof(Event))
    event.time, event.change = time, change
    event.held = diary.events[index - 1].held if index else 0
    diary.size, diary.peak = diary.size + 1, -1
    return index


def _find_event(diary: Any, time: float, change: int) -> int:
    index = _events_before(diary, time)
    while diary.events[index].change != change:
        index += 1
    return index


def _drop_event(diary: Any, index: int) -> None:
    diary.size, diary.peak = diary.size - 1, -1
    event = diary.events + index
    memmove(event, event + 1, (diary.size - index) * cython.sizeof(Event))
