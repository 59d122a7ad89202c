"""All the tours found for one mission under any budget, so that each budget gains from the rest."""

from dataclasses import replace

from fleet_design.model import Plan
from fleet_design.model.limits import MAX_AMOUNT
from fleet_design.planning import (
    COST_SLACK,
    Instance,
    Score,
    Solution,
    assemble,
    with_bounds,
    with_reward_bound,
)
from fleet_design.planning.trial import Tours, Trial, most_running_cost, richest_first


class Findings:
    """The best tours on a budget are the best of all that it can pay for: no curve can fall."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._instances: dict[float, Instance] = {}
        self._plans: dict[tuple[float, bool], tuple[Tours, Plan]] = {}
        self._scores: dict[Tours, Score] = {(): Score(0.0, 0.0, 0.0)}
        self.searched: list[float] = []  # the budget of every finished trial

    @property
    def ample_budget(self) -> float:
        """Enough to give each task a robot of its own."""
        problem = self.instance.problem
        dearest = max(
            robot_type.cost + most_running_cost(problem, kind)
            for kind, robot_type in enumerate(self.instance.mission.robot_types)
        )
        return min(problem.task_count * dearest, MAX_AMOUNT)

    def instance_at(self, budget: float) -> Instance:
        """The same object each time, since bounds are kept with it."""
        if budget not in self._instances:
            self._instances[budget] = self.instance.with_budget(budget)
        return self._instances[budget]

    def trial(self, budget: float, initial: Tours) -> Trial:
        problem = self.instance_at(budget).problem
        return Trial.of(problem, richest_first(problem, initial))

    def add(self, budget: float, tours: Tours) -> None:
        self.searched.append(budget)
        self._scores[tours] = self.instance.problem.score(tours)

    def score(self, tours: Tours) -> Score:
        return self._scores[tours]

    def best_within(self, budget: float) -> Tours:
        # Ties go by the tours themselves, so the order in which trials finish does not matter.
        return min(
            (score.rank, tours)
            for tours, score in self._scores.items()
            if score.cost <= budget + COST_SLACK
        )[1]

    def cheapest_with(self, reward: float) -> Tours | None:
        enough = [
            (round(score.cost, 8), score.rank, tours)
            for tours, score in self._scores.items()
            if score.reward >= reward * (1 - 1e-9)
        ]
        return min(enough)[2] if enough else None

    def plan_at(self, budget: float, *, is_final: bool = True) -> Plan:
        """The best plan found within the budget, checked. A final one has all its bounds."""
        tours, key = self.best_within(budget), (budget, is_final)
        if key not in self._plans or self._plans[key][0] != tours:
            instance = self.instance_at(budget)
            plan = assemble(instance, Solution(tours), with_bound=False)  # lets Ctrl-C through
            if is_final:
                # On an instance of its own, so that they do not depend on what was asked before.
                plan = with_bounds(plan, instance.with_budget(budget), tours)
            else:
                plan = with_reward_bound(plan, instance)
            self._plans[key] = tours, plan
        return self._plans[key][1]

    def plans_at(self, budgets: list[float], *, is_final: bool = True) -> list[Plan]:
        """For rising budgets. A bound holds for every lower budget too."""
        plans, lowest = [], float("inf")
        for plan in (self.plan_at(budget, is_final=is_final) for budget in reversed(budgets)):
            lowest = min(lowest, plan.bound or 0.0)
            plans.append(replace(plan, bound=max(lowest, plan.reward)))
        return plans[::-1]
