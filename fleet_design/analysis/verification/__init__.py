"""A plan that has come through a clean simulated run, and what its traffic cost."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fleet_design.analysis.verification.allowances import (
    cautious,
    first_level,
    time_margin,
    within_parking,
)
from fleet_design.analysis.verification.repair import is_repairable, repaired, retimed
from fleet_design.analysis.verification.runs import flaws, home_late, late_count, tried
from fleet_design.model import Mission, Plan, Unserved
from fleet_design.planning import Instance, Solution, Tour, assemble, prepare, tours_of
from fleet_design.simulation.run import Run

Design = Callable[[Mission, float], Plan]  # of a mission, with a time margin

_HIGHEST_LEVEL = 10.0
_MOST_LOSS = 0.015  # of the reward: a first allowance that costs more is lessened
_REPAIRABLE = 0.04  # of the tasks: with more of them late, the allowance is raised
_REPAIRS = 10  # runs, after which tasks are only left out, ever more of them
_BISECTION_RUNS = 3  # in all, up to which a clean plan is tried with less allowance
_COSTLY_REPAIR = 0.01  # of the reward: if repair left out more, other tours are tried,
_RESTART_RUNS = 7  # up to this many runs in all or, on a shift, this many more
_SAVING = 0.01  # of the cost, that is worth a run


@dataclass(frozen=True)
class Verified:
    """`unverified` is the plan that ignores traffic. `runs` were simulated in all."""

    plan: Plan
    unverified: Plan
    runs: int

    @property
    def tasks_lost(self) -> int:
        return self.unverified.served - self.plan.served

    @property
    def extra_robots(self) -> int:
        return len(self.plan.robots) - len(self.unverified.robots)

    @property
    def extra_cost(self) -> float:
        return self.plan.cost - self.unverified.cost

    @property
    def summary(self) -> str:
        counts = (self.tasks_lost, "task"), (self.extra_robots, "more robot")
        costs = [f"{count} {noun}{'s' * (count > 1)}" for count, noun in counts if count > 0]
        costs += [f"{self.extra_cost:.6g} of the budget"] if self.extra_cost > 1e-6 else []
        listed = " and ".join(filter(None, [", ".join(costs[:-1]), *costs[-1:]])) or "nothing"
        return f"The plan ran clean in simulation. Traffic cost {listed}."


class VerificationStopped(Exception):  # noqa: N818
    """It was told to stop before any plan had run clean."""


def verified_design(
    mission: Mission,
    design: Design,
    *,
    on_round: Callable[[str], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Verified:
    """Plan with allowances, simulate, and repair or allow more until a run is clean.

    `design` is called a few times, with stricter missions. `on_round` is told of each run.

    Raises:
        VerificationStopped: `should_stop` returned true.
    """
    return _Verification(mission, design, on_round, should_stop).result()


class _Verification:
    def __init__(
        self,
        mission: Mission,
        design: Design,
        on_round: Callable[[str], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._design = design
        self._tell, self._should_stop = on_round or (lambda _: None), should_stop or (lambda: False)
        self._unverified = design(mission, 0.0)
        self._mission = within_parking(mission)
        self._plans = {0.0: self._unverified}
        self._runs = 0

    def result(self) -> Verified:
        level = first_level(self._unverified)
        while level > 1 and self._loses_reward(level):
            level -= 0.5
        plan, too_low, repairs = self._at(level), 0.0, 0

        def calls_for_more(late: int) -> bool:
            return not repairs and self._worthwhile_rise(level, late) is not None

        while flaws(self._mission, run := self._run(plan, calls_for_more)):
            missed = len(run.missed) if run.status.state == "finished" else late_count(run)
            if not repairs and (higher := self._worthwhile_rise(level, missed)):
                too_low, level, plan = level, higher, self._at(higher)
                continue
            repairs += 1
            plan = self._repaired(plan, run, repairs)
        plan = self._restarted(level, plan) if repairs else self._least_allowance(too_low, level)
        return Verified(plan, self._unverified, self._runs)

    def _repaired(self, plan: Plan, run: Run, repairs: int) -> Plan:
        instance = prepare(self._mission)  # tours that fit the run need not fit the margin as well
        tours = retimed(instance.problem, tours_of(instance, plan))
        changed = repaired(instance, tours, run) if repairs <= _REPAIRS else tours
        if changed == tours:
            changed = _trimmed(instance, tours, run, 2 ** max(0, repairs - _REPAIRS))
        return self._assembled(changed, plan.time_margin)

    def _restarted(self, level: float, first: Plan) -> Plan:
        """Which tasks traffic makes late is partly chance, so other tours may keep more."""
        was_costly = first.reward < (1 - _COSTLY_REPAIR) * self._at(level).reward
        if was_costly and not is_repairable(first):
            return self._whole(level, first)
        if not was_costly or level < 1 or self._runs >= _RESTART_RUNS:
            return first
        plan = self._at(level - 0.5)
        while plan.reward > first.reward and self._runs < _RESTART_RUNS:
            if not flaws(self._mission, run := self._run(plan, lambda _: False)):
                return plan
            plan = self._repaired(plan, run, 1)
        return first

    def _whole(self, level: float, first: Plan) -> Plan:
        """Tours with loads cannot be repaired. If only a few were lost, others may lose none."""
        most = self._runs + _RESTART_RUNS
        is_near = self._at(level).served - first.served <= max(2, _REPAIRABLE * first.served)
        while is_near and self._runs < most and (level := level - 0.25) > 0:
            plan = self._at(level)
            if plan.reward > first.reward and not flaws(
                self._mission, self._run(plan, lambda _: True)
            ):
                return plan
            most -= plan.reward <= first.reward
        return first

    def _least_allowance(self, too_low: float, enough: float) -> Plan:
        """The best plan that runs clean, by halving the range of levels."""
        best = self._at(enough)
        while self._runs < _BISECTION_RUNS and enough - too_low > 0.5:
            if not _is_better(self._unverified, best):
                break
            level = math.ceil(too_low + enough) / 2
            if not _is_better(plan := self._at(level), best):
                enough = level
            elif flaws(self._mission, self._run(plan, lambda _: True)):
                too_low = level
            else:
                best, enough = plan, level
        return best

    def _at(self, level: float) -> Plan:
        """The plan with that much allowance."""
        if level not in self._plans:
            self._check()
            found = self._design(cautious(self._mission, level), time_margin(level))
            instance = prepare(self._mission, found.time_margin)
            self._plans[level] = self._assembled(tours_of(instance, found), found.time_margin)
        return self._plans[level]

    def _loses_reward(self, level: float) -> bool:
        reward = self._at(level).reward / (1 - _MOST_LOSS)
        return reward < self._unverified.reward and reward < self._at(1.0).reward

    def _worthwhile_rise(self, level: float, missed: int) -> float | None:
        """A higher level, unless repair promises more."""
        plan = self._at(level)
        is_few = 0 < missed <= max(2, _REPAIRABLE * plan.served)
        if level >= _HIGHEST_LEVEL or (is_few and is_repairable(plan)):
            return None
        higher = min(_HIGHEST_LEVEL, level + max(1.0, round(level / 2)))
        if higher > level + 1 and self._loses_reward(higher):
            higher = level + 1  # a stride past the level that will do would give tasks away
        lost = missed / 2 if is_repairable(plan) else missed  # repair saves the others
        at_stake = max(1, lost) / max(1, plan.served)
        return higher if self._at(higher).reward >= (1 - at_stake) * plan.reward - 1e-9 else None

    def _run(self, plan: Plan, is_hopeless: Callable[[int], bool]) -> Run:
        run = tried(self._mission, plan, is_hopeless, self._check)
        self._runs += 1
        outcome = flaws(self._mission, run) or "clean"
        self._tell(f"run {self._runs}, {len(plan.robots)} robots, {plan.served} tasks: {outcome}")
        return run

    def _assembled(self, tours: Sequence[Tour], margin: float) -> Plan:
        """A plan of the true mission, with the margin if the tours leave it."""
        instance = prepare(self._mission, margin)
        tours = retimed(instance.problem, tours)
        if not instance.problem.is_feasible(tours):
            instance = prepare(self._mission)
            tours = list(filter(instance.problem.can_drive, retimed(instance.problem, tours)))
        plan, first = assemble(instance, Solution(tuple(tours)), with_bound=False), self._unverified
        reasons = {each.task: each for each in first.unserved}
        detail = "with it, the fleet would not keep its times in traffic"
        unserved = (
            reasons.get(each.task, Unserved(each.task, "traffic", detail)) for each in plan.unserved
        )
        plan = replace(plan, unserved=tuple(unserved))
        if first.time_margin:  # its bounds hold only for plans that leave that margin
            return plan
        plan = replace(plan, bound=first.bound)
        if plan.reward < first.reward - 1e-9:
            return plan
        return replace(plan, cost_bound=first.cost_bound, robots_bound=first.robots_bound)

    def _check(self) -> None:
        if self._should_stop():
            raise VerificationStopped("stopped before a plan had come through a clean run")


def _is_better(plan: Plan, other: Plan) -> bool:
    if abs(plan.reward - other.reward) > 1e-9:
        return plan.reward > other.reward
    return plan.cost < (1 - _SAVING) * other.cost


def _trimmed(instance: Instance, tours: Sequence[Tour], run: Run, count: int) -> list[Tour]:
    """Less the missed tasks, and the last few of each robot that came to harm. This ends any
    verification, if need be with no robots."""
    numbers = {task.id: number for number, task in enumerate(instance.mission.all_tasks)}
    harmed = {robot.name for robot in run.status.robots if robot.state == "failed"}
    harmed |= {*run.under_reserve, *home_late(instance.mission, run)}
    harmed |= {task.planned_robot for task in run.missed if count > 1}
    robots = [robot for robot in run.plan.robots if robot.name in harmed]
    left_out = {task.id for task in run.missed}
    if not robots and not left_out:  # something touched: fewer robots have more room
        robots = sorted(run.plan.robots, key=lambda robot: len(robot.tasks))[:count]
        count = run.plan.served
    left_out |= {task for robot in robots for task in robot.tasks[-count:]}
    return retimed(instance.problem, tours, {numbers[task] for task in left_out})
