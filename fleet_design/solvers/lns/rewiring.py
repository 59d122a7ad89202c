# cython: infer_types=True
"""Changes that removal and insertion cannot make a few tasks at a time.

None of them asks whether it pays, or is on time: the rest of the step mends what they break.
"""

from fleet_design.solvers.lns.workspace import Operator, Workspace

REACH = 8  # the neighbours of a seed that it may be joined to
HEAD_FOR_TAIL = 0.3  # the share of swaps that take the other tour's head, backwards
LONGEST_CHAIN = 3  # of tasks forced in together


class Rewiring(Operator):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._lifted = self.ints(self.arrays.task_count)

    def reconnect(self, seed: int) -> int:
        """Join a served task to a neighbour. Returns a task at the other new joint, the bad one."""
        nodes, nearest = self.tours.nodes, self.neighbours.of(seed)
        other = seed
        for index in range(1, 2 + self.rng.below(REACH)):
            if nearest[index] < 0:
                break
            if nodes[nearest[index]].slot >= 0:
                other = nearest[index]
        if other in (seed, nodes[seed].next, nodes[seed].previous):
            return seed
        if nodes[other].slot == nodes[seed].slot:
            return self._reverse(seed, other)
        return self._swap_tails(seed, other)

    def _reverse(self, one: int, other: int) -> int:
        """2-opt between two tasks of a tour, or now and then the whole tour backwards."""
        nodes, task_count = self.tours.nodes, self.tours.task_count
        node = one
        while node != other and node < task_count:
            node = nodes[node].next
        if node != other:
            one, other = other, one
        depot, choice = task_count + nodes[one].slot, self.rng.below(5)
        if choice < 2:
            first, last = nodes[one].next, other
        elif choice < 4:
            first, last = one, nodes[other].previous
        else:
            first, last = nodes[depot].next, nodes[depot].previous
        after = nodes[first].previous
        self._lay(self._lift(first, last, 0) - 1, -1, -1, after)
        return first if choice < 2 else last

    def _swap_tails(self, seed: int, other: int) -> int:
        nodes, task_count = self.tours.nodes, self.tours.task_count
        joint = nodes[seed].next
        tail = self._lift(joint, -1, 0)
        if self.rng.uniform() < HEAD_FOR_TAIL:
            depot = task_count + nodes[other].slot
            both = self._lift(nodes[depot].next, other, tail)
            self._lay(both - 1, tail - 1, -1, seed)
            self._lay(tail - 1, -1, -1, depot)
        else:
            after = nodes[other].previous
            both = self._lift(other, -1, tail)
            self._lay(tail, both, 1, seed)
            self._lay(0, tail, 1, after)
        return joint if joint < task_count else seed

    def hand_over(self, slot: int, vehicle: int) -> int:
        """Give a tour to another type of robot. Returns its new slot."""
        count = self._lift(self.tours.nodes[self.tours.task_count + slot].next, -1, 0)
        slot = self.tours.free_slot(vehicle)
        self._lay(0, count, 1, self.tours.task_count + slot)
        return slot

    def force_in(self, seed: int) -> None:
        """Insert an unserved task and a few near it, for those that are only possible together."""
        after = self._place_beside_neighbour(seed)
        vehicle = self.rng.below(self.arrays.vehicle_count)
        if (
            self.arrays.vehicles[vehicle].capable[seed]
            and self.tours.fleet[vehicle] < self.objective.terms[vehicle].allowed
            and (after < 0 or self.rng.below(2))
        ):
            after = self.tours.task_count + self.tours.free_slot(vehicle)
        if after < 0:
            return
        nodes, nearest = self.tours.nodes, self.neighbours.of(seed)
        capable = self.arrays.vehicles[self.tours.routes[nodes[after].slot].vehicle].capable
        left = 1 + self.rng.below(LONGEST_CHAIN)
        for index in range(REACH + 2):
            task = nearest[index]
            if task < 0 or not left:
                break
            if nodes[task].slot < 0 and capable[task] and (task == seed or self.rng.below(3)):
                self.tours.link(task, after)
                if self.rng.below(2):
                    after = task
                left -= 1

    def _place_beside_neighbour(self, task: int) -> int:
        nodes, nearest = self.tours.nodes, self.neighbours.of(task)
        index = 1
        while nearest[index] >= 0:
            other = nearest[index]
            if nodes[other].slot >= 0 and self.rng.below(3):
                vehicle = self.tours.routes[nodes[other].slot].vehicle
                if self.arrays.vehicles[vehicle].capable[task]:
                    return other if self.rng.below(2) else nodes[other].previous
            index += 1
        return -1

    def _lift(self, first: int, last: int, count: int) -> int:
        """Unlink the tasks up to `last`, or the end, and add them to the `count` lifted before."""
        task = first
        while task < self.tours.task_count:
            self._lifted[count] = task
            count += 1
            following = self.tours.nodes[task].next
            self.tours.unlink(task)
            if task == last:
                break
            task = following
        return count

    def _lay(self, start: int, stop: int, step: int, after: int) -> None:
        """Link a range of the lifted tasks. Those that the robot cannot serve go to the pool."""
        vehicle = self.tours.routes[self.tours.nodes[after].slot].vehicle
        while start != stop:
            task = self._lifted[start]
            if self.arrays.vehicles[vehicle].capable[task]:
                self.tours.link(task, after)
                after = task
            else:
                self.pool.add(task, True)
            start += step
