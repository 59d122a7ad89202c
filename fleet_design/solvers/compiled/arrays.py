# cython: infer_types=True
"""A problem laid out for compiled code. It is only read, so threads share one."""

from typing import Any

import cython
import numpy as np

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.problem import COST_SLACK, TIME_SLACK
from fleet_design.solvers.trips import TripProblem

# Stands for an unlimited battery. It is finite so that a missing edge can take longer still.
_ENDLESS = 1e30


class Arrays(Arena):
    """Limits include half of the slack that the problem allows, so compare with them exactly."""

    def __init__(self, problem: TripProblem) -> None:
        self.task_count = problem.task_count
        self.vehicle_count = len(problem.vehicles)
        self.most_robots = _most_robots(problem)
        self.budget = problem.budget + COST_SLACK / 2

        columns = problem.reward, problem.release, problem.deadline + TIME_SLACK / 2
        table = np.column_stack([*columns, problem.service_time])
        self.tasks = cython.cast("TaskData*", self.borrow(table, float))

        size = self.vehicle_count * cython.sizeof(self.vehicles[0])
        self.vehicles: Any = cython.cast("VehicleData*", self.allocate(size))
        in_time = problem.release <= problem.deadline + TIME_SLACK / 2
        for index in range(self.vehicle_count):
            vehicle = problem.vehicles[index]
            data = cython.address(self.vehicles[index])
            flat, data.stride = _row_by_row(vehicle.lengths)
            data.lengths = cython.cast("double*", self.borrow(flat, float))
            data.outbound = cython.cast("double*", self.borrow(vehicle.outbound, float))
            data.inbound = cython.cast("double*", self.borrow(vehicle.inbound, float))
            data.capable = cython.cast(cython.p_uchar, self.borrow(vehicle.capable & in_time, bool))
            data.pace = vehicle.pace
            data.stop_time = vehicle.stop_time
            data.battery = min(vehicle.battery + TIME_SLACK / 2, _ENDLESS)
            data.cost = vehicle.cost
            data.operating_cost = vehicle.operating_cost
            data.max_count = min(vehicle.max_count, problem.task_count)
            data.owned = min(vehicle.owned, problem.task_count)


def _row_by_row(matrix: Any) -> tuple[Any, int]:
    """The memory under a matrix, and its row stride. A corner of a larger one is not copied."""
    if matrix.dtype != float or len(matrix) < 2 or matrix.strides[1] != matrix.itemsize:
        return np.ravel(matrix), len(matrix)
    stride = matrix.strides[0] // matrix.itemsize
    size = (len(matrix) - 1) * stride + len(matrix)
    return np.lib.stride_tricks.as_strided(matrix, (size,), (matrix.itemsize,)), stride


def _most_robots(problem: TripProblem) -> int:
    return min(problem.task_count, sum([vehicle.max_count for vehicle in problem.vehicles]))
