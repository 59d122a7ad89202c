"""The outcomes as a picture, and as tables beside the published figures."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.experiments.trials import BUDGETS, METHODS, TASK_COUNTS, Outcome
from benchmarks.tables import markdown_table

ABOUT_ALL = 0.98  # of the tasks; the paper's figures are read off its plots

_STYLES = {
    "lns": ("lns", "#0b6bcb", "o"),
    "paper": ("paper", "#d9730d", "s"),
    "greedy": ("greedy", "#1a8f5f", "^"),
    "random": ("random", "#7a7a7a", "x"),
}


class Summary:
    def __init__(self, outcomes: Iterable[Outcome]) -> None:
        self._groups: dict[tuple[int, int, str, float], list[Outcome]] = defaultdict(list)
        for each in outcomes:
            self._groups[each.experiment, each.task_count, each.method, each.budget].append(each)

    def plot(self, path: Path) -> None:
        figure = Figure(figsize=(10, 8), dpi=110, layout="constrained")
        for experiment, row in zip(BUDGETS, figure.subplots(3, 3), strict=True):
            for count, axes in zip(TASK_COUNTS, row, strict=True):
                budgets = BUDGETS[experiment]
                for method, (label, colour, marker) in _STYLES.items():
                    served = self._values(experiment, count, method)
                    style = {"color": colour, "zorder": 3 if method == "lns" else 2}
                    axes.plot(budgets, served.mean(1), marker=marker, ms=4, label=label, **style)
                    quartiles = np.percentile(served, [25, 75], axis=1)
                    axes.fill_between(budgets, *quartiles, color=colour, alpha=0.13, linewidth=0)
                axes.set(title=f"Experiment {experiment}, {count} tasks", ylim=(0, 1.04 * count))
                axes.set_xticks(budgets if len(budgets) < 8 else budgets[::2])
                axes.grid(alpha=0.25)
                axes.spines[["top", "right"]].set_visible(False)
        figure.supxlabel("Budget")
        figure.supylabel("Tasks served: mean, and the middle half of the trials")
        figure.axes[0].legend(loc="lower right", frameon=False)
        figure.savefig(path)

    def means_table(self) -> str:
        """Tasks served and iterations made, over all budgets and trials."""
        rows = [
            [f"Experiment {experiment}, N = {count}"]
            + [f"{self._values(experiment, count, method).mean():.1f}" for method in METHODS]
            for experiment in BUDGETS
            for count in TASK_COUNTS
        ]
        iterations = defaultdict(list)
        for (_, _, method, _), outcomes in self._groups.items():
            iterations[method] += [each.iterations for each in outcomes]
        rows.append(["Mean iterations", *(f"{np.mean(iterations[each]):,.0f}" for each in METHODS)])
        return markdown_table(["Mean tasks served", *(f"`{each}`" for each in METHODS)], rows)

    def published_table(self) -> str:
        def served(count: int, budget: int, method: str) -> float:
            return self._values(1, count, method).mean(axis=1)[BUDGETS[1].index(budget)]

        def greedy_best(count: int) -> float:
            return self._values(3, count, "greedy").mean(axis=1).max() - (1 - ABOUT_ALL) * count

        def ours(method: str) -> list[str]:
            return [
                f"{served(60, 70, method):.1f}",
                ", ".join(f"{served(n, 100, method) / n:.0%}" for n in TASK_COUNTS),
                ", ".join(self._budget_for(2, n, method, ABOUT_ALL * n) for n in TASK_COUNTS),
                ", ".join(self._budget_for(3, n, method, greedy_best(n)) for n in TASK_COUNTS),
            ]

        columns = {
            "For N = 20, 60, 100": [
                "Exp. 1, budget 70: served (N = 60 only)",
                "Exp. 1, budget 100: share served",
                "Exp. 2: budget to serve about all",
                "Exp. 3: budget to reach greedy's best",
            ],
            "Published LNS": ["38", "100%, 100%, 90%", "80, 120, 120", "100, 160, 160"],
            "`paper`": ours("paper"),
            "Published greedy": ["27", "100%, 83%, 70%", "100, 140, 180", "160, 200, 200"],
            "`greedy`": ours("greedy"),
            "`lns`": ours("lns"),
        }
        return markdown_table(list(columns), zip(*columns.values(), strict=True))

    def _budget_for(self, experiment: int, count: int, method: str, served: float) -> str:
        """The least budget at which the method serves that many on average."""
        enough = self._values(experiment, count, method).mean(axis=1) >= served
        budgets = BUDGETS[experiment]
        return str(budgets[enough.argmax()]) if enough.any() else f"over {budgets[-1]}"

    def _values(self, experiment: int, count: int, method: str) -> np.ndarray:
        """Tasks served, with a row per budget and a column per trial."""
        groups = (self._groups[experiment, count, method, each] for each in BUDGETS[experiment])
        return np.array([[outcome.served for outcome in group] for group in groups])
