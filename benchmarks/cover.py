"""Check the bound and the cheapest fleet against what milp proves, on seeded small problems.

The problems have owned robots and operating costs. The exit status is 1 if any check fails.
"""

import argparse
import sys
from collections import Counter
from dataclasses import replace
from unittest.mock import patch

from benchmarks.small import small_routing_problem
from benchmarks.tables import markdown_table
from fleet_design.analysis.cover import cover_trials
from fleet_design.analysis.findings import Findings
from fleet_design.analysis.trials import Effort, open_runner
from fleet_design.model import Mission, RobotType, Task
from fleet_design.planning import Instance
from fleet_design.solvers import Problem, Search, milp
from fleet_design.solvers.bound import exact, reward_bound
from fleet_design.solvers.trips import via_trips

SHARES = 0.5, 0.8, 0.95, 1.0
UNDERCUT = 1e-4  # clear of HiGHS's own tolerances


def is_cheapest(
    problem: Problem,
    share: float,
    time_limit: float | None = 0.1,
    iterations: int | None = None,
) -> bool:
    """Whether milp proves that no cheaper fleet than ours serves the share, or that none does."""
    instance = _as_instance(problem)
    findings, needed = Findings(instance), share * problem.reward.sum()
    with open_runner([problem], Effort(time_limit, iterations, 0, 1)) as runner:
        for trials in cover_trials(instance.mission, findings, share):
            for trial, tours in runner.run(trials, 1.0):
                findings.add(trial.budget, tours)
    tours = findings.cheapest_with(needed)
    if tours is None:
        return _optimum(instance.with_budget(findings.ample_budget).problem) < needed - 1e-9
    cost = problem.score(tours).cost
    return instance.with_budget(cost).problem.is_feasible(tours) and (
        cost < UNDERCUT or _optimum(instance.with_budget(cost - UNDERCUT).problem) < needed - 1e-9
    )


def checks(problem: Problem, share: float) -> dict[str, bool]:
    optimum = _optimum(problem)
    with patch.object(exact, "MOST_TASKS", 0):
        relaxed = reward_bound(replace(problem))
    return {
        "The bound is not below the optimum": reward_bound(problem) >= optimum - 1e-9,
        "Nor is it when the relaxations alone give it": relaxed >= optimum - 1e-9,
        "`--cover` gives the cheapest fleet, or rightly none": is_cheapest(problem, share),
    }


def _optimum(problem: Problem) -> float:
    proof = via_trips(milp.prove, problem, Search())
    if not proof.optimal:
        raise RuntimeError("milp proved nothing")
    return problem.score(proof.tours).reward


def _as_instance(problem: Problem) -> Instance:
    """These travel times come from no site, so the mission carries only rewards and prices."""
    types = tuple(
        RobotType(
            f"type{index}",
            speed=1,
            **{
                key: getattr(vehicle, key)
                for key in ("cost", "battery", "max_count", "owned", "operating_cost")
            },
        )
        for index, vehicle in enumerate(problem.vehicles)
    )
    tasks = tuple(Task(f"t{n}", (0, 0), reward=reward) for n, reward in enumerate(problem.reward))
    mission = Mission(depot=(0, 0), budget=problem.budget, robot_types=types, tasks=tasks)
    return Instance(mission, (), problem, 0.0)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cover", description=__doc__)
    parser.add_argument("--seeds", type=int, default=200, help="default: %(default)s")
    seeds = parser.parse_args().seeds

    passed: Counter[str] = Counter()
    for seed in range(seeds):
        problem = small_routing_problem(seed, real_costs=True)
        for check, holds in checks(problem, SHARES[seed % len(SHARES)]).items():
            passed[check] += holds
            if not holds:
                print(f"Not so for {seed=}: {check}", file=sys.stderr)
    rows = [[check, f"{count} of {seeds}"] for check, count in passed.items()]
    print(markdown_table(["", "Missions"], rows))
    return int(any(count < seeds for count in passed.values()))


if __name__ == "__main__":
    sys.exit(main())
