# cython: infer_types=True
"""Quick first tours, and a first fleet, for the search to improve."""

import cython
from cython.cimports.fleet_design.solvers.compiled.arrays import travel_time
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.lns.workspace import Operator, Workspace

NOISE = 0.3  # so that no two attempts build the same tour
ALWAYS_FINISHED = (
    1500  # tasks: it takes milliseconds, and saves even a cancelled search from a poor plan
)


class Construction(Operator):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._yields = self.doubles(self.arrays.vehicle_count)
        self._candidates = self.ints(self.arrays.task_count)

    def buy_fleet(self) -> None:
        """Keep adding the robot whose tour gives the most reward for its cost.

        A type's yield only falls as tasks are taken, so only the leading type is tried again.
        """
        for index in range(self.arrays.vehicle_count):
            self._yields[index] = INFINITY
        vehicle = self._most_promising(-1)
        while vehicle >= 0 and not self._must_stop():
            cost = self.tours.cost()
            slot = self.build_tour(vehicle)
            self._yields[vehicle] = 0.0
            if slot >= 0:
                price = self.tours.cost() - cost + 1e-12
                self._yields[vehicle] = self.tours.routes[slot].reward / price
                rival = self._most_promising(vehicle)
                if rival >= 0 and self._yields[rival] > 1.05 * self._yields[vehicle]:
                    self.tours.clear(slot)
            vehicle = self._most_promising(-1)

    def _must_stop(self) -> bool:
        return self.space.is_stopped and self.arrays.task_count > ALWAYS_FINISHED

    def _most_promising(self, excluded: int) -> int:
        best, best_yield = -1, 0.0
        for vehicle in range(self.arrays.vehicle_count):
            if vehicle != excluded and self._yields[vehicle] > best_yield:
                best, best_yield = vehicle, self._yields[vehicle]
        return best

    def build_tour(self, vehicle: int) -> int:
        """Add a robot that always goes on to the unserved task with the most reward per second.

        Returns its slot, or -1 if there is no such robot to be had, or nothing for it to do.
        """
        data, tasks = cython.address(self.arrays.vehicles[vehicle]), self.arrays.tasks
        spare = self.objective.budget - self.tours.cost() - self.tours.price_of_another(vehicle)
        if self.tours.fleet[vehicle] >= self.objective.terms[vehicle].allowed or not spare >= 0:
            return -1
        longest = data.battery
        if data.operating_cost:
            longest = min(longest, spare / data.operating_cost)
        candidates, count = self._candidates, 0
        for task in range(self.arrays.task_count):
            if data.capable[task] and tasks[task].reward > 0 and self.tours.nodes[task].slot < 0:
                candidates[count] = task
                count += 1

        slot = self.tours.free_slot(vehicle)
        last, clock = self.tours.task_count + slot, 0.0
        while not self._must_stop():
            best, best_rate, best_end = -1, 0.0, 0.0
            for index in range(count):
                task = candidates[index]
                start = clock + travel_time(data, self.tours.task_count, last, task)
                start = max(start, tasks[task].release)
                end = start + tasks[task].service_time
                seconds = end - clock + 1e-9
                if (
                    tasks[task].reward > best_rate * seconds
                    and start <= tasks[task].deadline
                    and end + data.inbound[task] <= longest
                ):
                    rate = tasks[task].reward / seconds * (1 - NOISE * self.rng.uniform())
                    if rate > best_rate:
                        best, best_rate, best_end = index, rate, end
            if best < 0:
                break
            self.tours.link(candidates[best], last)
            last, clock = candidates[best], best_end
            count -= 1
            candidates[best] = candidates[count]
        self.tours.refresh(slot)
        return slot if self.tours.routes[slot].size else -1
