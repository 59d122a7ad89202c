"""Check lns against the optimum that milp proves, and milp against brute force.

Each seed gives a small problem twice: as it is, and with owned robots and operating costs.
The exit status is 1 if any of them disagree.
"""

import argparse
import math
import sys
from collections import Counter

from benchmarks.brute_force import brute_force
from benchmarks.small import small_problem
from benchmarks.tables import markdown_table
from fleet_design.solvers import Score, Search, lns, milp
from fleet_design.solvers.trips import Trip, TripProblem

MOST_BRUTE_FORCE_TASKS = 6


def is_as_good(problem: TripProblem, tours: tuple[Trip, ...], optimum: Score) -> bool:
    """Whether the tours are feasible, and equal the optimum in reward and in cost."""
    score = problem.score(tours)
    return (
        problem.is_feasible(tours)
        and math.isclose(score.reward, optimum.reward, abs_tol=1e-6)
        and math.isclose(score.cost, optimum.cost, abs_tol=1e-5)
    )


def checks(problem: TripProblem, seconds: float) -> dict[str, bool]:
    proof = milp.prove(problem, Search(time_limit=3600))
    optimum = problem.score(proof.tours)
    found = lns.solve(problem, Search(time_limit=seconds)).tours
    passed = {
        "`milp` proves the optimum": proof.optimal,
        "`lns` equals it": is_as_good(problem, found, optimum),
    }
    if problem.task_count <= MOST_BRUTE_FORCE_TASKS:
        passed["Brute force confirms it"] = is_as_good(problem, brute_force(problem), optimum)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.exactness", description=__doc__)
    parser.add_argument("--seeds", type=int, default=200, help="default: %(default)s")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--tasks", type=int, help="default: 5 to 10, by seed")
    parser.add_argument("--seconds", type=float, default=0.1, help="for lns (default: %(default)s)")
    args = parser.parse_args()

    made: Counter[tuple[str, bool]] = Counter()
    passed: Counter[tuple[str, bool]] = Counter()
    for seed in range(args.first_seed, args.first_seed + args.seeds):
        for real_costs in (False, True):
            problem = small_problem(seed, real_costs=real_costs, task_count=args.tasks)
            for check, holds in checks(problem, args.seconds).items():
                made[check, real_costs] += 1
                passed[check, real_costs] += holds
                if not holds:
                    print(f"Not so for {seed=}, {real_costs=}: {check}", file=sys.stderr)
    rows = [
        [check, *(f"{passed[check, real]} of {made[check, real]}" for real in (False, True))]
        for check in dict.fromkeys(check for check, _ in made)
    ]
    print(markdown_table(["", "Purchase costs", "With owned robots and operating costs"], rows))
    return int(passed != made)


if __name__ == "__main__":
    sys.exit(main())
