# cython: infer_types=True
"""Chooses where a stretch of a tour charges, by extending labels from stop to stop.

After Hiermann, Puchinger, Ropke and Hartl (2016). The head before the stretch and the tail after
it stand for the rest of the tour, so the work does not grow with the tour's length.
"""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.battery import (
    burden,
    dock,
    full_by,
    joins,
    serve,
    spend,
    unserve,
    unspend,
)
from cython.cimports.fleet_design.solvers.shifts.stops import CHARGE, SLACK, leg_from, price_of
from cython.cimports.fleet_design.solvers.shifts.tour import add_charge, erase
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.shifts.detours import Detours
from fleet_design.solvers.shifts.labels import Labels
from fleet_design.solvers.shifts.step import Operator, Step

LABELS = 8  # kept at a stop. More seldom survive, and each costs time.
BROAD_LABELS = 48
MOST_CHARGES = 1 << 15  # remembered in one call: enough for a tour of a thousand stops
SPELLS = 3  # free spells tried at a busy charger: later ones mean too long a wait
LONG_LEG = 0.25  # of the battery: from a charger this far from the next stop, try a second one
OVERLOOK = 0.3  # of the detours, in a wild step


class Labelling(Operator):
    def __init__(self, step: Step) -> None:
        super().__init__(step)
        self._detours = Detours(step)
        self._here, self._next = Labels(BROAD_LABELS), Labels(BROAD_LABELS)
        self._docked = Labels(4 * BROAD_LABELS)
        # Each task has two ends at most, and a reload on either side.
        size = (4 * self.data.task_count + 16) * cython.sizeof(self._stages[0])
        self._stages: Any = cython.cast("Stage*", self.allocate(size))
        size = MOST_CHARGES * cython.sizeof(self._charges[0])
        self._charges: Any = cython.cast("Charge*", self.allocate(size))

    def place(self, tour: Any, first: int, last: int, bound: float, is_broad: bool) -> float:
        """Replace the charges between two stops of an unbooked tour, and return the rise in price.

        It is infinite, and the tour is as it was, if no way to charge stays within the bound.
        """
        self._robot, self._vehicle = self.data.robots + tour.vehicle, tour.vehicle
        self._is_broad = is_broad or self.step.is_wild
        self._here.is_exact = self._next.is_exact = self._docked.is_exact = self._is_broad
        self._here.most = self._next.most = BROAD_LABELS if self._is_broad else LABELS
        self._docked.most = (4 if self._is_broad else 2) * self._here.most
        old_price = self._survey(tour, first, last)
        self._bound, self._best_value, self._charge_count = old_price + bound, INFINITY, 0
        start = self._here.labels
        start.head, start.price, start.charge, start.detour = tour.stops[first].head, 0.0, -1, -1
        self._here.count = 1
        for stage in range(self._last):
            self._cross(stage)
            if not self._here.count:
                break
        if self._best_value == INFINITY:
            return INFINITY
        self._rewrite(tour, first, last)
        return self._best_price - old_price

    def _survey(self, tour: Any, first: int, last: int) -> float:
        """Fill in the stages. Returns the price of the stretch as it is."""
        robot, stages, old_price = self._robot, self._stages, 0.0
        self._last = 0
        for index in range(first, last):
            stop = tour.stops + index
            old_price += price_of(robot, stop.leg)
            if stop.kind == CHARGE and index > first:
                old_price += robot.second_price * robot.dock_time + 100 * SLACK
            else:
                stages[self._last].stop = stop
                self._last += 1
        stage = stages + self._last
        stage.stop, stage.price = tour.stops + last, 0.0
        stage.tail = stage.stop.tail
        spare = robot.charge_pace * (robot.battery - stage.tail.work)
        stage.full_limit = min(stage.tail.limit, stage.tail.latest + spare)
        for index in range(self._last - 1, -1, -1):
            stage, stop = stages + index, stages[index].stop
            stage.leg = leg_from(robot, stop.place, stage[1].stop.place)
            stage.price = stage[1].price + price_of(robot, stage.leg)
            stage.tail, seconds = stage[1].tail, stage.leg.seconds
            unspend(robot, cython.address(stage.tail), seconds, seconds)
            unserve(robot, cython.address(stage.tail), stop)
            work = seconds + robot.idle_drain * stop.service
            limit = stage[1].full_limit - seconds - stop.service - robot.charge_pace * work
            stage.full_limit = min(limit, stage.tail.latest + robot.charge_pace * robot.battery)
        return old_price

    def _cross(self, stage: int) -> None:
        """Take the labels from one stage to the next: straight, by a charger, or by several."""
        robot, found = self._robot, self._detours.found
        here, there = self._stages + stage, self._stages + stage + 1
        self._next.count = self._docked.count = 0
        for index in range(self._here.count):
            self._arrive(self._here.labels + index, here.leg, stage + 1)
        count = self._detours.find(self._vehicle, here.stop.place, there.stop.place, self._is_broad)
        for detour in range(count):
            if not self.step.is_wild or self.rng.uniform() > OVERLOOK:
                for index in range(self._here.count):
                    self._dock(self._here.labels + index, found[detour].there, stage, detour)
        # Charges are numbered as they are made, so each label is taken further once.
        done = cython.declare(cython.int, -1)
        while True:
            oldest = cython.declare(cython.int, -1)
            for index in range(self._docked.count):
                charge = self._docked.labels[index].charge
                if charge > done and (oldest < 0 or charge < self._docked.labels[oldest].charge):
                    oldest = index
            if oldest < 0:
                break
            label = self._docked.labels[oldest]
            done, onward = label.charge, found[label.detour].onward
            self._arrive(cython.address(label), onward, stage + 1)
            if self._is_broad or onward.seconds > LONG_LEG * robot.battery:
                origin = self.data.charger_place[found[label.detour].charger]
                for detour in range(count):
                    is_nearer = found[detour].onward.seconds < onward.seconds
                    if is_nearer or (self._is_broad and detour != label.detour):
                        leg = leg_from(
                            robot, origin, self.data.charger_place[found[detour].charger]
                        )
                        self._dock(cython.address(label), leg, stage, detour)
        self._here.labels, self._next.labels = self._next.labels, self._here.labels
        self._here.count = self._next.count

    def _dock(self, label: Any, leg: Any, stage: int, detour: int) -> None:
        robot, way, there = self._robot, self._detours.found + detour, self._stages + stage + 1
        docked = label[0]
        # The last term settles ties against a charge that is on the way but does no good.
        docked.price += price_of(robot, leg) + robot.second_price * robot.dock_time + 100 * SLACK
        if not docked.price + price_of(robot, way.onward) + there.price < self._bound:
            return
        latest = there.tail.latest - way.onward.seconds - robot.dock_time + SLACK
        time = label.head.time + leg.seconds
        for _ in range(SPELLS):
            if not time <= latest or self._charge_count == MOST_CHARGES:
                return
            spell = self.slots.free_spell(way.charger, time)
            docked.head, docked.detour, docked.charge = label.head, detour, self._charge_count
            spend(cython.address(docked.head), leg.seconds, leg.seconds)
            is_docked = dock(robot, cython.address(docked.head), spell.opens, spell.closes)
            start = docked.head.time - robot.dock_time
            if is_docked and start <= latest and self._docked.add(robot, cython.address(docked)):
                charge = self._charges + self._charge_count
                charge.previous, charge.stage, charge.charger = label.charge, stage, way.charger
                charge.start = start
                self._charge_count += 1
            time = spell.closes + 10 * SLACK

    def _arrive(self, label: Any, leg: Any, stage: int) -> None:
        robot, there = self._robot, self._stages + stage
        arrived = label[0]
        head, stop = cython.address(arrived.head), there.stop
        arrived.price += price_of(robot, leg)
        arrived.detour = -1
        price = arrived.price + there.price
        spend(head, leg.seconds, leg.seconds)
        if not (price < self._bound and head.time <= there.tail.latest + SLACK):
            return
        if head.work > robot.battery + SLACK or full_by(robot, head) > there.full_limit + SLACK:
            return
        # Where charge has no worth of its own, a label that can finish has no reason to stop again.
        wants_more = self.data.slack_price > 0 or self.step.is_wild
        may_finish = stage == self._last or not wants_more
        if may_finish and joins(robot, head, cython.address(there.tail)):
            value = price
            if wants_more:
                value += max(self.data.slack_price, robot.duration_price) * burden(
                    robot, head, stop
                )
            else:
                self._bound = price
            if value < self._best_value:
                self._best_value, self._best_price, self._best_charge = value, price, arrived.charge
        elif stage < self._last and serve(robot, head, stop.release, stop.deadline, stop.service):
            self._next.add(robot, cython.address(arrived))

    def _rewrite(self, tour: Any, first: int, last: int) -> None:
        for index in range(last - 1, first, -1):
            if tour.stops[index].kind == CHARGE:
                erase(tour, self._robot, index)
        number = self._best_charge
        while number >= 0:
            charge = self._charges + number
            place = self.data.charger_place[charge.charger]
            index = first + charge.stage + 1
            add_charge(tour, self._robot, index, charge.charger, place, charge.start)
            number = charge.previous
