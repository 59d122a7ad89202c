# cython: infer_types=True
"""The inner loop: ruin, recreate, and keep or undo by simulated annealing.

Every tour always keeps every rule. What gives way is the work: the objective is the price of the
tours plus the worth of the tasks left unserved.
"""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.choices import LATE
from cython.cimports.libc.math import INFINITY, log

from fleet_design.solvers.shifts.crossing import Crossing
from fleet_design.solvers.shifts.insertion import Insertion
from fleet_design.solvers.shifts.pool import Pool
from fleet_design.solvers.shifts.record import Record
from fleet_design.solvers.shifts.removal import Removal
from fleet_design.solvers.shifts.step import Operator, Step
from fleet_design.solvers.shifts.upkeep import Upkeep

CROSS = 0.1  # of the steps begin with a swap of tails
RETYPE = 0.3  # of the ruined tours try a random type: a larger robot pays only once it is filled
GIFT = 0.1  # of the steps begin a new tour, for the same reason
STRIP_CHARGES = 0.5  # of the steps drop the charges that the ruin made needless, before inserting
ANOTHER_SLOT = 0.1  # of the steps may book one slot more than is paid for


class Annealer(Operator):
    """After a run, `complete_steps` and `fewest_unserved` say how near it kept to serving all."""

    def __init__(self, step: Step, upkeep: Upkeep, insertion: Insertion, record: Record) -> None:
        super().__init__(step)
        self._upkeep, self._insertion, self._record = upkeep, insertion, record
        self._removal, self._pool = Removal(step, upkeep), Pool(step)
        self._crossing = Crossing(step, upkeep)
        self.iterations, self.is_sliced = 0, False

    def run(
        self, steps: int, temperature: float, wildness: float, urgency: float, goal: float
    ) -> None:
        """Stop early at a reward of `goal`.

        `wildness` is the share of wild steps. `urgency` is added to a task's worth each time that
        it finds no place, so that easier tasks come to make way for it.
        """
        cooling = cython.declare("Cooling")
        cooling.temperature, cooling.wildness = temperature, wildness
        cooling.urgency, cooling.goal = urgency, goal
        self._cooling: Any = cooling
        count = cython.cast(cython.int, steps)
        with cython.nogil:
            self._run(count)

    def _run(self, steps: int) -> None:
        self.fleet.keep()
        self._insertion.prepare()
        self.complete_steps, self.fewest_unserved = 0, self.step.unserved_count
        habit = self.fleet.habit
        for _ in range(steps):
            if self.step.is_stopped or self.fleet.accounts.reward >= self._cooling.goal:
                break
            self.iterations += 1
            self._set_mood()
            most_cost = max(self.fleet.budget, self.fleet.cost())
            ceiling = self.fleet.objective() - self._cooling.temperature * log(self.rng.uniform())
            unserved = self._recreate(ceiling) if self._ruin() else INFINITY
            is_kept = False
            if unserved < INFINITY:
                self._tidy()
                if not self.is_sliced:
                    self._record.offer(self.fleet)
                is_kept = self.fleet.accounts.reward >= self._cooling.goal
                is_kept |= self.fleet.objective() + unserved <= ceiling
            if is_kept and self.fleet.cost() <= most_cost:
                self._keep()
            else:
                self.fleet.undo()
            self.complete_steps += self.step.unserved_count == 0
            self.fewest_unserved = min(self.fewest_unserved, self.step.unserved_count)
            self.fleet.habit = habit
        self.step.is_wild, self._insertion.gift = False, -1

    def _set_mood(self) -> None:
        self.step.is_wild = self.rng.uniform() < self._cooling.wildness
        self._insertion.gift = -1
        if self.rng.uniform() < GIFT:
            vehicle = self.rng.below(self.data.type_count)
            # A robot that costs far more than the temperature would only be undone.
            price = self.fleet.purchase_weight * self.fleet.price_of_another(vehicle)
            if self.data.type_count > 1 or price < 100 * self._cooling.temperature:
                self._insertion.gift = vehicle
        if self.slots.are_shared:
            self.slots.ration(self.rng.uniform() < ANOTHER_SLOT or self.step.is_wild)
            if self.step.is_wild:
                self.fleet.habit = cython.cast("Habit", self.rng.below(LATE + 1))

    def _ruin(self) -> bool:
        self.step.pool_size = 0
        chosen = self._removal.aim()
        near, nearest = self.step.near, self._removal.nearest
        if self.step.near_count > 1 and self.rng.uniform() < CROSS:
            one, other = near[0], near[1 + self.rng.below(min(self.step.near_count - 1, 2))]
            if not self._crossing.swap_tails(one, nearest[one], other, nearest[other]):
                return False
        if not self._removal.cut_strings():
            return False
        strips = self.data.charger_count > 0 and self.rng.uniform() < STRIP_CHARGES
        for rank in range(self.fleet.changed_count):
            index = self.fleet.changed[rank]
            self._upkeep.drop_reloads(index)
            if self.data.type_count > 1 and self.rng.uniform() < RETYPE:
                self._upkeep.retype(index, self.rng.below(self.data.type_count))
            if self.step.is_wild and self.rng.below(2):
                self._upkeep.add_reload_anywhere(index)
            if strips:
                self._upkeep.move_charges(index, self._removal.nearest[index])
        self._pool.add_unserved(
            chosen, cython.address(self._removal.seed), self._removal.time_weight
        )
        return True

    def _recreate(self, ceiling: float) -> float:
        """The rise in the worth of the unserved, or infinity once the step cannot be kept."""
        pool, worth, rise = self.step.pool, self.step.worth, 0.0
        for index in range(
            self.step.unserved_count - self._pool.newcomers, self.step.unserved_count
        ):
            worth[self.step.unserved[index]] += self._cooling.urgency
            rise -= worth[self.step.unserved[index]]
        # Insertions only add to the objective. Of what comes after, only a new type saves much.
        may_retype = self.data.type_count > 1 and self.fleet.purchase_weight > 0
        may_give_up = not may_retype and not self.step.is_wild
        self._pool.sort()
        self._left_over = 0
        for index in range(self.step.pool_size):
            task = pool[index]
            if not self._insertion.insert(task, worth[task]):
                rise += worth[task]
                pool[self._left_over] = task
                self._left_over += 1
            if may_give_up and self.fleet.objective() + rise > ceiling:
                return INFINITY
        return rise

    def _tidy(self) -> None:
        for rank in range(self.fleet.changed_count):
            index = self.fleet.changed[rank]
            self._upkeep.drop_reloads(index)
            if not self.step.is_wild or self.rng.below(2):
                self._upkeep.move_charges(index, self._removal.nearest[index])
                if self.data.type_count > 1 and self.fleet.purchase_weight > 0:
                    self._upkeep.choose_type(index)

    def _keep(self) -> None:
        self.fleet.keep()
        self.step.unserved_count = self.step.unserved_count - self._pool.newcomers
        for index in range(self._left_over):
            if self.step.worth[self.step.pool[index]] > 0:
                self.step.unserved[self.step.unserved_count] = self.step.pool[index]
                self.step.unserved_count = self.step.unserved_count + 1
