"""Check lns against brute force on tiny missions that mix every rule of a shift, and against the
plan checker on larger ones. The exit status is 1 if it falls short of either.
"""

import argparse
import sys
from collections import Counter

from benchmarks.shifts.brute_force import brute_force, compare
from benchmarks.shifts.missions import crowded_mission, mixed_mission
from benchmarks.tables import markdown_table
from fleet_design.planning import assemble, prepare
from fleet_design.solvers import Search, solve

LARGER_TASKS = 10, 25, 60, 200


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.shifts.exactness", description=__doc__
    )
    parser.add_argument("--seeds", type=int, default=200, help="default: %(default)s")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--iterations", type=int, default=30_000, help="default: %(default)s")
    args = parser.parse_args()

    counts: Counter[str] = Counter()
    for seed in range(args.first_seed, args.first_seed + args.seeds):
        draw = crowded_mission if seed % 5 == 4 else mixed_mission
        problem = prepare(draw(seed)).problem
        optimum = brute_force(problem)
        found = solve(problem, Search(iterations=args.iterations, seed=seed)).tours
        scores = problem.score(found), problem.score(optimum)
        is_level = problem.is_feasible(found) and compare(*scores) == 0
        counts["Equal to brute force in every rank"] += is_level
        if not is_level:
            print(f"{seed=}: found {scores[0]}, against {scores[1]}", file=sys.stderr)
        kinds = {stop.kind for tour in optimum for stop in tour.stops} - {"task"}
        counts.update(f"Optima with a {kind}" for kind in kinds)

        larger = prepare(draw(seed, LARGER_TASKS[seed % len(LARGER_TASKS)]))
        assemble(
            larger, solve(larger.problem, Search(iterations=1000, seed=seed)), with_bound=False
        )
        counts["Larger plans that pass the checker"] += 1
    print(markdown_table(["", f"Of {args.seeds}"], sorted(counts.items())))
    return int(counts["Equal to brute force in every rank"] < args.seeds)


if __name__ == "__main__":
    sys.exit(main())
