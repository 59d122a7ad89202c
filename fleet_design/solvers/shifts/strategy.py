"""How one thread divides its allowance among the ranks: reward, finish, cost and tour time."""

import math

from fleet_design.solvers.problem import Floats, Tour
from fleet_design.solvers.shifts.earning import earn
from fleet_design.solvers.shifts.engine import Engine
from fleet_design.solvers.shifts.fleet_size import minimise_fleet, minimise_slots
from fleet_design.solvers.shifts.makespan import minimise_makespan
from fleet_design.solvers.shifts.opening import begin, settle_in, within_reach
from fleet_design.solvers.shifts.polish import polish
from fleet_design.solvers.shifts.seeking import serves_all

# Each stage may use this share of what is left of a cycle, and hands on what it does not need.
EARNING = 0.75  # reward ranks first
MAKESPAN = 0.7  # and then the finish, where it counts
ROBOTS = 0.5  # a robot outweighs any distance, but the last one saved is a matter of luck
ROBOTS_ALONE = 0.65  # where driving is free, all that comes after is slots and a tie-break
# Of the robots' share, for a first try and again for a polish: short tours leave room for the work
# of one more robot, where the first try has tangled them.
FIRST_TRY = 0.25
SLOTS = 0.7  # they cost money, and what follows only shortens the tours
# A robot that costs less than this many tasks' travel can be bought and sold by annealing.
LIGHT_ROBOT = 300
LIGHT_SHARE = 0.1  # for such robots, instead of ROBOTS
# The steps of the first cycle, and more for each pair of tasks. From about 70 tasks, that is all
# that ten seconds allow; below, fresh starts find more than a longer cooling does.
FIRST_CYCLE, CYCLE_GROWTH = (200, 100), 1.2
TINY = 10  # tasks: up to here, a search that has long found nothing has found the best
PATIENCE = 2000  # steps for each pair of tasks: many cycles, each from a fresh start


def run(engine: Engine, initial: tuple[Tour, ...]) -> None:
    """A small problem gets cycles of growing length from fresh starts, and a large one just one."""
    problem = engine.problem
    begin(engine, initial)
    is_wanted = within_reach(engine)
    engine.keep_in_touch(0.0)
    if not problem.reward.any():
        return
    weights = problem.reward / problem.reward[problem.reward > 0].mean()
    settle_in(engine, weights)
    steps, cycle = float(FIRST_CYCLE[0] + FIRST_CYCLE[1] * problem.task_count**2), 0
    changes, changed_at = engine.best.changes, 0
    while engine.spent < 1:
        share = steps / engine.expected_iterations
        end = engine.spent + share if engine.spent + 2 * share < 1 else 1.0
        if cycle:
            begin(engine)
            # A task that is out of reach alone may be within it by way of another.
            settle_in(engine, weights)
        for index, _, _ in engine.best.sizes():
            is_wanted[engine.best.tasks(index)] = True
        _cycle(engine, weights * is_wanted, end, cycle)
        steps, cycle = CYCLE_GROWTH * steps, cycle + 1
        if engine.best.changes != changes:
            changes, changed_at = engine.best.changes, engine.iterations
        stale = engine.iterations - changed_at
        if problem.task_count <= TINY and stale > PATIENCE * problem.task_count**2:
            return


def _cycle(engine: Engine, wanted: Floats, end: float, cycle: int) -> None:
    problem = engine.problem

    def until(share: float) -> float:
        return engine.spent + share * (end - engine.spent)

    if not serves_all(engine, wanted, engine.best.score.reward):
        earn(engine, wanted, until(EARNING))
    if problem.prefers_early:
        minimise_makespan(engine, wanted, until(MAKESPAN))
    is_light = engine.scales.money * engine.catalogue.dearest < LIGHT_ROBOT * engine.unit
    is_driving_free = not any(v.operating_cost or v.distance_cost for v in problem.vehicles)
    share = ROBOTS_ALONE if is_driving_free else LIGHT_SHARE if is_light else ROBOTS
    # The least fleet is easier to reach with slots to spare. Later cycles also try without.
    are_slots_priced = problem.budget < math.inf or cycle % 2 == 1
    last = until(share)
    tours, is_least = minimise_fleet(
        engine, engine.best.copy(), wanted, until(FIRST_TRY * share), are_slots_priced
    )
    if not is_least:
        if not engine.is_sliced:
            polish(engine, wanted, until(FIRST_TRY * share), is_light)
            tours = engine.best.copy()
        tours, _ = minimise_fleet(engine, tours, wanted, last, are_slots_priced)
    if problem.charger_cost.any():
        minimise_slots(engine, tours, wanted, until(SLOTS if is_driving_free else SLOTS / 2))
    # A small mission has the cycles to try both: buying and selling, and keeping its fleet.
    is_tiny = problem.task_count <= 2 * TINY
    polish(engine, wanted, end, is_light != (is_tiny and cycle % 2 == 1))
