"""The least running cost and tour time for the best plan's reward, by cooling once or more."""

import numpy as np

from fleet_design.solvers.problem import Floats
from fleet_design.solvers.shifts import partition
from fleet_design.solvers.shifts.archive import Archive
from fleet_design.solvers.shifts.engine import FORBIDDING, Cooling, Engine
from fleet_design.solvers.shifts.seeking import serves_all

HOT, COLD = 2.0, 0.03  # in legs: from where tours change shape freely to where nothing moves
HOT_TO_TRADE = 6.0  # instead, with an open fleet: a change of types is a higher hill than any leg
# For each task, in one cooling. With fewer it starts cooler. With more, several coolings find
# more than one slow one does, as each freezes into its own layout.
COOLING_STEPS = 2000
# The least fleet is so tight that good plans are reached only by way of ones that leave a task
# out. So a task's worth adapts until about half of the states serve all.
WORTH = 10.0  # legs, at first
COMPLETE_SHARE = 0.5
ADAPTATION = 1.1  # in a lap, at most: slow enough not to swing
URGENCY = 0.03  # in each step: without it, the one hardest task would stay out for good
# Tasks that come and go stir the tours like heat. A small plan freezes again between two such
# stirs, so it gains from them. A large one never does, so it is firm from the start.
LOOSE_SHARE, LOOSE_TASKS = 0.8, 100  # of a cooling, for up to this many tasks; far less for more
FIRM_WORTH = 10.0, 25.0  # in legs: the floor of the worth, as the firm part begins and ends
LOOSE_FADING, FIRM_FADING = 0.9, 0.99  # what is left of the urgency after a lap
LOST_LAPS = 40  # without a complete plan, after which the search goes back to its best
FOLLOW_FROM = 0.5  # of a cooling, a thread moves to another's better plan; until then they differ


def polish(engine: Engine, wanted: Floats, end: float, is_fleet_open: bool) -> None:
    """With `is_fleet_open`, robots are bought and sold as it pays; else the best plan's stay."""
    engine.set_prices(purchase=is_fleet_open, waiting=True, slots=True)
    engine.slots.set_limits(engine.problem.charger_slots)
    cooling = COOLING_STEPS * engine.problem.task_count
    has_time = engine.steps_until(end) > cooling / 4
    archive = Archive(engine.fleet) if has_time and partition.is_worth_it(engine) else None
    # The last few steps are kept for the plan that partitioning makes.
    last = end if archive is None else end - 1.5 * partition.TIME_SHARE * (end - engine.spent)
    hot = HOT_TO_TRADE if is_fleet_open else HOT
    while engine.spent < last:
        coolings = max(1, round(engine.steps_until(last) / cooling))
        _resume(engine, is_fleet_open)
        _cool(engine, wanted, engine.spent + (last - engine.spent) / coolings, hot, archive)
        if archive is not None and engine.spent < end:
            partition.recombine(engine, archive, _resume(engine, is_fleet_open))
        if coolings == 1:
            break
    _resume(engine, is_fleet_open)
    _cool(engine, wanted, end, COLD, None)


def _cool(engine: Engine, wanted: Floats, end: float, hot: float, archive: Archive | None) -> None:
    tasks, start = engine.problem.task_count, engine.spent
    leisure = min(1.0, engine.steps_until(end) / tasks / COOLING_STEPS) ** 0.5
    hot = max(hot * leisure, COLD)
    loose_share = LOOSE_SHARE * min(1.0, LOOSE_TASKS / tasks) ** 2
    is_for_all = serves_all(engine, wanted, engine.best.score.reward)
    bought = engine.fleet.purchase_weight * engine.best.score.cost
    most = FORBIDDING * (engine.fleet.running_energy + bought + engine.unit)
    is_soft = is_for_all and not engine.is_sliced
    worth = WORTH * (engine.unit + bought / tasks) if is_soft else most
    weights = np.sign(wanted) if is_for_all else wanted
    lost, urged = 0, np.zeros(tasks)
    while (spent := engine.spent) < end:
        progress = (spent - start) / (end - start)
        is_firm = progress > loose_share
        if is_firm:
            floor = np.interp(progress, (loose_share, 1), FIRM_WORTH)
            worth = max(worth, engine.unit * float(floor))
        engine.worth[:] = worth * weights + urged
        before, temperature = engine.iterations, hot * (COLD / hot) ** progress
        engine.anneal(Cooling(temperature, URGENCY * is_soft))
        urged = (FIRM_FADING if is_firm else LOOSE_FADING) * (engine.worth - worth * weights)
        if archive is not None:
            archive.collect()
        if is_soft:
            complete = engine.annealer.complete_steps / max(engine.iterations - before, 1)
            worth = min(worth * ADAPTATION ** (1 - complete / COMPLETE_SHARE), most)
            lost = 0 if complete else lost + 1
        if lost > LOST_LAPS or (engine.has_news and progress > FOLLOW_FROM):
            _resume(engine, engine.fleet.purchase_weight > 0)
            lost = 0
        engine.has_news = False


def _resume(engine: Engine, is_fleet_open: bool) -> list[int]:
    """Go on from the best plan. Returns the robots that may be used."""
    catalogue = engine.catalogue
    robots = list(catalogue.largest)
    if not is_fleet_open:
        robots = list(map(max, engine.counts(engine.best), catalogue.free))
        peaks = engine.editor.peaks_of(engine.best)
        is_priced = engine.problem.charger_cost > 0
        engine.slots.set_limits(np.where(is_priced, peaks, engine.problem.charger_slots))
    engine.data.allow(robots)
    engine.editor.restore(engine.best)
    engine.editor.offer()
    return robots
