"""One thread's annealer and fleet, as the stages of the search drive them."""

import math
from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.catalogue import Catalogue, Fleet
from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.problem import COST_SLACK, Problem, Score, Tour
from fleet_design.solvers.shifts.annealer import Annealer
from fleet_design.solvers.shifts.data import Data
from fleet_design.solvers.shifts.editor import Editor
from fleet_design.solvers.shifts.insertion import Insertion
from fleet_design.solvers.shifts.labelling import Labelling
from fleet_design.solvers.shifts.record import Record
from fleet_design.solvers.shifts.scales import Scales
from fleet_design.solvers.shifts.slices import Slices
from fleet_design.solvers.shifts.slots import Slots
from fleet_design.solvers.shifts.step import Step
from fleet_design.solvers.shifts.team import Team
from fleet_design.solvers.shifts.tours import Tours
from fleet_design.solvers.shifts.upkeep import Upkeep

LAP = 250  # steps between two looks at the clock: some milliseconds
SLICE_STEPS = 2.0  # for each task in a slice, before the next is cut: cutting costs far less
AT_UNSERVED = 0.6  # of the slices are cut around an unserved task; the rest free time elsewhere
# The share of wild steps falls with the number of tasks. They let a tiny mission reach its very
# best plan, and only cost a large one time: it is 25% for 10 tasks, and under 1% for 100.
WILDNESS, MOST_WILD = 8.0, 0.4
SLACK_PRICE = 0.3  # of a second in hand, against one of travel: enough to charge in idle spells
FORBIDDING = 1e3  # times all that could be saved: a worth for which no task is ever given up


class Cooling(NamedTuple):
    """The settings of a run, in `Engine.unit`s."""

    temperature: float
    urgency: float = 0.0
    goal: float = math.inf  # the reward at which to stop


class Engine:
    def __init__(
        self,
        problem: Problem,
        scales: Scales,
        allowance: Allowance,
        team: Team,
        seed: int,
        thread: int,
    ) -> None:
        self.problem, self.scales, self.allowance = problem, scales, allowance
        self._team, self._thread = team, thread
        self.random = Random(f"{seed} {thread}")
        self.catalogue = Catalogue(problem, self.random)
        self.worth = np.zeros(problem.task_count)  # of serving each task; shared with the annealer
        self.data, self.slots = Data(problem, scales.is_symmetric), Slots(problem)
        self.step = step = Step(self.data, self.slots, Rng(seed, thread), self.worth)
        self.fleet = step.fleet
        self.fleet.budget = problem.budget + COST_SLACK / 2
        self.best = Record(self.data.most_robots + 1, self.fleet.budget)
        labelling = Labelling(step)
        upkeep, insertion = Upkeep(step, labelling), Insertion(step, labelling)
        self.annealer = Annealer(step, upkeep, insertion, self.best)
        self.editor, self.slices = Editor(step, upkeep, insertion, self.best), Slices(step, upkeep)
        self.is_sliced = self.annealer.is_sliced = math.isfinite(scales.slice_seconds)
        self.unit = 1.0  # the objective of a typical leg, once there is a plan
        self.has_news = False  # another thread's plan has become the best
        # Another thread asks for the best tours by setting the flag, and finds them here later.
        self.wants_snapshot = False
        self.snapshot: tuple[Score, tuple[Tour, ...]] | None = None

    def stop(self) -> None:
        """From any thread."""
        self.step.is_stopped = True
        self._team.disband()

    @property
    def iterations(self) -> int:
        return self.annealer.iterations

    @property
    def spent(self) -> float:
        return 1.0 if self.step.is_stopped else self.allowance.spent(self.iterations)

    @property
    def expected_iterations(self) -> float:
        """In the whole allowance, at the pace so far."""
        rate = (self.iterations + 1) / (self.allowance.elapsed + 1e-6)
        return self.allowance.expected_iterations(rate)

    def steps_until(self, end: float) -> float:
        """How many are left until this share is spent."""
        return max(0.0, end - self.spent) * self.expected_iterations

    def set_prices(
        self, *, purchase: bool, waiting: bool, slots: bool, slack: bool = False
    ) -> None:
        """Say what counts in the objective, beside travel. The tours must then be reviewed.

        `slack` favours tours that are ahead of time and well charged: they have room for more.
        """
        for index, vehicle in enumerate(self.problem.vehicles):
            self.data.set_prices(index, *self.scales.prices(vehicle, waiting))
        self.fleet.purchase_weight = self.scales.money if purchase else 0.0
        self.slots.are_priced = slots
        self.data.slack_price = SLACK_PRICE if slack and self.is_sliced else 0.0
        self.editor.charge_amply(slack and self.is_sliced)

    def counts(self, tours: Tours) -> Fleet:
        used = Counter(vehicle for _, vehicle, _ in tours.sizes())
        return tuple(used[vehicle] for vehicle in range(len(self.problem.vehicles)))

    def change_fleet(self, counts: Sequence[int]) -> None:
        """Keep to these robots. Short tours go first, to another type if one is to spare."""
        self.data.allow(counts)
        used = self.fleet.robot_counts()
        tours = sorted(self.fleet.sizes(), key=lambda tour: tour[2] * self.random.uniform(1, 1.5))
        for index, vehicle, _ in tours:
            if used[vehicle] > counts[vehicle]:
                heirs = [each for each, count in enumerate(counts) if used[each] < count]
                if heirs:
                    self.editor.hand_over(index, self.random.choice(heirs))
                else:
                    self.editor.dissolve(index)
                used = self.fleet.robot_counts()
        self.editor.trim()

    def fill(self) -> None:
        """Insert every task of any worth that fits: the most rewarding first, or else in time."""
        tasks = np.array(self.step.unserved_tasks(), int)
        release, width = self.scales.release, self.scales.slice_seconds
        if not self.is_sliced or len(tasks) < LAP:
            ranks = [(-self.problem.reward[task], self.random.random()) for task in tasks]
            self.editor.insert([task for _, task in sorted(zip(ranks, tasks, strict=True))])
        else:
            tasks = tasks[np.argsort(release[tasks], kind="stable")]
            for batch in np.split(tasks, np.flatnonzero(np.diff(release[tasks] // width)) + 1):
                self.slices.cut(release[batch[0]] - width / 2, release[batch[-1]] + width)
                self.editor.insert(batch.tolist())
                self.slices.paste()
            self.editor.trim()
        self.editor.offer()

    def anneal(self, cooling: Cooling, most_steps: float = math.inf) -> int:
        """Run one lap, in one slice if the shift is long. Returns how many tasks are unserved."""
        steps, width = float(LAP), self.scales.slice_seconds
        self.step.count_unserved()
        if self.is_sliced:
            middle = self.random.uniform(*self.scales.span)
            if self.step.unserved_count and self.random.random() < AT_UNSERVED:
                task = self.random.choice(self.step.unserved_tasks())
                middle = self.scales.release[task] + self.random.uniform(-0.2, 0.4) * width
            self.slices.cut(middle - width / 2, middle + width / 2)
            first, last = self.scales.span
            steps = max(steps, SLICE_STEPS * self.problem.task_count * width / (last - first))
        steps = min(steps, most_steps, self.allowance.iterations - self.iterations)
        wildness = min(MOST_WILD, WILDNESS / self.problem.task_count**1.5)
        temperature, urgency = cooling.temperature * self.unit, cooling.urgency * self.unit
        least = self.iterations + 1  # so that a search by iterations ends, whatever happens
        self.annealer.run(math.ceil(steps), temperature, wildness, urgency, cooling.goal)
        self.annealer.iterations = max(self.iterations, least)
        if self.is_sliced:
            self.slices.paste()
            self.editor.trim()
            self.editor.offer()
            self.step.count_unserved()
        self.keep_in_touch(self.spent)
        return self.step.unserved_count

    def keep_in_touch(self, spent: float) -> None:
        self.has_news |= self._team.meet(self._thread, self.best, spent)
        if self.wants_snapshot:
            self.wants_snapshot = False
            self.snapshot = self.best.score, self.best.export()
