# cython: infer_types=True, cdivision=True
import cython
from cython.cimports.fleet_design.solvers.compiled.arrays import travel_time
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.lns.workspace import Workspace


class Ruin(Arena):
    def __init__(self, space: Workspace) -> None:
        self._space, self._tours, self._rng = space, space.tours, space.rng
        self._buffer = self.ints(space.arrays.task_count)
        self._stamps = cython.cast("long*", self.allocate(8 * (space.arrays.most_robots + 1)))

    def strings(self, seed: int, mean_removed: float) -> None:
        P = self._space.P
        nearest = self._space.neighbours.of(seed)
        self._stamp += 1
        left = 1 + self._rng.below(cython.cast(cython.int, mean_removed))
        index = 0
        while left and nearest[index] >= 0:
            task = nearest[index]
            slot = self._tours.nodes[task].slot
            if slot >= 0 and (self._stamps[slot] != self._stamp or self._rng.uniform() < P[2]):
                self._stamps[slot] = self._stamp
                longest = cython.cast(cython.int, P[1])
                if self._rng.uniform() < P[3]:
                    longest *= 3
                self._cut_string(
                    task, 1 + self._rng.below(min(longest, self._tours.routes[slot].size))
                )
                left -= 1
            index += 1

    def _cut_string(self, task: int, length: int) -> None:
        nodes, count = self._tours.nodes, self._tours.task_count
        kept = 0
        if length > 1 and self._rng.uniform() < self._space.P[4]:
            kept = 1 + self._rng.below(cython.cast(cython.int, self._space.P[5]))
        gap = 1 + self._rng.below(length - 1)
        for _ in range(self._rng.below(length + kept)):
            if nodes[task].previous < count:
                task = nodes[task].previous
        for index in range(length + kept):
            if task >= count:
                break
            following = nodes[task].next
            if not gap <= index < gap + kept:
                self._space.take_out(task)
            task = following

    def offer_near(self, task: int, reach: int, most: int) -> None:
        nearest = self._space.neighbours.of(task)
        full = self._space.pool_size + most
        for index in range(reach):
            if nearest[index] < 0 or self._space.pool_size >= full:
                break
            if self._tours.nodes[nearest[index]].slot < 0:
                self._space.offer(nearest[index])

    def offer_around(self, seed: int) -> None:
        P = self._space.P
        removed = self._space.pool_size
        self.offer_near(seed, 64, 1 + self._rng.below(cython.cast(cython.int, P[6])))
        for index in range(removed):
            self.offer_near(self._space.pool[index], cython.cast(cython.int, P[7]), 1)
        for _ in range(cython.cast(cython.int, P[8])):
            if self._tours.changed_count:
                task = self.task_of(self._tours.changed[self._rng.below(self._tours.changed_count)])
                if task >= 0:
                    self.offer_near(task, 8, 2)

    def task_of(self, slot: int) -> int:
        if not self._tours.routes[slot].size:
            return -1
        task = self._tours.nodes[self._tours.task_count + slot].next
        for _ in range(self._rng.below(self._tours.routes[slot].size)):
            task = self._tours.nodes[task].next
        return task

    def robot(self, slot: int) -> None:
        while self._tours.routes[slot].size:
            self._space.take_out(self._tours.nodes[self._tours.task_count + slot].next)

    def reconnect(self, seed: int) -> int:
        """Make a neighbour follow the seed. Returns a task at the other new joint."""
        nodes, count = self._tours.nodes, self._tours.task_count
        slot = nodes[seed].slot
        if slot < 0:
            return seed
        nearest = self._space.neighbours.of(seed)
        other = seed
        for index in range(1, 2 + self._rng.below(cython.cast(cython.int, self._space.P[10]))):
            if nearest[index] < 0:
                break
            if nodes[nearest[index]].slot >= 0:
                other = nearest[index]
        if other == seed or other == nodes[seed].next or other == nodes[seed].previous:
            return seed
        other_slot = nodes[other].slot
        if other_slot == slot:
            if nodes[other].departure < nodes[seed].departure:
                seed, other = other, seed
            choice = self._rng.below(5)
            if choice < 2:
                first, last = nodes[seed].next, other
            elif choice < 4:
                first, last = seed, nodes[other].previous
            else:
                first, last = nodes[count + slot].next, nodes[count + slot].previous
            after = nodes[first].previous
            size = self._lift(first, last, 0)
            self._lay(size - 1, -1, -1, after)
            return first if choice < 2 else last
        joint = nodes[seed].next
        mine = self._lift(joint, count, 0)
        if self._rng.uniform() < self._space.P[11]:
            after = count + other_slot
            both = self._lift(nodes[after].next, other, mine)
            self._lay(both - 1, mine - 1, -1, seed)
            self._lay(mine - 1, -1, -1, after)
        else:
            after = nodes[other].previous
            both = self._lift(other, count, mine)
            self._lay(mine, both, 1, seed)
            self._lay(0, mine, 1, after)
        return joint if joint < count else seed

    def _lift(self, first: int, last: int, count: int) -> int:
        task = first
        while task < self._tours.task_count:
            self._buffer[count] = task
            count += 1
            following = self._tours.nodes[task].next
            self._tours.unlink(task)
            if task == last:
                break
            task = following
        return count

    def _lay(self, start: int, stop: int, step: int, after: int) -> int:
        vehicle = self._tours.routes[self._tours.nodes[after].slot].vehicle
        capable = self._space.arrays.vehicles[vehicle].capable
        while start != stop:
            task = self._buffer[start]
            if capable[task]:
                self._tours.link(task, after)
                after = task
            else:
                self._space.offer(task)
                self._space.origin[task] = 2
            start += step
        return after

    def retype(self, slot: int, vehicle: int) -> None:
        count = self._tours.task_count
        size = self._lift(self._tours.nodes[count + slot].next, count, 0)
        self._lay(0, size, 1, count + self._tours.free_slot(vehicle))

    def intrude(self, seed: int) -> None:
        pass

    def refresh(self) -> None:
        for index in range(self._tours.changed_count):
            self._tours.refresh(self._tours.changed[index])

    def trim(self, slot: int) -> None:
        nodes, count = self._tours.nodes, self._tours.task_count
        route = cython.address(self._tours.routes[slot])
        vehicle = cython.address(self._space.arrays.vehicles[route.vehicle])
        terms = self._space.terms[route.vehicle]
        tasks = self._space.arrays.tasks
        while route.lateness > 0:
            worst, best_ratio = -1, 1.0
            task = nodes[count + slot].next
            while task < count:
                before, after = nodes[task].previous, nodes[task].next
                leg = travel_time(vehicle, count, before, after)
                lateness = nodes[before].late_before + nodes[after].late_after
                lateness += max(0.0, nodes[before].departure + leg - nodes[after].latest)
                gain = terms.late_price * (route.lateness - lateness)
                gain += terms.travel_price * (nodes[before].leg + nodes[task].leg - leg)
                if gain > best_ratio * tasks[task].reward:
                    worst, best_ratio = task, gain / (tasks[task].reward + 1e-12)
                task = after
            if worst < 0:
                return
            self._space.take_out(worst)
            self._tours.refresh(slot)
