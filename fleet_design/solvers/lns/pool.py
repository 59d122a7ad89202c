# cython: infer_types=True
"""The tasks that one step tries to insert, and in what order."""

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.neighbours import Neighbours

NEAR_SEED = 18  # the most unserved tasks taken from around the seed
NEAR_GAP = 6  # the neighbours of a removed task among which one unserved task is sought
ELSEWHERE = 3  # other places along the changed tours, where the time gained could be spent too

SHUFFLED = 0.2  # the share of steps that insert in random order
BY_REWARD = 0.8  # of the others; the rest begin with the tasks furthest from the depot
NEWCOMERS_FIRST = 0.3  # of the sorted steps, so that removed tasks do not just return
LONGEST_SORT = 300  # a larger pool stays shuffled, as sorting is quadratic


class Pool(Arena):
    """The tasks just removed, and unserved ones that might take their place."""

    def __init__(self, tours: Tours, neighbours: Neighbours, rng: Rng) -> None:
        self._tours, self._neighbours, self._rng = tours, neighbours, rng
        count = self._tours.task_count
        self.tasks, self.size = self.ints(count), 0
        self.was_served, self._is_in = self.ints(count), self.ints(count)
        self._keys = self.doubles(count)

    def add(self, task: int, was_served: bool) -> None:
        if not self._is_in[task]:
            self._is_in[task], self.was_served[task] = True, was_served
            self.tasks[self.size] = task
            self.size += 1

    def take_out(self, task: int) -> None:
        """Move a task here from its tour, which then needs a `refresh`."""
        self._tours.unlink(task)
        self.add(task, True)

    def add_unserved_around(self, seed: int) -> None:
        removed = self.size
        self._add_unserved_near(seed, self._tours.task_count, 1 + self._rng.below(NEAR_SEED))
        for index in range(removed):
            self._add_unserved_near(self.tasks[index], NEAR_GAP, 1)
        for _ in range(ELSEWHERE if self._tours.changed_count else 0):
            slot = self._tours.changed[self._rng.below(self._tours.changed_count)]
            if self._tours.routes[slot].size:
                self._add_unserved_near(self.any_task_of(slot), NEAR_GAP + 2, 2)

    def _add_unserved_near(self, task: int, reach: int, most: int) -> None:
        nearest, full = self._neighbours.of(task), self.size + most
        for index in range(reach):
            if nearest[index] < 0 or self.size == full:
                break
            if self._tours.nodes[nearest[index]].slot < 0:
                self.add(nearest[index], False)

    def sort(self) -> None:
        """Put the tasks in an order drawn at random from a few that suit different missions."""
        self._rng.shuffle(self.tasks, self.size)
        if self._rng.uniform() < SHUFFLED or self.size > LONGEST_SORT:
            return
        by_reward = self._rng.uniform()
        newcomer_weight = 100.0 if self._rng.uniform() < NEWCOMERS_FIRST else 1.0
        outbound = self._tours.arrays.vehicles[self._tours.routes[0].vehicle].outbound
        tasks, keys = self.tasks, self._keys
        for index in range(self.size):
            task = tasks[index]
            key = outbound[task]
            if by_reward < BY_REWARD:
                key = self._tours.arrays.tasks[task].reward * (1.5 + self._rng.uniform())
            if not self.was_served[task]:
                key *= newcomer_weight
            place = index
            while place and keys[place - 1] < key:
                keys[place], tasks[place] = keys[place - 1], tasks[place - 1]
                place -= 1
            keys[place], tasks[place] = key, task

    def clear(self) -> None:
        for index in range(self.size):
            self._is_in[self.tasks[index]] = False
        self.size = 0

    def any_task_of(self, slot: int) -> int:
        """A random task of a tour that is not empty."""
        task = self._tours.nodes[self._tours.task_count + slot].next
        for _ in range(self._rng.below(self._tours.routes[slot].size)):
            task = self._tours.nodes[task].next
        return task
