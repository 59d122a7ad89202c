# cython: infer_types=True
"""A fleet's tours, in which an insertion is tested in constant time."""

from collections.abc import Iterable
from typing import Any

import cython
from cython.cimports.fleet_design.solvers.compiled.arrays import travel_time
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memcpy

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.trips import Trip


class Tours(Arena):
    """Each robot has a slot, and its tour is a ring of nodes through that slot's depot.

    Task t is node t, and the depot of slot s is node `task_count + s`. A tour may be late: the
    robot is then put back to the limit that it missed, and the seconds add up to its `lateness`.
    Even a removal can make a tour late, where times break the triangle inequality.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.task_count = arrays.task_count
        slots = arrays.most_robots + 1  # one is always free
        size = (self.task_count + slots) * cython.sizeof(self.nodes[0])
        self.nodes: Any = cython.cast("Node*", self.allocate(size))
        size = slots * cython.sizeof(self.routes[0])
        self.routes: Any = cython.cast("Route*", self.allocate(size))
        self.fleet = self.ints(arrays.vehicle_count)
        self.changed = self.ints(slots)
        self.changed_count = self.slot_count = 0
        self._is_changed = self.ints(slots)
        for task in range(self.task_count):
            self.nodes[task].slot = -1
        for slot in range(slots):
            depot = self.task_count + slot
            self.nodes[depot].slot = slot
            self.nodes[depot].next = self.nodes[depot].previous = depot

    def load(self, tours: Iterable[Trip]) -> None:
        """Replace all tours. Repeated tasks, and what a vehicle may not do, are left out."""
        for slot in range(self.slot_count):
            self.clear(slot)
        for tour in tours:
            vehicle = cython.cast(cython.int, tour.vehicle)
            if not 0 <= vehicle < self.arrays.vehicle_count:
                continue
            data = cython.address(self.arrays.vehicles[vehicle])
            if self.fleet[vehicle] >= data.max_count:
                continue
            slot = self.free_slot(vehicle)
            for task in tour.tasks:
                if 0 <= task < self.task_count and data.capable[task] and self.nodes[task].slot < 0:
                    self.link(task, self.nodes[self.task_count + slot].previous)
            self.refresh(slot)

    def export(self) -> tuple[Trip, ...]:
        tours = []
        for slot in range(self.slot_count):
            tasks = []
            node = self.nodes[self.task_count + slot].next
            while node < self.task_count:
                tasks.append(node)
                node = self.nodes[node].next
            if tasks:
                tours.append(Trip(self.routes[slot].vehicle, tuple(tasks)))
        return tuple(tours)

    def copy(self) -> "Tours":
        twin = cython.declare(Tours, Tours(self.arrays))
        twin.copy_from(self)
        return twin

    def robot_counts(self) -> tuple[int, ...]:
        counts = [self.fleet[vehicle] for vehicle in range(self.arrays.vehicle_count)]
        return tuple(counts)

    # Totals, summed afresh so that no rounding error builds up.

    def reward(self) -> float:
        total = 0.0
        for slot in range(self.slot_count):
            total += self.routes[slot].reward
        return total

    def purchase_cost(self) -> float:
        vehicles = self.arrays.vehicles
        total = 0.0
        for vehicle in range(self.arrays.vehicle_count):
            total += vehicles[vehicle].cost * max(0, self.fleet[vehicle] - vehicles[vehicle].owned)
        return total

    def cost(self) -> float:
        vehicles = self.arrays.vehicles
        total = self.purchase_cost()
        for slot in range(self.slot_count):
            total += vehicles[self.routes[slot].vehicle].operating_cost * self.routes[slot].duration
        return total

    def duration(self) -> float:
        total = 0.0
        for slot in range(self.slot_count):
            total += self.routes[slot].duration
        return total

    def lateness(self) -> float:
        total = 0.0
        for slot in range(self.slot_count):
            total += self.routes[slot].lateness
        return total

    def price_of_another(self, vehicle: int) -> float:
        """What one more robot costs to buy: infinite if there may be no more."""
        data = cython.address(self.arrays.vehicles[vehicle])
        if self.fleet[vehicle] >= data.max_count:
            return INFINITY
        return data.cost if self.fleet[vehicle] >= data.owned else 0.0

    # Questions

    def best_insertion(self, task: int, slot: int, spare: float) -> Any:
        """The shortest detour that leaves the tour on time and costs at most `spare` to drive."""
        best = cython.declare("Insertion")
        best.after, best.detour = -1, INFINITY
        route = cython.address(self.routes[slot])
        vehicle = cython.address(self.arrays.vehicles[route.vehicle])
        if not vehicle.capable[task]:
            return best
        nodes, data = self.nodes, self.arrays.tasks[task]
        after = self.task_count + slot
        for _ in range(route.size + 1):
            if nodes[after].departure > data.deadline or nodes[after].late_before > 0:
                break
            before = nodes[after].next
            onward = travel_time(vehicle, self.task_count, task, before)
            latest = min(data.deadline, nodes[before].latest - onward - data.service_time)
            if max(nodes[after].departure, data.release) <= latest and not nodes[before].late_after:
                there = travel_time(vehicle, self.task_count, after, task)
                detour = there + onward - nodes[after].leg
                if detour < best.detour and nodes[after].departure + there <= latest:
                    rate = vehicle.operating_cost
                    if (
                        not rate
                        or rate * (self.duration_with(task, after) - route.duration) <= spare
                    ):
                        best.after, best.detour = after, detour
            after = before
        return best

    def duration_with(self, task: int, after: int) -> float:
        """The tour's duration with the task inserted, if it is then on time."""
        nodes, tasks = self.nodes, self.arrays.tasks
        vehicle = cython.address(self.arrays.vehicles[self.routes[nodes[after].slot].vehicle])
        node = nodes[after].next
        clock = nodes[after].departure + travel_time(vehicle, self.task_count, after, task)
        clock = max(clock, tasks[task].release) + tasks[task].service_time
        clock += travel_time(vehicle, self.task_count, task, node)
        while node < self.task_count:
            clock = max(clock, tasks[node].release) + tasks[node].service_time + nodes[node].leg
            node = nodes[node].next
        return clock

    def duration_alone(self, task: int, vehicle: int) -> float:
        """The duration of a tour of this one task: infinite if the vehicle cannot drive it."""
        data = cython.address(self.arrays.vehicles[vehicle])
        start = max(data.outbound[task], self.arrays.tasks[task].release)
        end = start + self.arrays.tasks[task].service_time + data.inbound[task]
        if data.capable[task] and start <= self.arrays.tasks[task].deadline and end <= data.battery:
            return end
        return INFINITY

    # Changes

    def free_slot(self, vehicle: int) -> int:
        """An empty slot, set to this vehicle. The robot is bought with its first task."""
        slot = cython.declare(cython.int, 0)
        while slot < self.slot_count and self.routes[slot].size:
            slot += 1
        self.slot_count = max(self.slot_count, slot + 1)
        self.mark_changed(slot)
        self.routes[slot].vehicle = vehicle
        self.nodes[self.task_count + slot].latest = self.arrays.vehicles[vehicle].battery
        return slot

    def insert(self, task: int, after: int) -> None:
        """Serve an unserved task right after a node, and bring the tour up to date."""
        slot = self.nodes[after].slot
        self.link(task, after)
        self._pass_forward(slot, task)
        self._pass_backward(slot, task)

    def link(self, task: int, after: int) -> None:
        """Like `insert`, for many changes in a row: `refresh` the tour after the last."""
        slot, before = self.nodes[after].slot, self.nodes[after].next
        route = cython.address(self.routes[slot])
        vehicle = cython.address(self.arrays.vehicles[route.vehicle])
        self.mark_changed(slot)
        if not route.size:
            self.fleet[route.vehicle] += 1
        route.size += 1
        route.reward += self.arrays.tasks[task].reward
        route.service += self.arrays.tasks[task].service_time
        route.travel -= self.nodes[after].leg
        self.nodes[task].slot = slot
        self._join(vehicle, after, task)
        self._join(vehicle, task, before)
        route.travel += self.nodes[after].leg + self.nodes[task].leg

    def unlink(self, task: int) -> None:
        """Take a task out of its tour: `refresh` the tour after the last such change."""
        node = cython.address(self.nodes[task])
        route = cython.address(self.routes[node.slot])
        self.mark_changed(node.slot)
        route.size -= 1
        if not route.size:
            self.fleet[route.vehicle] -= 1
        node.slot = -1
        self._join(cython.address(self.arrays.vehicles[route.vehicle]), node.previous, node.next)

    def refresh(self, slot: int) -> None:
        """Work out the tour's times and totals again."""
        nodes, depot = self.nodes, self.task_count + slot
        reward, service, travel = 0.0, 0.0, nodes[depot].leg
        node = nodes[depot].next
        while node != depot:
            reward += self.arrays.tasks[node].reward
            service += self.arrays.tasks[node].service_time
            travel += nodes[node].leg
            node = nodes[node].next
        route = cython.address(self.routes[slot])
        route.reward, route.service, route.travel = reward, service, travel
        self._pass_forward(slot, nodes[depot].next)
        self._pass_backward(slot, nodes[depot].previous)

    def clear(self, slot: int) -> None:
        while self.routes[slot].size:
            self.unlink(self.nodes[self.task_count + slot].next)
        self.refresh(slot)

    def _join(self, vehicle: Any, origin: int, destination: int) -> None:
        self.nodes[origin].next = destination
        self.nodes[destination].previous = origin
        self.nodes[origin].leg = travel_time(vehicle, self.task_count, origin, destination)

    def mark_changed(self, slot: int) -> None:
        if not self._is_changed[slot]:
            self._is_changed[slot] = True
            self.changed[self.changed_count] = slot
            self.changed_count += 1

    def _pass_forward(self, slot: int, start: int) -> None:
        nodes, tasks, depot = self.nodes, self.arrays.tasks, self.task_count + slot
        previous = nodes[start].previous
        clock = nodes[previous].departure + nodes[previous].leg
        lateness = nodes[previous].late_before
        node = start
        while node != depot:
            clock = max(clock, tasks[node].release)
            if clock > tasks[node].deadline:
                lateness += clock - tasks[node].deadline
                clock = tasks[node].deadline
            clock += tasks[node].service_time
            nodes[node].departure, nodes[node].late_before = clock, lateness
            clock += nodes[node].leg
            node = nodes[node].next
        self.routes[slot].duration = clock + lateness
        self.routes[slot].lateness = lateness + max(0.0, clock - nodes[depot].latest)

    def _pass_backward(self, slot: int, start: int) -> None:
        nodes, tasks, depot = self.nodes, self.arrays.tasks, self.task_count + slot
        latest = nodes[nodes[start].next].latest
        lateness = nodes[nodes[start].next].late_after
        node = start
        while node != depot:
            latest = min(
                tasks[node].deadline, latest - (nodes[node].leg + tasks[node].service_time)
            )
            if latest < tasks[node].release:
                lateness += tasks[node].release - latest
                latest = tasks[node].release
            nodes[node].latest, nodes[node].late_after = latest, lateness
            node = nodes[node].previous

    # Copies. A search changes one `Tours` and keeps another, `saved`, to go back to.

    def copy_from(self, other: "Tours") -> None:
        """Become equal to `other`, and count as unchanged."""
        slots = max(self.slot_count, other.slot_count)
        memcpy(self.nodes, other.nodes, (self.task_count + slots) * cython.sizeof(self.nodes[0]))
        memcpy(self.routes, other.routes, slots * cython.sizeof(self.routes[0]))
        memcpy(self.fleet, other.fleet, self.arrays.vehicle_count * cython.sizeof(cython.int))
        self.slot_count = other.slot_count
        self._forget_changes()

    def keep_changes(self, saved: "Tours") -> None:
        """Bring `saved` up to date, by copying only the tours that changed."""
        saved._copy_slots(self, self.changed, self.changed_count)
        self._forget_changes()

    def undo_changes(self, saved: "Tours") -> None:
        self._copy_slots(saved, self.changed, self.changed_count)
        self._forget_changes()

    def _copy_slots(self, source: "Tours", slots: Any, count: int) -> None:
        nodes, originals = self.nodes, source.nodes
        for index in range(count):
            node = nodes[self.task_count + slots[index]].next
            while node < self.task_count:
                nodes[node].slot = -1
                node = nodes[node].next
        for index in range(count):
            self.routes[slots[index]] = source.routes[slots[index]]
            node = self.task_count + slots[index]
            for _ in range(source.routes[slots[index]].size + 1):
                nodes[node] = originals[node]
                node = originals[node].next
        memcpy(self.fleet, source.fleet, self.arrays.vehicle_count * cython.sizeof(cython.int))
        self.slot_count = source.slot_count

    def _forget_changes(self) -> None:
        for index in range(self.changed_count):
            self._is_changed[self.changed[index]] = False
        self.changed_count = 0
