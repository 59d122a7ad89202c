"""The least time in which a vehicle with limits on acceleration and turning can drive its legs."""

import math
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from fleet_design.model.mission import RobotType
from fleet_design.model.site import Point

_SAME_POINT = 1e-3  # metres
# A planner takes chords for a curve up to 0.35 rad and 1 cm from its arc. Beyond these, none may.
_GENTLE, _SAG = 0.36, 0.011


class Posture(NamedTuple):
    """One way in which a lane lets a leg be driven."""

    in_reverse: bool
    turns_at_start: bool = True
    turns_at_end: bool = True


class Leg(NamedTuple):
    start: Point
    end: Point
    speed: float  # the most that its load, and for a guided vehicle its lane, allows
    postures: frozenset[Posture]

    @property
    def metres(self) -> float:
        return math.dist(self.start, self.end)


class Driving:
    """One robot's drives from stop to stop, in order.

    A guided vehicle halts to turn. Any other may round its corners, so only its stops count.
    """

    def __init__(self, kind: RobotType) -> None:
        self._is_guided = kind.guided
        self._acceleration = kind.acceleration or math.inf
        self._deceleration = kind.deceleration or self._acceleration
        self._turn_rate = kind.turn_rate or math.inf
        self._last: Leg | None = None
        self.forbidden_turn: Point | None = None

    def seconds(self, legs: Sequence[Leg]) -> float:
        """From rest to rest."""
        legs = [leg for leg in legs if leg.metres > _SAME_POINT]
        if not legs or not self._is_guided:
            return self._run(legs)
        seconds = self._turn(self._last, legs[0]) if self._last else 0.0
        run, steered, self._last = [legs[0]], 0.0, legs[-1]
        for before, after in pairwise(legs):
            angle = _angle(before, after)
            if (
                angle <= _GENTLE
                and min(before.metres, after.metres) * angle <= 8 * _SAG
                and _keeps_its_gear(before, after)
            ):
                steered += angle
            else:
                seconds += max(self._run(run), steered / self._turn_rate) + self._turn(
                    before, after
                )
                run, steered = [], 0.0
            run.append(after)
        return seconds + max(self._run(run), steered / self._turn_rate)

    def _turn(self, before: Leg, after: Leg) -> float:
        angle, turns = _angle(before, after), []
        for a, b in product(before.postures, after.postures):
            turn = angle if a.in_reverse == b.in_reverse else math.pi - angle
            if turn <= _GENTLE or (a.turns_at_end and b.turns_at_start):
                turns.append(turn)
        if not turns:
            self.forbidden_turn = self.forbidden_turn or after.start
        return min(turns, default=0.0) / self._turn_rate

    def _run(self, legs: Sequence[Leg]) -> float:
        """The speed at each waypoint is the most that its legs, and both ends of the run, allow."""
        speeds = [0.0, *(min(a.speed, b.speed) for a, b in pairwise(legs)), 0.0]
        for index, leg in enumerate(legs):
            reached = math.sqrt(speeds[index] ** 2 + 2 * self._acceleration * leg.metres)
            speeds[index + 1] = min(speeds[index + 1], reached)
        for index, leg in reversed(list(enumerate(legs))):
            braked = math.sqrt(speeds[index + 1] ** 2 + 2 * self._deceleration * leg.metres)
            speeds[index] = min(speeds[index], braked)
        return sum(self._leg(leg, *ends) for leg, ends in zip(legs, pairwise(speeds), strict=False))

    def _leg(self, leg: Leg, first: float, last: float) -> float:
        """At the highest speed that it gets to, plus what the two ramps lose against that."""
        up, down, top = 1 / self._acceleration, 1 / self._deceleration, leg.speed
        if up or down:
            top = min(
                top, math.sqrt((2 * leg.metres + first**2 * up + last**2 * down) / (up + down))
            )
        return (leg.metres + ((top - first) ** 2 * up + (top - last) ** 2 * down) / 2) / top


def _angle(before: Leg, after: Leg) -> float:
    first, second = (complex(*leg.end) - complex(*leg.start) for leg in (before, after))
    turn = second / first
    return abs(math.atan2(turn.imag, turn.real))


def _keeps_its_gear(before: Leg, after: Leg) -> bool:
    return any(a.in_reverse == b.in_reverse for a, b in product(before.postures, after.postures))
