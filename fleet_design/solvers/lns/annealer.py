# cython: infer_types=True, cdivision=True
import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, log

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.recreate import Recreate
from fleet_design.solvers.lns.ruin import Ruin
from fleet_design.solvers.lns.workspace import Workspace


class Annealer(Arena):
    def __init__(self, space: Workspace) -> None:
        self._space, self._tours, self._rng = space, space.tours, space.rng
        self._ruin, self._recreate = Ruin(space), Recreate(space)
        self.best = Tours(space.arrays)
        self.stats = np.zeros(32, np.int64)
        self._focus = self.ints(space.arrays.task_count)
        self._young = self.ints(space.arrays.most_robots + 1)

    def copy(self, state: Tours):
        result = cython.declare(Tours, Tours(self._space.arrays))
        result.copy_from(cython.cast(Tours, state))
        return result

    def info(self, state):
        s = cython.cast(Tours, state)
        return (
            s.reward(),
            s.cost(),
            s.lateness(),
            tuple([s.fleet[v] for v in range(self._space.arrays.vehicle_count)]),
        )

    def routes(self, state):
        s = cython.cast(Tours, state)
        return [
            (i, s.routes[i].vehicle, s.routes[i].reward)
            for i in range(s.slot_count)
            if s.routes[i].size
        ]

    def unfocus(self):
        self._focus_size = self._young_size = 0

    def refit(self, state, drops, adds):
        """drops: slots; adds: (vehicle, slot to inherit or -1)."""
        s = cython.cast(Tours, state)
        self._tours.copy_from(s)
        self._focus_size = self._young_size = 0
        for slot in drops:
            task = self._tours.nodes[self._tours.task_count + slot].next
            while task < self._tours.task_count:
                self._focus[self._focus_size] = task
                self._focus_size += 1
                task = self._tours.nodes[task].next
        heirs = {b: a for a, b in adds}
        for slot in drops:
            if slot not in heirs:
                self._ruin.robot(slot)
        for slot in drops:
            if slot in heirs:
                self._ruin.retype(slot, heirs[slot])
        self._ruin.refresh()
        for index in range(self._tours.changed_count):
            self._ruin.trim(self._tours.changed[index])
        for task in range(self._tours.task_count):
            self._space.offer(task)
        self._recreate.sort_pool(0)
        self._recreate.insert_pool(False)
        self._space.empty_pool()
        for index in range(self._tours.changed_count):
            i = self._tours.changed[index]
            if self._tours.routes[i].size and (i in drops or not s.routes[i].size):
                self._young[self._young_size] = i
                self._young_size += 1
        self._record()
        self._tours.keep_changes(s)

    def run(self, state: Tours, iterations: int, temperature: float) -> None:
        s = cython.cast(Tours, state)
        n = cython.cast(cython.long, iterations)
        t = cython.cast(cython.double, temperature)
        with cython.nogil:
            self._run(s, n, t)

    def _run(self, state: Tours, iterations: int, temperature: float) -> None:
        self._tours.copy_from(state)
        energy = self._energy()
        reward = self._tours.reward()
        is_late = 1.0 if self._tours.lateness() > 0 else 0.0
        self._record()
        sum_energy = sum_reward = sum_late = 0.0
        self.top_reward = 0.0
        done = 0
        while done < iterations and not self.stopped:
            self._step()
            candidate = self._energy()
            self._record()
            self.stats[self._kind * 3] += 1
            if candidate < energy - temperature * log(self._rng.uniform()):
                self._tours.keep_changes(state)
                self.stats[self._kind * 3 + 1] += abs(candidate - energy) > 1e-9
                energy = candidate
                reward = self._tours.reward()
                is_late = 1.0 if self._tours.lateness() > 0 else 0.0
                for slot in range(self._tours.slot_count):
                    reward -= (
                        self._space.terms[self._tours.routes[slot].vehicle].late_price
                        * self._tours.routes[slot].lateness
                    )
            else:
                self._tours.undo_changes(state)
            done += 1
            sum_energy += energy
            sum_reward += reward
            sum_late += is_late
        self.iterations += done
        done = max(done, 1)
        self.mean_energy, self.mean_reward, self.late_share = (
            sum_energy / done,
            sum_reward / done,
            sum_late / done,
        )

    def _energy(self) -> float:
        cost = self._tours.cost()
        if cost > self._space.budget:
            return 1e40 * (1 + cost)
        return self._space.energy() + self._space.money_price * cost

    def _seed(self) -> int:
        if self._focus_size + self._young_size and self._rng.uniform() < self._space.P[22]:
            if self._young_size and (
                not self._focus_size or self._rng.uniform() < self._space.P[23]
            ):
                task = self._ruin.task_of(self._young[self._rng.below(self._young_size)])
                if task >= 0:
                    return task
            if self._focus_size:
                return self._focus[self._rng.below(self._focus_size)]
        seed = self._rng.below(self._tours.task_count)
        if self._tours.nodes[seed].slot < 0 and self._rng.uniform() < self._space.P[24]:
            seed = self._rng.below(self._tours.task_count)
        return seed

    def _step(self) -> None:
        P = self._space.P
        seed = self._seed()
        self._kind = 0
        if self._rng.uniform() < P[9]:
            seed = self._ruin.reconnect(seed)
            self._kind = self._tours.changed_count
        self._ruin.strings(seed, P[0])
        if self._tours.changed_count and self._rng.uniform() < P[20]:
            other = self._ruin.task_of(self._tours.changed[0])
            if other >= 0:
                self._ruin.strings(other, 1)
                self._kind += 3
        self._ruin.refresh()
        if self._kind % 3 and P[25]:
            for index in range(self._tours.changed_count):
                self._ruin.trim(self._tours.changed[index])
        self._ruin.offer_around(seed)
        self._recreate.sort_pool(seed)
        self._recreate.insert_pool(self._rng.uniform() < 0.02)
        if P[21]:
            for index in range(self._tours.changed_count):
                self._ruin.trim(self._tours.changed[index])
        self._space.empty_pool()

    def _record(self) -> None:
        reward = self._tours.reward()
        if reward < min(self.top_reward, self.best_reward) - 1e-9 or self._tours.lateness() > 0:
            return
        cost, duration = self._tours.cost(), self._tours.duration()
        if cost > self._space.arrays.budget:
            return
        self.top_reward = max(self.top_reward, reward)
        if reward < self.best_reward - 1e-9:
            return
        if reward < self.best_reward + 1e-9:
            if cost > self.best_cost + 1e-9:
                return
            if cost > self.best_cost - 1e-9 and duration > self.best_duration - 1e-7:
                return
        self.best.copy_from(self._tours)
        self.best_reward, self.best_cost, self.best_duration = reward, cost, duration
