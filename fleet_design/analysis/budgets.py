"""Which budgets a sweep visits."""

import math
from collections.abc import Iterable
from itertools import islice
from numbers import Real

from fleet_design.model import InputError
from fleet_design.model.limits import MAX_AMOUNT
from fleet_design.planning import Instance, cost_step

MAX_BUDGETS = 1000
_MOST_STEPS = 12


def rising_numbers(name: str, numbers: Iterable[float]) -> list[float]:
    """The budgets, or the demands, in rising order and each once."""
    if isinstance(numbers, str) or not isinstance(numbers, Iterable):
        raise InputError.at(name, f"must be a list of numbers, not {numbers!r}")
    listed = list(islice(numbers, MAX_BUDGETS + 1))
    if len(listed) > MAX_BUDGETS:
        raise InputError.at(name, f"there are more than {MAX_BUDGETS}")
    for number in listed:
        if not (isinstance(number, Real) and 0 <= float(number) <= MAX_AMOUNT):
            raise InputError.at(name, f"{number!r} is not a number from 0 to {MAX_AMOUNT:g}")
    return sorted(set(map(float, listed)))


def default_budgets(instance: Instance, full_cost: float) -> list[float]:
    """Round steps from the first robot to `full_cost`, which buys all that money can buy."""
    if full_cost <= 0:
        return [0.0]
    mission, step = instance.mission, _round_step(full_cost / _MOST_STEPS)
    if (grid := cost_step(instance.problem)) > step:
        step = grid
    entry = min(each.purchase_cost(1) for each in mission.robot_types if each.max_count != 0)
    steps = range(math.ceil(entry / step - 1e-9), math.ceil(full_cost / step - 1e-9) + 1)
    budgets = {min(float(f"{number * step:.15g}"), MAX_AMOUNT) for number in steps}
    if mission.budget < max(budgets):
        budgets.add(float(mission.budget))
    return sorted(budgets)


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * digits for digits in (1, 2, 2.5, 5, 10, 20) if decade * digits >= least)
