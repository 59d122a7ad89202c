# cython: infer_types=True
"""Changes to one tour other than insertion: its reloads, its charges and its type of robot."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import (
    CHARGE,
    DEPOT,
    DROP,
    PICKUP,
    RELOAD,
    SLACK,
    is_task,
)
from cython.cimports.fleet_design.solvers.shifts.tour import (
    add_reload,
    copy_tour,
    erase,
    link,
    set_depots,
    swap_tours,
)
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.shifts.labelling import Labelling
from fleet_design.solvers.shifts.step import Operator, Step
from fleet_design.solvers.shifts.tours import Tours

STRETCH = 16  # stops on each side of a change, among which charges are placed anew


class Upkeep(Operator):
    def __init__(self, step: Step, labelling: Labelling) -> None:
        super().__init__(step)
        self._labelling, self._spare = labelling, Tours(1)

    def take_out(self, tour: Any, at: int) -> None:
        """Move the task of a stop, with both its ends, from an edited tour to the pool."""
        robot = self.data.robots + tour.vehicle
        task = tour.stops[at].number
        kind = tour.stops[at].kind
        self.step.pool[self.step.pool_size] = task
        self.step.pool_size = self.step.pool_size + 1
        erase(tour, robot, at)
        if kind != DROP:
            direction = cython.declare(cython.int, 1 if kind == PICKUP else -1)
            at -= kind != PICKUP
            while tour.stops[at].number != task or not is_task(tour.stops + at):
                at += direction
            erase(tour, robot, at)

    def mend(self, index: int) -> bool:
        """Settle an edited tour, at the price of as many of its tasks as that takes.

        Even a removal can break a rule: the wait that it leaves may drain the battery, and times
        need not keep the triangle inequality. False if a slice leaves no way to mend the tour.
        """
        tour = self.fleet.tours + index
        robot = self.data.robots + tour.vehicle
        while not self.fleet.settle(index):
            if self._recharge(index):
                break
            at = min(tour.fault, tour.size - 2)
            while at and (tour.stops[at].is_pinned or not is_task(tour.stops + at)):
                at -= 1
            if at:
                self.take_out(tour, at)
            elif tour.size > 2 and not tour.stops[1].is_pinned:
                if is_task(tour.stops + 1):
                    self.take_out(tour, 1)
                else:
                    erase(tour, robot, 1)
            else:
                return False
        return True

    def drop_reloads(self, index: int) -> None:
        """Join trips whose loads fit together."""
        tour = self.fleet.tours + index
        robot = self.data.robots + tour.vehicle
        if not robot.can_reload:
            return
        for at in range(tour.size - 2, 0, -1):
            stop = tour.stops + at
            if stop.kind == RELOAD and (stop - 1).peak + stop[1].pending <= robot.capacity:
                erase(self._begin(index), robot, at)
                if not self.fleet.settle(index):
                    self._go_back(index)

    def add_reload_anywhere(self, index: int) -> None:
        """The best place for a reload need not be next to a task that needs it."""
        tour = self.fleet.tours + index
        robot = self.data.robots + tour.vehicle
        if robot.can_reload and tour.totals.tasks:
            add_reload(self._begin(index), robot, 1 + self.rng.below(tour.size - 1))
            if not self.fleet.settle(index):
                self._go_back(index)

    def move_charges(self, index: int, around: int) -> None:
        """Place the charges near a stop anew, if that is better."""
        tour, wants_more = self.fleet.tours + index, self.data.slack_price > 0 or self.step.is_wild
        robot = self.data.robots + tour.vehicle
        if not (robot.can_charge and tour.totals.tasks and (tour.charges or wants_more)):
            return
        last = min(max(around - STRETCH, 0) + 2 * STRETCH, tour.size - 1)
        first, objective = max(last - 2 * STRETCH, 0), tour.objective
        self._begin(index)
        rise = self._labelling.place(tour, first, last, INFINITY if wants_more else -SLACK, False)
        if (
            rise == INFINITY
            or not self.fleet.settle(index)
            or (tour.objective > objective + SLACK and not self.step.is_wild)
        ):
            self._go_back(index)

    def retype(self, index: int, vehicle: int) -> bool:
        """Hand a tour to another type, if that can drive it with all its tasks."""
        tour = self.fleet.tours + index
        if self.fleet.price_of_another(vehicle) == INFINITY or not self._suits(tour, vehicle):
            return False
        self.refit(self._begin(index), vehicle)
        if self.fleet.settle(index) or self._recharge(index):
            return True
        self._go_back(index)
        return False

    def refit(self, tour: Any, vehicle: int) -> None:
        """Give a whole, edited tour to another type, less the stops that this may not make."""
        robot = self.data.robots + vehicle
        tour.vehicle = vehicle
        set_depots(tour, robot, self.data.horizon)
        at = tour.size - 2
        while at > 0:
            stop = tour.stops + at
            if stop.kind == RELOAD:
                stop.place, stop.service = robot.depot, robot.reload_time
                if not robot.can_reload:
                    erase(tour, robot, at)
            elif stop.kind == CHARGE:
                stop.service = robot.dock_time
                if not (robot.can_charge and robot.chargers[stop.number]):
                    erase(tour, robot, at)
            elif not robot.capable[stop.number]:
                self.take_out(tour, at)
            at = min(at - 1, tour.size - 2)
        for at in range(tour.size - 1):
            link(tour, robot, at)

    def choose_type(self, index: int) -> None:
        """Hand the tour to the type for which it is cheapest, among those that cost less to buy."""
        tour = self.fleet.tours + index
        for vehicle in range(self.data.type_count):
            robot = self.data.robots + tour.vehicle
            paid = robot.cost if self.fleet.robots[tour.vehicle] > robot.owned else 0.0
            if self.fleet.price_of_another(vehicle) < paid:
                objective = self.fleet.objective()
                if self.retype(index, vehicle) and self.fleet.objective() > objective:
                    self._go_back(index)

    def _recharge(self, index: int) -> bool:
        """Whether an edited tour could be settled with all its charges placed anew."""
        tour = self.fleet.tours + index
        if not self.data.robots[tour.vehicle].can_charge:
            return False
        rise = self._labelling.place(tour, 0, tour.size - 1, INFINITY, False)
        return rise < INFINITY and self.fleet.settle(index)

    def _suits(self, tour: Any, vehicle: int) -> bool:
        """A quick test, which lets through all that can be driven."""
        robot, first, last = self.data.robots + vehicle, tour.stops, tour.stops + tour.size - 1
        if vehicle == tour.vehicle or first.kind != DEPOT or last.kind != DEPOT:
            return False
        load = 0.0
        for at in range(1, tour.size - 1):
            stop = tour.stops + at
            if is_task(stop) and not robot.capable[stop.number]:
                return False
            if stop.kind == DROP:
                load += stop.load
        return tour.totals.tasks > 0 and (robot.can_reload or load <= robot.capacity)

    def _begin(self, index: int) -> Any:
        """Edit a settled tour, so that `_go_back` can restore it."""
        tour = self.fleet.edit(index)
        copy_tour(self._spare.tours, tour)
        return tour

    def _go_back(self, index: int) -> None:
        tour = self.fleet.edit(index)
        swap_tours(tour, self._spare.tours)
        self.fleet.enter(tour)
