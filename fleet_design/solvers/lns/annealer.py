# cython: infer_types=True
"""The inner loop: remove, insert, and keep or undo by simulated annealing."""

import cython
from cython.cimports.libc.math import log

from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.insertion import Insertion
from fleet_design.solvers.lns.refit import Refit
from fleet_design.solvers.lns.removal import Removal
from fleet_design.solvers.lns.rewiring import Rewiring
from fleet_design.solvers.lns.workspace import Operator, Workspace

MOST_STRINGS = 3

# Shares of the steps:
RECONNECT = 0.15  # that begin with a 2-opt or a swap of tails
FORCE_IN = 0.08  # that force an unserved task in
SECOND_SITE = 0.3  # that also cut a string elsewhere in the same tour
EVERYWHERE = 0.02  # that try every tour, however far


class Annealer(Operator):
    """After a run, `mean_reward` and `late_share` say how its states were on average."""

    def __init__(self, space: Workspace, refit: Refit) -> None:
        super().__init__(space)
        self._insertion, self._removal = Insertion(space), Removal(space)
        self._rewiring, self._refit = Rewiring(space), refit
        self.iterations = 0
        self.mean_reward = self.late_share = 0.0

    def run(self, state: Tours, steps: int, temperature: float, focus: float) -> None:
        """Anneal in place. A share `focus` of the steps goes where the fleet last changed."""
        tours, count = cython.cast(Tours, state), cython.cast(cython.int, steps)
        self._temperature, self._focus = temperature, focus
        with cython.nogil:
            self._run(tours, count)

    def _run(self, state: Tours, steps: int) -> None:
        self.tours.copy_from(state)
        value = self.objective.value(self.tours)
        reward = self.objective.sure_reward(self.tours)
        late_share = self._share_of_late_tours()
        self.mean_reward, self.late_share = reward, late_share
        for step in range(steps):
            if self.space.is_stopped:
                return
            self._step()
            self.iterations += 1
            self.space.record.offer(self.tours)
            candidate = self.objective.value(self.tours)
            if candidate <= value - self._temperature * log(self.rng.uniform()):
                self.tours.keep_changes(state)
                value, reward = candidate, self.objective.sure_reward(self.tours)
                late_share = self._share_of_late_tours()
            else:
                self.tours.undo_changes(state)
            weight = 1.0 / (step + 1)
            self.mean_reward += weight * (reward - self.mean_reward)
            self.late_share += weight * (late_share - self.late_share)

    def _step(self) -> None:
        seed, draw = self._seed(), self.rng.uniform()
        outsider = self._unserved_task() if draw > 1 - FORCE_IN else -1
        if outsider >= 0:
            seed = outsider
            self._removal.strings(seed, self.rng.below(MOST_STRINGS))
            self._rewiring.force_in(seed)
        else:
            if draw < RECONNECT and self.tours.nodes[seed].slot >= 0:
                seed = self._rewiring.reconnect(seed)
            self._removal.strings(seed, 1 + self.rng.below(MOST_STRINGS))
        if self.tours.changed_count and self.rng.uniform() < SECOND_SITE:
            slot = self.tours.changed[0]
            if self.tours.routes[slot].size:
                self._removal.strings(self.pool.any_task_of(slot), 1)
        self._removal.refresh()
        if draw < RECONNECT:
            self._removal.trim()

        self.pool.add_unserved_around(seed)
        self._insertion.insert_pool(self.rng.uniform() < EVERYWHERE)
        self._removal.trim()
        self.pool.clear()

    def _seed(self) -> int:
        """The task to work around. Served ones get a second chance."""
        if self._focus and self.rng.uniform() < self._focus:
            task = self._refit.unsettled_task()
            if task >= 0:
                return task
        task = self.rng.below(self.tours.task_count)
        return task if self.tours.nodes[task].slot >= 0 else self.rng.below(self.tours.task_count)

    def _unserved_task(self) -> int:
        """A random one, or -1 if a few draws find none."""
        for _ in range(8):
            task = self.rng.below(self.tours.task_count)
            if self.tours.nodes[task].slot < 0:
                return task
        return -1

    def _share_of_late_tours(self) -> float:
        late = cython.declare(cython.double, 0)
        used = cython.declare(cython.double, 0)
        for slot in range(self.tours.slot_count):
            if self.tours.routes[slot].size:
                used += 1
            if self.tours.routes[slot].lateness > 0:
                late += 1
        return late / max(used, 1.0)
