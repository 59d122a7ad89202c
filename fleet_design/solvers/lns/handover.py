"""With one type of robot and money for every task, the question is the least fleet.

The search for shifts is built for that, so it takes such a mission over.
"""

import math
from dataclasses import replace

from fleet_design.solvers import shifts
from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.problem import (
    Problem,
)
from fleet_design.solvers.search import Search, Solution
from fleet_design.solvers.trips import Trip, TripProblem

FEWEST_TASKS = 21  # below this, either search finds the best plan, and only `lns` can prove it
MOST_TASKS = 2000


def might_suit(problem: TripProblem) -> bool:
    """Among several types, the trials of `lns` choose better than the shift search does."""
    is_one_type = len(problem.vehicles) == 1 and problem.vehicles[0].pace > 0
    return is_one_type and FEWEST_TASKS <= problem.task_count <= MOST_TASKS


def least_fleet(
    problem: Problem, search: Search, allowance: Allowance, first: tuple[Trip, ...]
) -> Solution:
    """Improve on a first plan, within what is left of the allowance."""
    (vehicle,) = problem.vehicles
    # On one trip a battery is only a time to be home by, which is quicker to test.
    untiring = replace(vehicle, battery=math.inf)
    restated = replace(problem, vehicles=(untiring,), shift=vehicle.battery)
    initial = tuple(problem.timed(*trip) for trip in first)
    return shifts.solve(restated, replace(search, initial=initial), allowance)
