"""What each robot of a plan is worth, and what one more would be."""

import math
from dataclasses import dataclass

from fleet_design.analysis.trials import Effort, open_runner
from fleet_design.model import Mission, Plan, RobotPlan, RobotType
from fleet_design.model.checker import require_suited
from fleet_design.planning import Score, default_seconds, prepare, tours_of
from fleet_design.planning.trial import Counts, Trial, fleet_of, most_running_cost, richest_first
from fleet_design.planning.usage import usage_of

_DEFAULT_SEARCHES = 4  # as long as this many runs of `design`, in all
_BASELINE_SHARE = 0.15


@dataclass(frozen=True)
class RobotAdvice:
    """How one robot spends its seconds, and what the plan owes to it."""

    name: str
    type: str
    reward: float  # of its own tasks
    reward_lost: float  # without it, once the other robots have taken over what they can
    battery_used: float  # at its lowest, from 0 to 1
    travel_time: float
    service_time: float
    waiting_time: float
    charging_time: float = 0.0


@dataclass(frozen=True)
class TypeAdvice:
    """What one more robot of a type would bring."""

    type: str
    reward_gained: float
    extra_cost: float  # its price, and the change in operating costs
    exceeds_max_count: bool


@dataclass(frozen=True)
class Advice:
    """Gains and losses count from `replanned_reward`: the best found for the plan's own fleet."""

    robots: tuple[RobotAdvice, ...]
    types: tuple[TypeAdvice, ...]
    replanned_reward: float


def advise(
    mission: Mission,
    plan: Plan,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Advice:
    """Plan again with each robot removed, and with one more of each type.

    The rest of the fleet stays as it is, idle owned robots included, and so does the money for
    running it. An added robot brings the money for running it flat out. The options
    are those of `design`; `time_limit` is for all the searches together.

    Raises:
        InputError: The mission or an option is invalid, or the plan does not suit the mission.
    """
    effort = Effort(time_limit, iterations, seed, threads)
    instance = prepare(mission, plan.time_margin)
    problem, types = instance.problem, mission.robot_types
    require_suited(mission, plan)
    tours = tours_of(instance, plan)
    deployed = fleet_of(problem, tours)
    fleet = tuple(map(max, deployed, (vehicle.owned for vehicle in problem.vehicles)))
    prices = (each.purchase_cost(n) for each, n in zip(types, fleet, strict=True))
    allowance = max(0.0, problem.budget - sum(prices))

    effort = effort.by_default(_DEFAULT_SEARCHES * default_seconds(problem))
    with open_runner([problem], effort) as runner:
        same = Trial(allowance, fleet, tours, is_paid_for=True)
        start = richest_first(problem, runner.run_within([same], _BASELINE_SHARE)[same])
        fewer = {
            kind: Trial(allowance, _changed(fleet, kind, -1), start, is_paid_for=True)
            for kind, count in enumerate(deployed)
            if count
        }
        more = [
            Trial(
                allowance + most_running_cost(problem, kind),
                _changed(fleet, kind, 1),
                start,
                is_paid_for=True,
            )
            for kind in range(len(types))
        ]
        found = runner.run_within([*fewer.values(), *more], 1 - _BASELINE_SHARE)

    # A trial may find better tours that the plan's own fleet can drive. That is no robot's merit.
    own = same.applied_to(problem)
    drivable = filter(own.is_feasible, [start, *found.values()])
    baseline = min(map(own.score, drivable), key=lambda score: score.rank)
    scores = {trial: trial.applied_to(problem).score(tours) for trial, tours in found.items()}
    losses = {
        mission.robot_types[kind].name: _excess(baseline, scores[trial])
        for kind, trial in fewer.items()
    }
    return Advice(
        robots=tuple(
            _robot_advice(mission, robot, losses[robot.type] if robot.stops else 0.0)
            for robot in plan.robots
        ),
        types=tuple(
            _type_advice(robot_type, count, scores[trial], baseline)
            for robot_type, count, trial in zip(mission.robot_types, fleet, more, strict=True)
        ),
        replanned_reward=baseline.reward,
    )


def _changed(fleet: Counts, kind: int, change: int) -> Counts:
    return (*fleet[:kind], fleet[kind] + change, *fleet[kind + 1 :])


def _excess(score: Score, other: Score) -> float:
    return max(0.0, round(score.reward - other.reward, 8))


def _robot_advice(mission: Mission, robot: RobotPlan, reward_lost: float) -> RobotAdvice:
    usage = usage_of(mission, robot)
    return RobotAdvice(
        name=robot.name,
        type=robot.type,
        reward=math.fsum(mission.task(task).reward for task in robot.tasks),
        reward_lost=reward_lost,
        battery_used=1 - usage.lowest_level,
        travel_time=usage.seconds["loaded"] + usage.seconds["empty"],
        service_time=usage.seconds["handling"],
        waiting_time=usage.seconds["waiting"],
        charging_time=usage.seconds["charging"],
    )


def _type_advice(robot_type: RobotType, count: int, score: Score, baseline: Score) -> TypeAdvice:
    gain = _excess(score, baseline)
    return TypeAdvice(
        type=robot_type.name,
        reward_gained=gain,
        extra_cost=robot_type.cost + (score.cost - baseline.cost if gain else 0.0),
        exceeds_max_count=robot_type.max_count is not None and count >= robot_type.max_count,
    )
