"""The work of a shift against what its robots can do, as rows of the fleet's program.

Time windows play no part. Where a robot carries one load at a time, its empty travel is at least
that of a transportation problem from drops to pickups (Maxwell and Muckstadt 1982).
"""

import math
from collections.abc import Sequence

import numpy as np

from fleet_design.solvers.bound.fleet_program import FleetProgram
from fleet_design.solvers.bound.program import Term, Variables
from fleet_design.solvers.bound.relaxation import Loosened
from fleet_design.solvers.problem import NOWHERE, Floats, Indices, Problem

# HiGHS takes about a second for this many variables.
_MOST_SHARES = 30_000  # kinds of task times types
_MOST_EMPTY_MOVES = 25_000


class ShiftWork:
    """Tasks that differ only in their times form a group, which the types share between them."""

    def __init__(self, problem: Problem, vehicles: Sequence[Loosened]) -> None:
        self._problem, self._vehicles = problem, vehicles
        ends = problem.pickups, problem.drops
        traits = [problem.reward, problem.load, *(vehicle.can_serve for vehicle in vehicles)]
        traits += [column for end in ends for column in (end.place, end.service_time)]
        _, self._tasks, self._sizes = np.unique(
            np.column_stack(traits), axis=0, return_index=True, return_counts=True
        )
        places = np.concatenate([end.place for end in ends])
        self._visits = np.bincount(places[places != NOWHERE], minlength=len(problem.is_pad))

    @property
    def group_count(self) -> int:
        return len(self._tasks)

    def add_to(self, program: FleetProgram) -> None:
        problem = self._problem
        if self.group_count * len(self._vehicles) > _MOST_SHARES:
            return
        sharing, rewards, charging = [], [], []
        for robots, vehicle in zip(program.robots, self._vehicles, strict=True):
            (groups,) = np.nonzero(vehicle.can_serve[self._tasks])
            tasks, served = self._tasks[groups], program.variables(self._sizes[groups])
            program.at_most(0, (1, served), (-self._sizes[groups].sum(), robots))
            sharing.append((groups, (1, served)))
            rewards.append((-problem.reward[tasks] / program.total, served))
            charging.append(self._add_time(program, vehicle, int(robots), tasks, served))
        program.rows([(0.0, size) for size in self._sizes], *sharing)
        program.at_most(0, (1, program.share), *rewards)
        slots = program.variables(problem.charger_slots, whole=True)
        program.costs.append((problem.charger_cost, slots))
        if 0 < problem.shift < math.inf:
            program.at_most(0, *charging, (-problem.shift, slots))

    def _add_time(
        self, program: FleetProgram, loose: Loosened, robots: int, tasks: Indices, served: Variables
    ) -> Term:
        """One type's seconds and energy. The result is its seconds at chargers."""
        problem, vehicle = self._problem, loose.vehicle
        is_transport = problem.pickups.place[tasks] != NOWHERE
        handling = problem.drops.service_time[tasks] + problem.pickups.service_time[tasks]
        length, halts = self._add_driving(program, loose, robots, tasks, served)
        driving: list[Term] = [(vehicle.pace, length), (vehicle.stop_time, halts)]
        reloads = program.variables(0.0 if vehicle.reload_time is None else math.inf)
        if 0 < vehicle.capacity < math.inf:
            depot_loads = problem.load[tasks] * ~is_transport / vehicle.capacity
            program.at_most(0, (depot_loads, served), (-1, robots), (-1, reloads))

        is_limited = 0 < vehicle.battery < math.inf
        charged = program.variables(math.inf if is_limited and vehicle.chargers.any() else 0.0)
        docking = vehicle.dock_time / vehicle.battery if is_limited else 0.0
        charging: Term = (vehicle.charge_pace + docking, charged)
        reloading, idle = vehicle.reload_time or 0.0, vehicle.idle_drain
        if is_limited:
            program.at_most(
                0,
                *driving,
                (idle * handling, served),
                (idle * reloading, reloads),
                (-1, charged),
                (-vehicle.battery, robots),
            )
        busy = program.variables(math.inf)
        work = *driving, (handling, served), (reloading, reloads)
        program.at_most(0, *work, charging, (-1, busy))
        if problem.shift < math.inf:
            program.at_most(0, (1, busy), (-problem.shift, robots))
        # These replace the program's own operating costs, which a shift's certificates leave free.
        metre_cost = vehicle.distance_cost * loose.metres_per_length
        program.costs += [(vehicle.operating_cost, busy), (metre_cost, length)]
        return charging

    def _add_driving(
        self, program: FleetProgram, loose: Loosened, robots: int, tasks: Indices, served: Variables
    ) -> tuple[Variables, Variables]:
        """How far the type's robots must drive, and how often they must halt for a stop."""
        problem, vehicle = self._problem, loose.vehicle
        length, halts = program.variables(math.inf), program.variables(math.inf)
        pickups, drops = problem.pickups.place[tasks], problem.drops.place[tasks]
        # A place with one visit is entered from another place.
        way_in = np.append(np.where(self._visits == 1, loose.way_in, 0.0), 0.0)
        program.at_most(0, (way_in[pickups] + way_in[drops], served), (-1, length))
        entered = np.sign(way_in[pickups]) + np.sign(way_in[drops])
        program.at_most(0, (entered, served), (-1, halts))
        if (ways := loose.ways) is None or not len(tasks):
            return length, halts
        loaded = ways[np.where(pickups == NOWHERE, vehicle.depot, pickups), drops]
        if 0 < vehicle.capacity < math.inf:
            fill = problem.load[tasks] / vehicle.capacity
            back = np.minimum(ways[drops, vehicle.depot], ways[drops, vehicle.end])
            round_trip = np.where(pickups == NOWHERE, loaded + back, 0.0)
            program.at_most(0, (fill * loaded, served), (-1, length))
            program.at_most(0, (fill * round_trip, served), (-1, length))
            # A halt handles a full load at most. One at which nothing is dropped is one more.
            is_apart = ways[np.unique(np.append(drops, vehicle.start))].min(axis=0) > 0
            own_halt = (pickups != NOWHERE) & is_apart[pickups]
            program.at_most(0, (fill * (loaded > 0) * (1 + own_halt), served), (-1, halts))
        if loose.carries_one_load:
            ends = np.append(drops, vehicle.start), np.append(pickups, vehicle.end)
            empty, moves = _empty_travel(program, ways, *ends, np.append(served, robots))
            program.at_most(0, (loaded, served), *empty, (-1, length))
            program.at_most(0, (np.sign(loaded), served), *moves, (-1, halts))
        return length, halts


def _empty_travel(
    program: FleetProgram, ways: Floats, leaving: Indices, arriving: Indices, counts: Variables
) -> tuple[list[Term], list[Term]]:
    """Its length, and the halts that it ends in.

    Each of `counts` leaves one place empty, and arrives empty at one. The last is the robots.
    """
    origins, origin_rows = np.unique(leaving, return_inverse=True)
    targets, target_rows = np.unique(arriving, return_inverse=True)
    if len(origins) * len(targets) > _MOST_EMPTY_MOVES:
        return [], []
    lengths = ways[np.ix_(origins, targets)]
    lengths[origin_rows[-1], target_rows[-1]] = np.inf  # a robot that goes out serves something
    tails, heads = np.nonzero(np.isfinite(lengths))
    moves = program.variables(np.full(len(tails), np.inf))
    program.rows([(0.0, 0.0)] * len(origins), (tails, (1, moves)), (origin_rows, (-1, counts)))
    program.rows([(0.0, 0.0)] * len(targets), (heads, (1, moves)), (target_rows, (-1, counts)))
    halts = np.sign(lengths[tails, heads]) * (heads != target_rows[-1])
    return [(lengths[tails, heads], moves)], [(halts, moves)]
