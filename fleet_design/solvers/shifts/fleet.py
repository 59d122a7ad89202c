# cython: infer_types=True
"""The tours that one thread is working on, their accounts, and the way back from a step."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.battery import burden
from cython.cimports.fleet_design.solvers.shifts.choices import ENOUGH
from cython.cimports.fleet_design.solvers.shifts.stops import DEPOT
from cython.cimports.fleet_design.solvers.shifts.timetable import set_times
from cython.cimports.fleet_design.solvers.shifts.tour import (
    copy_tour,
    drop_repeats,
    make_empty,
    refresh,
    swap_tours,
)
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memset

from fleet_design.solvers.shifts.data import Data
from fleet_design.solvers.shifts.slots import Slots
from fleet_design.solvers.shifts.tours import Tours


class Fleet(Tours):
    """A tour is changed between `edit` and `settle`. A robot exists only while it has a task."""

    def __init__(self, data: Data, slots: Slots) -> None:
        super().__init__(data.most_robots + 1)
        self.data, self.slots, self.habit = data, slots, ENOUGH
        self.budget, self.purchase_weight = INFINITY, 1.0
        self.robots = self.ints(self.data.type_count)
        self.changed, self._is_changed = self.ints(self.room), self.ints(self.room)
        self.changed_count = 0
        self._saved = Tours(self.room)

    @property
    def reward(self) -> float:
        return self.accounts.reward

    @property
    def total_cost(self) -> float:
        return self.cost()

    @property
    def running_energy(self) -> float:
        return self.accounts.objective

    def robot_counts(self) -> list[int]:
        return [self.robots[vehicle] for vehicle in range(self.data.type_count)]

    def cost(self) -> float:
        return self.accounts.purchase + self.accounts.running + self.slots.cost()

    def objective(self) -> float:
        bought = self.accounts.purchase + (self.slots.cost() if self.slots.are_priced else 0.0)
        return self.accounts.objective + self.purchase_weight * bought

    def price_of_another(self, vehicle: int) -> float:
        """What one more robot costs to buy: infinite if there may be no more."""
        robot = self.data.robots + vehicle
        if self.robots[vehicle] >= robot.allowed:
            return INFINITY
        return robot.cost if self.robots[vehicle] >= robot.owned else 0.0

    def spare_tour(self) -> int:
        for index in range(self.count):
            if not self.tours[index].totals.tasks:
                return index
        make_empty(self.tours + self.count, self.data.robots, 0, self.data.horizon)
        self.count += 1
        return self.count - 1

    def edit(self, index: int) -> Any:
        tour = self.tours + index
        if not self._is_changed[index]:
            self._is_changed[index] = True
            self.changed[self.changed_count] = index
            self.changed_count += 1
            copy_tour(self._saved.tours + index, tour)
        self.withdraw(tour)
        return tour

    def settle(self, index: int) -> bool:
        """Whether the edited tour keeps the rules. If not, it must be edited further, or undone."""
        tour = self.tours + index
        robot = self.data.robots + tour.vehicle
        if self.slots.are_shared:
            self.slots.widen(tour)
        is_sound = refresh(tour, robot)
        is_whole = tour.stops[0].kind == DEPOT and tour.stops[tour.size - 1].kind == DEPOT
        if is_whole and not tour.totals.tasks:
            make_empty(tour, robot, tour.vehicle, self.data.horizon)
            return True
        if is_sound:
            is_booked = self.slots.are_shared and tour.charges > 0
            if is_booked or robot.duration_price > 0 or robot.operating_cost > 0:
                set_times(tour, robot, self.habit if is_booked else ENOUGH)
            if is_booked:
                size = tour.size
                drop_repeats(tour, robot)
                if tour.size < size:
                    return self.settle(index)
            self.appraise(tour)
            self.enter(tour)
        return is_sound

    def time(self, index: int) -> None:
        """Give a timetable to a tour whose price did not need one."""
        tour = self.tours + index
        if tour.totals.tasks and not tour.is_timed:
            set_times(tour, self.data.robots + tour.vehicle, ENOUGH)

    def keep(self) -> None:
        for index in range(self.changed_count):
            self._is_changed[self.changed[index]] = False
        self.changed_count = 0
        self._saved_accounts = self.accounts

    def undo(self) -> None:
        for index in range(self.changed_count):
            self.withdraw(self.tours + self.changed[index])
        for index in range(self.changed_count):
            tour = self.tours + self.changed[index]
            swap_tours(tour, self._saved.tours + self.changed[index])
            if tour.is_entered:
                self.enter(tour)
        self.accounts: Any = self._saved_accounts
        self.keep()

    def recount(self) -> None:
        """Make up the accounts and bookings afresh, which also clears them of rounding errors."""
        memset(cython.address(self.accounts), 0, cython.sizeof(self.accounts))
        memset(self.robots, 0, self.data.type_count * cython.sizeof(cython.int))
        self.slots.clear()
        for index in range(self.count):
            if self.tours[index].is_entered:
                self.enter(self.tours + index)
        self.keep()

    def enter(self, tour: Any) -> None:
        robot = self.data.robots + tour.vehicle
        tour.is_entered = True
        self.robots[tour.vehicle] += 1
        if self.robots[tour.vehicle] > robot.owned:
            self.accounts.purchase += robot.cost
        self.accounts.reward += tour.totals.reward
        self.accounts.running += tour.cost
        self.accounts.objective += tour.objective
        if self.slots.are_shared and tour.charges:
            self.slots.book(tour)

    def withdraw(self, tour: Any) -> None:
        if not tour.is_entered:
            return
        robot = self.data.robots + tour.vehicle
        tour.is_entered = False
        if self.robots[tour.vehicle] > robot.owned:
            self.accounts.purchase -= robot.cost
        self.robots[tour.vehicle] -= 1
        self.accounts.reward -= tour.totals.reward
        self.accounts.running -= tour.cost
        self.accounts.objective -= tour.objective
        if self.slots.are_shared and tour.charges:
            self.slots.cancel(tour)

    def appraise(self, tour: Any) -> None:
        robot, last = self.data.robots + tour.vehicle, tour.stops + tour.size - 1
        duration = tour.home - tour.departure
        tour.cost = robot.distance_cost * tour.totals.metres + robot.operating_cost * duration
        tour.objective = robot.metre_price * tour.totals.metres + robot.duration_price * duration
        tour.objective += (robot.second_price - robot.duration_price) * tour.totals.travel
        if self.data.slack_price > 0 and robot.can_charge:
            tour.objective += self.data.slack_price * burden(robot, cython.address(last.head), last)
