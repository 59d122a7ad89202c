"""Tries to win back the reward under a tighter limit: fewer robots, fewer slots or less time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fleet_design.solvers.problem import Floats
from fleet_design.solvers.shifts.engine import Cooling, Engine
from fleet_design.solvers.shifts.tours import Tours

TEMPERATURE = 0.5  # warm enough to keep moving, and cool enough that the tours stay short
WORTH = 10.0  # legs, beside a round trip: a task gets nearly any place that keeps the rules
# Added to the worth of the unserved, between them, in each step. It stands for Christiaens and
# Vanden Berghe's absence counters: in a lap or two, a hard task comes to outweigh two easy ones.
URGENCY = 0.5
FADING = 0.99  # what is left of that after a lap: hard tasks are remembered for a hundred
ROUNDING = 1e-9


def serves_all(engine: Engine, wanted: Floats, reward: float) -> bool:
    """Whether this is the reward of all the tasks that are wanted."""
    return bool(reward >= engine.problem.reward[wanted > 0].sum() * (1 - 2 * ROUNDING))


@dataclass
class Attempt:
    """A search under one set of limits, which can be put aside and taken up again."""

    robots: Sequence[int]
    slots: Sequence[float]
    tours: Tours  # at first, those of the plan to beat
    worth: Floats | None = None
    steps: int = 0
    fewest_unserved: float = math.inf
    stale_steps: int = 0  # since there were fewer

    def pursue(self, engine: Engine, wanted: Floats, goal: float, steps: float, end: float) -> bool:
        """Whether the fleet has reached the reward. `wanted` weighs the tasks, about 1 each."""
        engine.slots.set_limits(self.slots)
        engine.editor.restore(self.tours)
        engine.change_fleet(self.robots)
        base = wanted * (WORTH * engine.unit + engine.scales.round_trip)
        engine.worth[:] = base if self.worth is None else self.worth
        if self.worth is None:
            engine.fill()
        goal *= 1 - ROUNDING
        # Urgency would only turn the unserved over, where some must stay so.
        is_for_all = serves_all(engine, wanted, goal)
        urgency = URGENCY if is_for_all else 0.0
        last = engine.iterations + steps
        engine.annealer.iterations += 1  # an attempt that needs no step still takes time
        while engine.fleet.reward < goal and engine.iterations < last and engine.spent < end:
            before = engine.iterations
            cooling = Cooling(TEMPERATURE, urgency / max(engine.step.unserved_count, 1), goal)
            unserved = engine.anneal(cooling, last - before)
            if not engine.is_sliced:
                unserved = engine.annealer.fewest_unserved
            self.steps += engine.iterations - before
            self.stale_steps += engine.iterations - before
            if unserved < self.fewest_unserved:
                self.fewest_unserved, self.stale_steps = unserved, 0
            engine.worth[:] = base + FADING * (engine.worth - base)
            if engine.has_news:
                break
        self.tours, self.worth = engine.fleet.copy(), np.copy(engine.worth)
        return engine.fleet.reward >= goal

    @property
    def despair(self) -> float:
        """Grows with the steps spent in vain, and faster the more tasks are left over."""
        return self.stale_steps * self.fewest_unserved if self.steps else 0.0
