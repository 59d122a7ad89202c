# cython: infer_types=True
"""Puts a task where it costs least: in a nearby tour, with other charges, or with a new robot."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.choices import AFTER, BEFORE
from cython.cimports.fleet_design.solvers.shifts.stops import DELIVERY, DROP, PICKUP
from cython.cimports.fleet_design.solvers.shifts.tour import (
    add_reload,
    add_task,
    copy_tour,
    make_empty,
    swap_tours,
)
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.shifts.labelling import Labelling
from fleet_design.solvers.shifts.scan import Scan
from fleet_design.solvers.shifts.step import Operator, Step
from fleet_design.solvers.shifts.tours import Tours

REACH = 10  # stops on each side of a task, among which charges are placed anew for its sake


class Insertion(Operator):
    """The next robot of the type `gift` is taken to be free: it may pay only with several tasks."""

    def __init__(self, step: Step, labelling: Labelling) -> None:
        super().__init__(step)
        self.scan, self._labelling, self.gift = Scan(step), labelling, -1
        self._empty, self._drafts = Tours(self.data.type_count), Tours(2)

    def prepare(self) -> None:
        """After a change of horizon."""
        for vehicle in range(self.data.type_count):
            robot = self.data.robots + vehicle
            make_empty(self._empty.tours + vehicle, robot, vehicle, self.data.horizon)

    def insert(self, task: int, bound: float) -> bool:
        """Whether the task found a place at a price below the bound, and within the budget."""
        self.scan.begin(task, bound)
        for index in range(self.step.near_count):
            tour = self.fleet.tours + self.step.near[index]
            if tour.totals.tasks:
                self.scan.look_at(tour, 0.0)
        self._offer_new_robots()
        chosen = self._choose(task)
        if chosen != cython.NULL and self._commit(chosen):
            return True
        if chosen == cython.NULL and not self.scan.shortlisted:
            return False
        # Openings that came to nothing may have hidden that of a new robot.
        self.scan.begin(task, bound)
        self._offer_new_robots()
        chosen = self._choose(task)
        return chosen != cython.NULL and self._commit(chosen)

    def _offer_new_robots(self) -> None:
        spare = INFINITY if self.fleet.budget == INFINITY else self.fleet.budget - self.fleet.cost()
        for vehicle in range(self.data.type_count):
            price = self.fleet.price_of_another(vehicle)
            if price < INFINITY and price <= spare:
                price *= self.fleet.purchase_weight
                if vehicle == self.gift:
                    price = -self.scan.best.price
                if price < self.scan.best.price:
                    self.scan.look_at(self._empty.tours + vehicle, price)

    def _choose(self, task: int) -> Any:
        """The tour that is to take the task, or NULL. Its new form is the first draft."""
        best, draft = self._drafts.tours, self._drafts.tours + 1
        chosen, price = self.scan.best.tour, self.scan.best.price
        is_drafted = False
        for index in range(self.scan.shortlisted):
            opening = self.scan.shortlist + index
            if opening.price >= price:
                break
            tour = opening.tour
            after = self._draft(draft, task, opening)
            last = min(after + REACH, draft.size - 1)
            first = max((opening.drop if opening.pickup < 0 else opening.pickup) - REACH, 0)
            is_booked = tour.charges > 0 and self.slots.are_shared
            if is_booked:
                self.slots.cancel(tour)
            rise = self._labelling.place(draft, first, last, price - opening.price, tour.size == 2)
            if is_booked:
                self.slots.book(tour)
            if rise < INFINITY:
                chosen, price, is_drafted = tour, opening.price + rise, True
                swap_tours(best, draft)
        if chosen != cython.NULL and not is_drafted:
            self._draft(best, task, cython.address(self.scan.best))
        return chosen

    def _draft(self, draft: Any, task: int, opening: Any) -> int:
        """Copy the tour with the task in it. Returns the index of the first stop after that."""
        copy_tour(draft, opening.tour)
        draft.is_entered = False
        robot, job = self.data.robots + draft.vehicle, self.data.jobs + task
        index = opening.drop + 1
        add_task(draft, robot, index, DROP if opening.pickup < 0 else DELIVERY, task, job)
        if opening.pickup >= 0:
            add_task(draft, robot, opening.pickup + 1, PICKUP, task, job)
        elif opening.reload == BEFORE:
            add_reload(draft, robot, index)
        elif opening.reload == AFTER:
            add_reload(draft, robot, index + 1)
        return index + draft.size - opening.tour.size

    def _commit(self, chosen: Any) -> bool:
        """The scan may be wrong: it does not know the budget, nor others' latest bookings."""
        draft, is_new = self._drafts.tours, chosen.totals.tasks == 0
        index = self.fleet.spare_tour() if is_new else chosen - self.fleet.tours
        tour = self.fleet.edit(index)
        swap_tours(tour, draft)
        if self.fleet.settle(index) and (
            self.fleet.budget == INFINITY or self.fleet.cost() <= self.fleet.budget
        ):
            if is_new:
                self.gift = -1
                for near in range(self.step.near_count):
                    if self.step.near[near] == index:
                        return True
                self.step.near[self.step.near_count] = index
                self.step.near_count = self.step.near_count + 1
            return True
        self.fleet.withdraw(tour)
        swap_tours(tour, draft)
        if not is_new:
            self.fleet.enter(tour)
        return False
