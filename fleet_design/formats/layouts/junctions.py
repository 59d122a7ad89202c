"""Where lines that were drawn in a GIS meet, although they share no point."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.formats.layouts.curves import LOOSE_END
from fleet_design.formats.layouts.floors import Floor
from fleet_design.model import Point

_SNAP = 0.01  # metres: a point that was snapped to a line is off it by its rounding
_BATCH = 100_000  # pairs of segments that are compared at once

_Floats = NDArray[np.float64]
_Indices = NDArray[np.intp]


class Segment(NamedTuple):
    """A straight piece of a drawn line."""

    start: str
    end: str
    line: int
    floors: tuple[Floor, Floor]

    def floor_at(self, share: float) -> Floor:
        first, last = self.floors
        if first.height is None or last.height is None:
            return first
        return first._replace(height=first.height + share * (last.height - first.height))


class Junctions:
    """A point that lies on another line joins it. Near misses and crossings are only noted."""

    def __init__(self, nodes: Mapping[str, Point], segments: Sequence[Segment]) -> None:
        self.crossings: list[Point] = []
        self._nodes = nodes
        self._segments = segments = [each for each in segments if each.start != each.end]
        self._ends = np.array([(nodes[each.start], nodes[each.end]) for each in segments])
        self._degrees = Counter(node for each in segments for node in each[:2])
        self._links = {frozenset(each[:2]) for each in segments}
        self._inner: dict[tuple[str, str], dict[str, float]] = {}  # each node's share of the way
        self._near: dict[str, None] = {}
        for first, second in _close_pairs(self._ends) if segments else ():
            for own, other in (first, second), (second, first):
                self._find_touches(own, other, 0)
                self._find_touches(own, other, 1)
            self._find_crossings(first, second)

    @property
    def loose_ends(self) -> list[Point]:
        """Of lines that stop just short of another, or just beyond it."""
        joined = {node for inner in self._inner.values() for node in inner}
        return [self._nodes[node] for node in self._near if node not in joined]

    def chain(self, start: str, end: str) -> list[str]:
        """The nodes along a segment, in either direction."""
        back = {node: 1 - share for node, share in self._inner.get((end, start), {}).items()}
        inner = back | self._inner.get((start, end), {})
        return [start, *sorted(inner, key=inner.__getitem__), end]

    def _find_touches(self, own: _Indices, other: _Indices, side: int) -> None:
        """Of one end of each own segment, on the other segment."""
        start, span = self._ends[other, 0], self._ends[other, 1] - self._ends[other, 0]
        offset = self._ends[own, side] - start
        shares = ((offset * span).sum(1) / (span * span).sum(1).clip(1e-18)).clip(0, 1)
        gaps = np.hypot(*(offset - shares[:, None] * span).T)
        is_its_end = (offset == 0).all(1) | (offset == span).all(1)
        for at in np.flatnonzero((gaps <= LOOSE_END) & ~is_its_end):
            ours, theirs = self._segments[own[at]], self._segments[other[at]]
            node, share = ours.end if side else ours.start, float(shares[at])
            if ours.floors[side].differs_from(theirs.floor_at(share)):
                continue
            if gaps[at] > _SNAP:
                if self._degrees[node] == 1 and ours.line != theirs.line:
                    self._note_near_miss(node, ours, theirs)
            elif 0 < share < 1 or frozenset((node, theirs[int(share)])) not in self._links:
                self._inner.setdefault((theirs.start, theirs.end), {})[node] = share

    def _note_near_miss(self, node: str, ours: Segment, theirs: Segment) -> None:
        if not {*ours[:2]} & {*theirs[:2]}:  # or it is a short spur of that line
            self._near[node] = None

    def _find_crossings(self, first: _Indices, second: _Indices) -> None:
        ours, theirs = self._ends[first], self._ends[second]
        our_sides, their_sides = _sides(ours, theirs), _sides(theirs, ours)
        crosses = _straddle(our_sides) & _straddle(their_sides)
        for at in np.flatnonzero(crosses):
            own, other = (float(a / (a - b)) for a, b in (our_sides[at], their_sides[at]))
            floor = self._segments[first[at]].floor_at(own)
            if not floor.differs_from(self._segments[second[at]].floor_at(other)):
                x, y = ours[at, 0] + own * (ours[at, 1] - ours[at, 0])
                self.crossings.append((float(x), float(y)))


def _sides(ours: _Floats, theirs: _Floats) -> _Floats:
    """How far to the left of each of their segments both ends of ours are."""
    span, offsets = theirs[:, 1] - theirs[:, 0], ours - theirs[:, :1]
    areas = span[:, None, 0] * offsets[..., 1] - span[:, None, 1] * offsets[..., 0]
    return np.asarray(areas / np.hypot(*span.T).clip(1e-9)[:, None])


def _straddle(sides: _Floats) -> NDArray[np.bool_]:
    return np.asarray((sides.min(1) < -_SNAP) & (sides.max(1) > _SNAP))


def _close_pairs(ends: _Floats) -> Iterator[tuple[_Indices, _Indices]]:
    """Those whose bounding boxes nearly touch, by a sweep along the axis that has fewer."""
    low, high = ends.min(1), ends.max(1) + LOOSE_END
    sweep = int(np.argmin((high - low).sum(0) / (high.max(0) - low.min(0))))
    order = np.argsort(low[:, sweep])
    reach = np.searchsorted(low[order, sweep], high[order, sweep], side="right")
    bottom, top = low[order, 1 - sweep], high[order, 1 - sweep]
    firsts, seconds, count = [], [], 0
    for index, last in enumerate(reach):
        later = slice(index + 1, last)
        others = order[later][(bottom[later] <= top[index]) & (top[later] >= bottom[index])]
        firsts.append(np.full(len(others), order[index]))
        seconds.append(others)
        count += len(others)
        if count > _BATCH or index == len(reach) - 1:
            yield np.concatenate(firsts), np.concatenate(seconds)
            firsts, seconds, count = [], [], 0
