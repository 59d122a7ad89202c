"""What one thread does with its time."""

import random

import numpy as np

from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.annealer import Annealer
from fleet_design.solvers.lns.completion import Completion
from fleet_design.solvers.lns.workspace import Workspace

P = np.array(
    [
        3,
        10,
        0.0,
        0.0,
        0.5,
        6,
        10,
        5,
        2,
        0.1,
        8,
        0.3,
        0.3,
        0.8,
        0.3,
        0.2,
        0.5,
        0,
        10,
        0.01,
        0.2,
        0,
        0.9,
        0.6,
        0.0,
        1,
        0,
        0,
        0,
        0,
        0,
        0,
    ],
    float,
)


class Strategy:
    def __init__(self, problem, arrays, scales, allowance, search, thread):
        self.problem, self.arrays, self.scales = problem, arrays, scales
        self.allowance, self.search = allowance, search
        self.space = Workspace(
            arrays, Rng(search.seed, thread), scales.is_symmetric, scales.return_share, P
        )
        self.annealer = Annealer(self.space)
        self.random = random.Random(search.seed * 1024 + thread)
        self.published = self.annealer.copy(self.annealer.best)

    def stop(self):
        self.annealer.stopped = True

    @property
    def iterations(self):
        return self.annealer.iterations

    @property
    def rank(self):
        return -self.annealer.best_reward, self.annealer.best_cost

    def best_tours(self):
        return self.published.export()

    def spent(self):
        return 1.0 if self.annealer.stopped else self.allowance.spent(self.iterations)

    def anneal(self, state, count, heat, price):
        worth = self.scales.worth
        self.space.set_prices(worth * price, worth * 0, worth * 1e6)
        count = int(min(count, self.allowance.iterations - self.iterations))
        self.annealer.run(state, count, heat * self.scales.reward)
        self.published = self.annealer.copy(self.annealer.best)

    def run(self):
        annealer, problem = self.annealer, self.problem
        most = [vehicle.max_count for vehicle in problem.vehicles]
        self.space.allow(most)
        self.space.money_price = (
            0.1 * self.scales.reward / (max(v.cost for v in problem.vehicles) or 1)
        )
        state = Tours(self.arrays)
        state.load(self.search.initial)
        self.anneal(state, 0, 0, 0.1)
        completion = Completion(self.arrays)
        completion.complete(state := annealer.copy(annealer.best))
        self.anneal(state, 0, 0, 0.1)
        while (spent := self.spent()) < 1:
            heat, price = 0.5 * 0.02**spent, 0.2 * 0.2**spent
            self.anneal(state, 500, heat, price)
            routes = annealer.routes(state)
            if spent < 0.7 and routes:
                energy, trial = annealer.mean_energy, annealer.copy(state)
                drops = self.random.sample(routes, min(len(routes), self.random.randint(1, 2)))
                fleet = list(annealer.info(state)[3])
                for _, vehicle, _ in drops:
                    fleet[vehicle] -= 1
                for vehicle in self.random.choices(range(len(most)), k=self.random.randint(1, 3)):
                    fleet[vehicle] = min(most[vehicle], fleet[vehicle] + 1)
                self.space.allow(fleet)
                annealer.refit(trial, [slot for slot, _, _ in drops], [])
                self.anneal(trial, 700, heat, price)
                self.space.allow(most)
                annealer.unfocus()
                self.anneal(trial, 300, heat, price)
                if annealer.mean_energy < energy:
                    state = trial
        best = annealer.copy(annealer.best)
        completion.complete(best)
        return best.export()
