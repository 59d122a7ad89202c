# cython: infer_types=True
"""What the stages do to the fleet between runs of the annealer. It keeps the rules throughout."""

from collections.abc import Sequence

import cython
from cython.cimports.fleet_design.solvers.shifts.choices import AMPLE, ENOUGH
from cython.cimports.fleet_design.solvers.shifts.stops import DELIVERY, DROP, PICKUP, is_task
from cython.cimports.fleet_design.solvers.shifts.timetable import soonest_home
from cython.cimports.fleet_design.solvers.shifts.tour import (
    add_charge,
    add_reload,
    add_task,
    make_empty,
    set_depots,
)
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.problem import Tour as TimedTour
from fleet_design.solvers.shifts.insertion import Insertion
from fleet_design.solvers.shifts.record import Record
from fleet_design.solvers.shifts.step import Operator, Step
from fleet_design.solvers.shifts.tours import Tours
from fleet_design.solvers.shifts.upkeep import Upkeep


class Editor(Operator):
    def __init__(self, step: Step, upkeep: Upkeep, insertion: Insertion, record: Record) -> None:
        super().__init__(step)
        self._upkeep, self._insertion, self._record = upkeep, insertion, record

    def clear(self) -> None:
        self.fleet.count = 0
        self.fleet.recount()

    def offer(self) -> None:
        self._record.offer(self.fleet)

    def charge_amply(self, is_on: bool) -> None:
        self.fleet.habit = AMPLE if is_on else ENOUGH

    def restore(self, tours: Tours) -> None:
        self.fleet.copy_from(tours)
        self.review()

    def review(self) -> None:
        """Bring every tour into line with the prices, the horizon and the limits on slots."""
        self.fleet.recount()
        self.slots.ration(0)
        for index in range(self.fleet.count):
            tour = self.fleet.edit(index)
            set_depots(tour, self.data.robots + tour.vehicle, self.data.horizon)
            self._mend(index)
        self.fleet.recount()

    def add(self, given: TimedTour) -> None:
        """Add as much of a tour as keeps the rules. Its tasks must be unserved, and whole."""
        vehicle = cython.cast(cython.int, given.vehicle)
        if self.fleet.price_of_another(vehicle) == INFINITY:
            return
        index, robot = self.fleet.spare_tour(), self.data.robots + vehicle
        tour = self.fleet.edit(index)
        make_empty(tour, robot, vehicle, self.data.horizon)
        for stop in given.stops:
            at, number = tour.size - 1, cython.cast(cython.int, stop.number)
            if stop.kind == "reload":
                add_reload(tour, robot, at)
            elif stop.kind == "charge":
                add_charge(tour, robot, at, number, self.data.charger_place[number], stop.start)
                tour.stops[at].end = stop.end
            elif stop.kind == "pickup":
                add_task(tour, robot, at, PICKUP, number, self.data.jobs + number)
            else:
                job = self.data.jobs + number
                add_task(tour, robot, at, DROP if job.pickup.place < 0 else DELIVERY, number, job)
        self.hand_over(index, vehicle)

    def hand_over(self, index: int, vehicle: int) -> None:
        """Give a tour to a robot of this type, which keeps what it can of it."""
        self.step.pool_size = 0
        self._upkeep.refit(self.fleet.edit(index), vehicle)
        self._mend(index)

    def dissolve(self, index: int) -> None:
        tour = self.fleet.edit(index)
        make_empty(tour, self.data.robots + tour.vehicle, tour.vehicle, self.data.horizon)
        self.fleet.keep()

    def trim(self) -> None:
        """Shed the last tasks of the tours that earn least for their cost, to meet the budget."""
        while self.fleet.cost() > self.fleet.budget:
            worst, least = -1, INFINITY
            for index in range(self.fleet.count):
                tour = self.fleet.tours + index
                cost = tour.cost + self.data.robots[tour.vehicle].cost + 1e-9
                if tour.totals.tasks and tour.totals.reward / cost < least:
                    worst, least = index, tour.totals.reward / cost
            if worst < 0:
                return
            tour = self.fleet.edit(worst)
            at = tour.size - 2
            while not is_task(tour.stops + at):
                at -= 1
            self.step.pool_size = 0
            self._upkeep.take_out(tour, at)
            self._mend(worst)

    def insert(self, tasks: Sequence[int], is_free: bool = False) -> list[int]:
        """Put each unserved task in its best place, and return those without one.

        With `is_free`, a place must not add to the cost.
        """
        left_over, budget = [], self.fleet.budget
        self._insertion.prepare()
        self._insertion.scan.blinks = False
        self.step.look_everywhere()
        self.slots.ration(0 if is_free else 1)
        if is_free:
            self.fleet.budget = min(budget, self.fleet.cost() + 1e-12)
        for task in tasks:
            number = cython.cast(cython.int, task)
            with cython.nogil:
                is_placed = self._insertion.insert(number, 1e300)
                self.fleet.keep()
            if not is_placed:
                left_over.append(task)
        self._insertion.scan.blinks, self.fleet.budget = True, budget
        return left_over

    def timed_tours(self) -> tuple[TimedTour, ...]:
        for index in range(self.fleet.count):
            self.fleet.time(index)
        return self.fleet.export()

    def travel_energy(self) -> float:
        objective = 0.0
        for index in range(self.fleet.count):
            tour = self.fleet.tours + index
            robot = self.data.robots + tour.vehicle
            objective += (
                robot.metre_price * tour.totals.metres + robot.second_price * tour.totals.travel
            )
        return objective

    def peaks_of(self, tours: Tours) -> list[int]:
        """The slots that the tours need. The fleet is left with them."""
        self.fleet.copy_from(tours)
        self.fleet.recount()
        return self.slots.peaks()

    def investment(self, tours: Tours) -> tuple[float, float]:
        """What their robots cost, and their slots. The fleet is left with them."""
        self.peaks_of(tours)
        return round(self.fleet.accounts.purchase, 9), self.slots.cost()

    def soonest_finish(self) -> float:
        """When the last robot could be home, if none cared how long it is out."""
        finish = 0.0
        for index in range(self.fleet.count):
            tour = self.fleet.tours + index
            if tour.totals.tasks:
                finish = max(finish, soonest_home(tour, self.data.robots + tour.vehicle))
        return finish

    def _mend(self, index: int) -> None:
        self.step.pool_size = 0
        self._upkeep.mend(index)
        self._upkeep.drop_reloads(index)
        self.fleet.keep()
