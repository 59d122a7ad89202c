"""Makes a better plan from tours that were never in one plan together.

It is set partitioning over the archive, as Subramanian, Penna, Uchoa and Ochi (2012) do it.
"""

import math

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog
from scipy.sparse import csc_array

from fleet_design.solvers.problem import Floats
from fleet_design.solvers.quiet import quiet_milp
from fleet_design.solvers.shifts.archive import Archive
from fleet_design.solvers.shifts.engine import Engine

MOST_TASKS = 250  # with more, the program takes longer than the annealing that it saves
LONGEST_TOUR = 20  # tasks, on average: longer tours from different plans hardly ever fit together
COLUMNS = 1000  # tours that the integer program chooses from: those of least reduced cost
NODES = 200  # of its search, which ends it even where the clock has no say
TIME_SHARE = 0.04  # of the allowance, for one call
MOST_SECONDS = 0.7  # HiGHS cannot be interrupted, so this is how long a cancel may have to wait


def is_worth_it(engine: Engine) -> bool:
    """Tours that share slots cannot be chosen one by one."""
    tasks, tours = engine.problem.task_count, len(engine.best.sizes())
    is_small = tasks <= min(MOST_TASKS, LONGEST_TOUR * tours)
    return is_small and not engine.is_sliced and not engine.slots.are_shared


def recombine(engine: Engine, archive: Archive, robots: list[int]) -> None:
    """The fleet must have the best plan. Offer the cheapest that serves the same tasks."""
    seconds = min(MOST_SECONDS, TIME_SHARE * engine.allowance.seconds, engine.allowance.left / 2)
    limits = {"time_limit": seconds} if math.isfinite(engine.allowance.seconds) else {}
    present = archive.collect()
    if seconds <= 0 or len(present) < len(engine.fleet.sizes()):
        return
    costs, covers, types = _columns(engine, archive)
    served = covers[:, present].sum(axis=1)
    bound = costs[present].sum()
    relaxed = linprog(costs, types, robots, covers, served, options={"presolve": False, **limits})
    if not relaxed.success or relaxed.fun > bound - 1e-6:
        return
    reduced = relaxed.lower.marginals
    chosen = np.argsort(reduced, kind="stable")[:COLUMNS]
    chosen = np.union1d(chosen[reduced[chosen] < bound - relaxed.fun], present)
    result = quiet_milp(
        costs[chosen],
        integrality=np.ones(len(chosen)),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(covers[:, chosen], served, served),
            LinearConstraint(types[:, chosen], 0, robots),
        ],
        options={"node_limit": NODES, "mip_rel_gap": 1e-6, "presolve": False, **limits},
    )
    if result.x is not None and result.fun < bound:
        archive.deploy(chosen[result.x > 0.5].tolist())
        engine.editor.review()
        engine.editor.offer()


def _columns(engine: Engine, archive: Archive) -> tuple[Floats, csc_array, csc_array]:
    """Each tour's objective, the tasks that it serves, and its type."""
    vehicles = np.array([vehicle for _, vehicle, _ in archive.sizes()], np.intc)
    tasks = [sorted(set(archive.tasks(index))) for index in range(len(vehicles))]
    rows = np.concatenate(tasks).astype(np.intc)
    starts = np.cumsum([0, *map(len, tasks)]).astype(np.intc)
    shape = engine.problem.task_count, len(tasks)
    covers = csc_array((np.ones(len(rows)), rows, starts), shape)
    entries = np.ones(len(tasks)), vehicles, np.arange(len(tasks) + 1, dtype=np.intc)
    types = csc_array(entries, (len(engine.problem.vehicles), len(tasks)))
    # Owned robots are priced as if bought. The record judges the result by its true cost.
    prices = np.array([vehicle.cost for vehicle in engine.problem.vehicles])
    return archive.objectives() + engine.fleet.purchase_weight * prices[vehicles], covers, types
