# cython: infer_types=True
"""A shift problem laid out for compiled code, with the prices and limits that one thread sets."""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.fleet_design.solvers.shifts.stops import NEVER

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.problem import LEAST_HOLD, LOAD_SLACK, Problem, VehicleType


class Data(Arena):
    """All robots are home by `horizon`. `slack_price` is that of a second of charging put off."""

    def __init__(self, problem: Problem, is_symmetric: Sequence[bool]) -> None:
        self.task_count, self.type_count = problem.task_count, len(problem.vehicles)
        self.charger_count = len(problem.charger_place)
        self.most_robots = min(self.task_count, sum([v.max_count for v in problem.vehicles]))
        self.prefers_early = problem.prefers_early
        self.horizon, self.slack_price = min(problem.shift, NEVER), 0.0
        self.charger_place = cython.cast("int*", self.borrow(problem.charger_place, np.intc))
        self.jobs: Any = cython.cast("Job*", self.borrow(_jobs(problem), np.uint8))
        size = self.type_count * cython.sizeof(self.robots[0])
        self.robots: Any = cython.cast("Robot*", self.allocate(size))
        for index, vehicle in enumerate(problem.vehicles):
            self._describe_travel(index, vehicle, problem, is_symmetric[index])
            self._describe_rules(index, vehicle, problem)

    @property
    def never(self) -> float:
        """The horizon of a mission without a shift."""
        return NEVER

    def allow(self, counts: Sequence[int]) -> None:
        """Set the most robots of each type."""
        for index in range(self.type_count):
            self.robots[index].allowed = min(counts[index], self.task_count)

    def set_prices(self, vehicle: int, metre: float, travel: float, duration: float) -> None:
        """Of a metre, of a second of travel, and of any second between leaving and return."""
        robot = self.robots + cython.cast(cython.int, vehicle)
        robot.metre_price, robot.duration_price = metre, duration
        robot.second_price = travel + duration

    def _describe_travel(
        self, index: int, vehicle: VehicleType, problem: Problem, is_symmetric: bool
    ) -> None:
        robot = self.robots + cython.cast(cython.int, index)
        robot.lengths = cython.cast("double*", self.borrow(vehicle.lengths, float))
        robot.metres = cython.cast("double*", self.borrow(vehicle.metres, float))
        robot.is_pad = cython.cast(cython.p_uchar, self.borrow(problem.is_pad, bool))
        robot.places = len(vehicle.lengths)
        robot.row = 1 if is_symmetric else robot.places
        robot.column = robot.places if is_symmetric else 1
        robot.pace, robot.stop_time = vehicle.pace, vehicle.stop_time
        robot.climb_time = vehicle.climb_time
        robot.start, robot.end, robot.depot = vehicle.start, vehicle.end, vehicle.depot
        robot.ready = vehicle.ready
        robot.last_departure = NEVER if vehicle.may_leave_later else vehicle.ready
        robot.cost, robot.owned = vehicle.cost, min(vehicle.owned, self.task_count)
        robot.operating_cost, robot.distance_cost = vehicle.operating_cost, vehicle.distance_cost

    def _describe_rules(self, index: int, vehicle: VehicleType, problem: Problem) -> None:
        robot = self.robots + cython.cast(cython.int, index)
        capable = vehicle.capable & (problem.load <= vehicle.capacity + LOAD_SLACK)
        robot.capable = cython.cast(cython.p_uchar, self.borrow(capable, bool))
        robot.capacity = vehicle.capacity + LOAD_SLACK / 2
        robot.has_capacity = bool(problem.load.sum() > vehicle.capacity)
        robot.can_reload = robot.has_capacity and vehicle.reload_time is not None
        robot.reload_time = vehicle.reload_time or 0.0

        longest = (problem.shift - vehicle.ready) * max(1.0, vehicle.idle_drain)
        robot.has_battery = bool(vehicle.battery - vehicle.used < longest)
        robot.can_charge = robot.has_battery and bool(vehicle.chargers.any())
        robot.chargers = cython.cast(cython.p_uchar, self.borrow(vehicle.chargers, bool))
        robot.battery, robot.used = min(vehicle.battery, NEVER), vehicle.used
        robot.idle_drain, robot.dock_time = vehicle.idle_drain, vehicle.dock_time
        robot.least_hold = max(vehicle.dock_time, LEAST_HOLD)
        robot.charge_pace = vehicle.charge_pace if robot.can_charge else 0.0
        robot.charge_rate = 1 / robot.charge_pace if robot.charge_pace else 0.0


def _jobs(problem: Problem) -> Any:
    """The bytes of an array of `Job`."""
    times = [(name, float) for name in ("release", "deadline", "service")]
    visit = np.dtype([("place", np.intc), *times], align=True)
    job = np.dtype([("pickup", visit), ("drop", visit), ("load", float), ("reward", float)], True)
    jobs = np.zeros(problem.task_count, job)
    jobs["load"], jobs["reward"] = problem.load, problem.reward
    for name, windows in ("pickup", problem.pickups), ("drop", problem.drops):
        jobs[name]["place"], jobs[name]["service"] = windows.place, windows.service_time
        jobs[name]["release"] = windows.release
        jobs[name]["deadline"] = np.minimum(windows.deadline, NEVER)
    return jobs.view(np.uint8)
