"""Several contenders cool side by side, and those that fall behind make way for the others.

One long run tends to freeze into whichever layout of tours it had while hot. A race tries many
layouts, and spends the cold end of the schedule on the best.
"""

from statistics import fmean

from fleet_design.solvers.lns.engine import Contender, Cooling, Engine

HOT = Cooling(temperature=1.3, time_weight=0.3)
COLD = Cooling(temperature=0.05, time_weight=0.06)
LAPS = 16
REBUILT = 3  # tours that a copy begins afresh, so that it differs from its original
STEPS = 100
STEPS_PER_TASK = 40  # of the race, for each contender that starts
MOST_CONTENDERS = 32
CLONED = 0.1  # after each lap, this share of the field is replaced by copies of the leaders


def race(engine: Engine, entrants: list[Contender], end: float, warmth: float) -> Contender:
    """Anneal the entrants, which come best first, until `end`. Returns the winner."""
    start = engine.spent
    steps = engine.steps_until(end)
    size = int(min(max(steps / engine.problem.task_count / STEPS_PER_TASK, 1), MOST_CONTENDERS))
    field = _field(engine, entrants, size)
    run_length = min(STEPS, max(10, steps / LAPS / size))
    for lap in range(LAPS):
        cooling = _cooling(engine, (lap + 0.5) / LAPS, warmth)
        for place, contender in enumerate(field, 1):
            turn_end = start + (end - start) * (lap + place / len(field)) / LAPS
            rewards = []
            while not engine.is_over(turn_end):
                rewards.append(engine.anneal(contender, run_length, cooling))
            if rewards:
                contender.score = fmean(rewards[len(rewards) // 3 :])
        field.sort(key=lambda contender: -contender.score)
        del field[round(size ** (1 - (lap + 1) / LAPS)) :]
        for index in range(min(len(field) // 2, int(CLONED * len(field) + engine.random.random()))):
            field[-1 - index] = field[index].copy()
    return field[0]


def _field(engine: Engine, entrants: list[Contender], size: int) -> list[Contender]:
    """Those that have a chance, with copies to make up the number."""
    enough = 0.99 * entrants[0].score - 3 * engine.scales.reward
    field = [contender for contender in entrants[:size] if contender.score >= enough]
    for index in range(size - len(field)):
        field.append(engine.refitted(field[index].tours, field[index].fleet, HOT, REBUILT))
    return field


def _cooling(engine: Engine, progress: float, warmth: float) -> Cooling:
    # The end must be cold enough for the tasks of little reward to count.
    chill = min(1.0, 4 * engine.scales.low_reward / engine.scales.reward)
    hot, cold = HOT.temperature * warmth, COLD.temperature * max(chill, 0.02) * warmth**0.5
    cheap = COLD.time_weight * max(chill, 0.02)
    return Cooling(
        temperature=hot * (cold / hot) ** progress,
        time_weight=HOT.time_weight * (cheap / HOT.time_weight) ** progress,
        strictness=0 if progress < 0.88 else 3 if progress < 0.94 else 20,
    )
