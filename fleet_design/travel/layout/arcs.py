"""The lanes as arcs: what a vehicle drives in one gear, from a node to the next."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point
from fleet_design.model.site import ON_A_LANE
from fleet_design.travel.layout import lines as ln
from fleet_design.travel.layout.hops import Hops
from fleet_design.travel.layout.lanes import TIE
from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.maps.raster import Bools, Indices
from fleet_design.travel.router import Floats
from fleet_design.travel.routes import length_across, route_through
from fleet_design.vehicle.profile import GENTLE


class Arcs(NamedTuple):
    """Nodes are numbered by position, so those that a layout puts on each other are one."""

    lines: Floats
    lanes: Indices  # that each line is part of
    firsts: Indices  # each arc's first line, and the end
    tails: Indices
    heads: Indices
    turns_at_start: Bools  # whether the vehicle may, and has the room to, turn on the spot
    turns_at_end: Bools

    @property
    def first_lines(self) -> Floats:
        return self.lines[self.firsts[:-1]]

    @property
    def last_lines(self) -> Floats:
        return self.lines[self.firsts[1:] - 1]

    def lines_of(self, arc: int) -> Floats:
        return self.lines[self.firsts[arc] : self.firsts[arc + 1]]


def arcs_of(hops: Hops, speed: float, piece: float, cramped: tuple[Point, ...]) -> Arcs:
    """With a finite `piece`, lanes are cut so that there is a node at least that often.

    A lane with no orientation is driven forwards, and also backwards where it begins or ends at a
    node at which the vehicle cannot turn, as at the `cramped` points.
    """
    lanes = hops.lanes
    used = np.flatnonzero(lanes.is_open & (lanes.metres > TIE))
    chains = list(_chains(hops, used)) if piece == math.inf else [[lane] for lane in used.tolist()]
    by_lane = {lane: _lane_lines(hops, lane, speed, piece) for lane in used.tolist()}
    in_order = np.array([lane for chain in chains for lane in chain], np.intp)
    lines = np.vstack([ln.NO_LINES, *(by_lane[lane] for lane in in_order)])
    of_lane = in_order.repeat([len(by_lane[lane]) for lane in in_order])
    firsts = np.cumsum([0, *(sum(len(by_lane[lane]) for lane in chain) for chain in chains)])
    if piece < math.inf:
        firsts = np.arange(len(lines) + 1)
    first, last = of_lane[firsts[:-1]], of_lane[firsts[1:] - 1]
    ends = np.vstack([lines[firsts[:-1], ln.START], lines[firsts[1:] - 1, ln.END]])
    points, numbers = np.unique(ends.round(5) + 0.0, axis=0, return_inverse=True)
    is_cut = np.hypot(*(ends - np.vstack([lanes.starts[first], lanes.ends[last]])).T) > TIE
    may_turn = is_cut | np.append(lanes.turns_at_start[first], lanes.turns_at_end[last])
    has_room = np.array([hops.has_room_to_turn(point) for point in points], bool)
    has_room &= KDTree(np.reshape(cramped, (-1, 2))).query(points)[0] > ON_A_LANE
    may_turn &= has_room[numbers.ravel()]
    nodes, may_turn = numbers.reshape(2, -1), may_turn.reshape(2, -1)

    gears = lanes.gears[first]
    is_pinned = np.isin(first, first[np.isin(nodes, nodes[~may_turn]).any(axis=0)])
    forwards = np.flatnonzero(gears != 1)
    arcs = np.append(forwards, np.flatnonzero((gears == 1) | (np.isnan(gears) & is_pinned)))
    rows, firsts = ln.spans(firsts, arcs)
    lines, reverse = lines[rows], np.arange(len(rows)) >= firsts[len(forwards)]
    lines = ln.lines_between(lines[:, ln.START], lines[:, ln.END], lines[:, ln.LIMIT], reverse)
    return Arcs(lines, of_lane[rows], firsts, *nodes[:, arcs], *may_turn[:, arcs])


def lines_along(space: FreeSpace, points: Floats, slowness: float, speed: float) -> Floats:
    """Through the points, and cut where a speed mask changes the limit."""
    limits: Floats | float = speed / slowness
    if space.zones.exist:
        legs = [length_across(space, start, end, slowness) for start, end in pairwise(points)]
        own = np.full(len(legs), slowness)
        points, lengths = route_through(space, points, np.cumsum([0.0, *legs]), own)
        limits = speed * np.hypot(*np.diff(points, axis=0).T) / np.diff(lengths)
    lines = ln.lines_between(points[:-1], points[1:], limits)
    return np.asarray(lines[lines[:, ln.METRES] > TIE])


def _lane_lines(hops: Hops, lane: int, speed: float, piece: float) -> Floats:
    lanes = hops.lanes
    count = max(1, math.ceil(lanes.metres[lane] / piece))
    shares = np.arange(count + 1)[:, None] / count
    points = (1 - shares) * lanes.starts[lane] + shares * lanes.ends[lane]
    return lines_along(hops.space, points, lanes.slowness[lane], speed)


def _chains(hops: Hops, used: Indices) -> Iterator[list[int]]:
    """The lanes, with the chords of each curve together."""
    lanes, leaving = hops.lanes, defaultdict(list)
    east, north = (lanes.ends - lanes.starts).T
    headings = np.arctan2(north, east)
    for lane in used[lanes.is_bend[lanes.tails[used]]].tolist():
        leaving[lanes.tails[lane]].append(lane)
    following = {}
    for lane in used[lanes.is_bend[lanes.heads[used]]].tolist():
        onward = leaving[lanes.heads[lane]]
        gentle = [each for each in onward if abs(ln.turn(headings[lane], headings[each])) <= GENTLE]
        if len(gentle) == 1 and len(onward) <= 2:
            following[lane] = gentle[0]
    inner = set(following.values())
    for lane in used.tolist():
        if lane not in inner:
            chain = [lane]
            while chain[-1] in following:
                chain.append(following.pop(chain[-1]))
            yield chain
