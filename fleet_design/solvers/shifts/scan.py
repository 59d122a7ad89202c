# cython: infer_types=True
"""Finds where a task adds least to the price of a tour, from the summaries beside each gap."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.battery import dock, joins, serve, spend
from cython.cimports.fleet_design.solvers.shifts.choices import AFTER, BEFORE, NO_RELOAD
from cython.cimports.fleet_design.solvers.shifts.load import aboard_after, most_aboard_until
from cython.cimports.fleet_design.solvers.shifts.stops import (
    CHARGE,
    NEVER,
    SLACK,
    leg_from,
    leg_into,
    price_of,
)

from fleet_design.solvers.shifts.step import Operator, Step

BLINK = 0.01  # of the openings are overlooked, as Christiaens and Vanden Berghe advise
WILD_BLINK = 0.35  # so that the third or fourth best is often taken
SHORTLIST = 4  # openings that need other charges, and are tried: each costs a labelling


class Scan(Operator):
    """`best` keeps every rule. Those on the `shortlist` are cheaper, but outlast the battery."""

    def __init__(self, step: Step) -> None:
        super().__init__(step)
        size = (SHORTLIST + 1) * cython.sizeof(self.shortlist[0])
        self.shortlist: Any = cython.cast("Opening*", self.allocate(size))
        self.blinks = True

    def begin(self, task: int, bound: float) -> None:
        self._task, self._job = task, self.data.jobs + task
        self.best.tour, self.best.price, self.shortlisted = cython.NULL, bound, 0

    def look_at(self, tour: Any, base: float) -> None:
        """`base` is added to the price of each of the tour's openings."""
        robot, job = self.data.robots + tour.vehicle, self._job
        if not robot.capable[self._task]:
            return
        base += robot.duration_price * job.drop.service
        if job.pickup.place >= 0:
            self._for_transport(tour, robot, base + robot.duration_price * job.pickup.service)
        elif (
            not robot.has_capacity
            or robot.can_reload
            or most_aboard_until(tour.stops) + job.load <= robot.capacity
        ):
            self._for_drop(tour, robot, base)

    def _for_drop(self, tour: Any, robot: Any, base: float) -> None:
        drop, room = self._job.drop, robot.capacity - self._job.load
        deadline, done = drop.deadline + SLACK, drop.release + drop.service - SLACK
        for index in range(tour.size - 1):
            stop = tour.stops + index
            if stop.head.time > deadline:
                break
            latest = stop[1].tail.latest
            if latest < done:
                continue
            there = leg_into(robot, stop.place, drop.place)
            onward = leg_from(robot, drop.place, stop[1].place)
            price = base + price_of(robot, there) + price_of(robot, onward)
            price -= price_of(robot, stop.leg)
            if price < self.best.price:
                start = max(stop.head.time + there.seconds, drop.release)
                if start > deadline or start + drop.service + onward.seconds > latest + SLACK:
                    continue
                if not robot.has_capacity or most_aboard_until(stop) <= room:
                    self._consider(tour, -1, index, NO_RELOAD, price)
                elif robot.can_reload:
                    self._with_reload(tour, robot, index, base)

    def _with_reload(self, tour: Any, robot: Any, index: int, base: float) -> None:
        """The task may begin a new trip that takes over the rest of this one, or end this one."""
        stop, drop, room = tour.stops + index, self._job.drop, robot.capacity - self._job.load
        base += robot.second_price * robot.reload_time - price_of(robot, stop.leg)
        deadline, latest = drop.deadline + SLACK, stop[1].tail.latest + SLACK
        if aboard_after(stop) <= room:
            one = leg_into(robot, stop.place, robot.depot)
            two = leg_from(robot, robot.depot, drop.place)
            three = leg_from(robot, drop.place, stop[1].place)
            price = base + price_of(robot, one) + price_of(robot, two) + price_of(robot, three)
            start = max(
                stop.head.time + one.seconds + robot.reload_time + two.seconds, drop.release
            )
            if start <= deadline and start + drop.service + three.seconds <= latest:
                self._consider(tour, -1, index, BEFORE, price)
        if stop.peak <= room:
            one = leg_into(robot, stop.place, drop.place)
            two = leg_into(robot, drop.place, robot.depot)
            three = leg_from(robot, robot.depot, stop[1].place)
            price = base + price_of(robot, one) + price_of(robot, two) + price_of(robot, three)
            end = max(stop.head.time + one.seconds, drop.release) + drop.service
            if end + two.seconds + robot.reload_time + three.seconds <= latest:
                self._consider(tour, -1, index, AFTER, price)

    def _for_transport(self, tour: Any, robot: Any, base: float) -> None:
        pickup, drop = self._job.pickup, self._job.drop
        room, stops = robot.capacity - self._job.load, tour.stops
        deadline = drop.deadline + SLACK
        loaded, done = pickup.release + pickup.service - SLACK, drop.release + drop.service - SLACK
        for first in range(tour.size - 1):
            stop = stops + first
            if stop.head.time > min(pickup.deadline + SLACK, deadline):
                break
            if stop[1].tail.latest < loaded or (robot.has_capacity and aboard_after(stop) > room):
                continue
            leg = leg_into(robot, stop.place, pickup.place)
            clock = max(stop.head.time + leg.seconds, pickup.release)
            if clock > pickup.deadline + SLACK:
                continue
            clock += pickup.service
            # The price so far lacks the leg that leaves `place`, where the robot is at `clock`.
            price, place = base + price_of(robot, leg) - price_of(robot, stop.leg), pickup.place
            leg = leg_from(robot, place, stop[1].place)
            if not price + price_of(robot, leg) < self.best.price:
                continue
            for second in range(first, tour.size - 1):
                stop = stops + second + 1
                if stop.tail.latest >= done:
                    there = leg_into(robot, place, drop.place)
                    onward = leg_from(robot, drop.place, stop.place)
                    total = price + price_of(robot, there) + price_of(robot, onward)
                    if total < self.best.price:
                        start = max(clock + there.seconds, drop.release)
                        end = start + drop.service + onward.seconds
                        if start <= deadline and end <= stop.tail.latest + SLACK:
                            self._consider(tour, first, second, NO_RELOAD, total)
                clock += leg.seconds
                if second + 2 == tour.size or clock > min(stop.tail.latest + SLACK, deadline):
                    break
                if robot.has_capacity and aboard_after(stop) > room:
                    break
                price += price_of(robot, leg) - price_of(robot, stop.leg)
                clock, place, leg = max(clock, stop.release) + stop.service, stop.place, stop.leg

    def _consider(self, tour: Any, pickup: int, drop: int, reload: int, price: float) -> None:
        if not price < self.best.price:
            return
        if self.blinks and self.rng.uniform() < (WILD_BLINK if self.step.is_wild else BLINK):
            return
        opening = cython.declare("Opening")
        opening.tour, opening.pickup, opening.drop = tour, pickup, drop
        opening.reload, opening.price = reload, price
        robot = self.data.robots + tour.vehicle
        if not robot.has_battery or self._lasts(cython.address(opening), robot):
            self.best: Any = opening
        elif robot.can_charge:
            index = self.shortlisted
            while index and self.shortlist[index - 1].price > price:
                self.shortlist[index] = self.shortlist[index - 1]
                index -= 1
            self.shortlist[index] = opening
            self.shortlisted = min(self.shortlisted + 1, SHORTLIST)

    def _lasts(self, opening: Any, robot: Any) -> bool:
        """Whether the battery does, with the chargers that the tour has. All stops are on time."""
        stops, job = opening.tour.stops, self._job
        first = opening.drop if opening.pickup < 0 else opening.pickup
        ahead, place = stops[first].head, stops[first].place
        head = cython.address(ahead)
        if opening.pickup >= 0:
            if not _serve_at(robot, head, place, cython.address(job.pickup)):
                return False
            place = job.pickup.place
            for index in range(first + 1, opening.drop + 1):
                stop = stops + index
                seconds = leg_from(robot, place, stop.place).seconds
                spend(head, seconds, seconds)
                if stop.kind == CHARGE:
                    if not dock(robot, head, stop.release, stop.deadline):
                        return False
                elif not serve(robot, head, stop.release, stop.deadline, stop.service):
                    return False
                place = stop.place
        reload = cython.declare("Window")
        reload.place, reload.service = robot.depot, robot.reload_time
        reload.release, reload.deadline = -NEVER, NEVER
        if opening.reload == BEFORE:
            _serve_at(robot, head, place, cython.address(reload))
            place = robot.depot
        if not _serve_at(robot, head, place, cython.address(job.drop)):
            return False
        place = job.drop.place
        if opening.reload == AFTER:
            _serve_at(robot, head, place, cython.address(reload))
            place = robot.depot
        stop = stops + opening.drop + 1
        seconds = leg_from(robot, place, stop.place).seconds
        spend(head, seconds, seconds)
        return joins(robot, head, cython.address(stop.tail))


def _serve_at(robot: Any, head: Any, origin: int, window: Any) -> bool:
    seconds = leg_from(robot, origin, window.place).seconds
    spend(head, seconds, seconds)
    return serve(robot, head, window.release, window.deadline, window.service)
