"""The comparison as a Markdown table and as a picture."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

import numpy as np
from matplotlib.figure import Figure

from benchmarks.peers.results import LABELS, Result
from benchmarks.peers.runs import OUR_TIMES, PEER_TIME
from benchmarks.tables import markdown_table

_COLOURS = {
    "lns": "#0b6bcb",
    "ortools": "#7a7a7a",
    "pyvrp-given": "#d9730d",
    "pyvrp-race": "#1a8f5f",
}


def table(results: Sequence[Result]) -> str:
    """Rewards, with a peer in bold where it beats our mean."""
    solvers = list(results[0].runs)

    def cell(result: Result, solver: str) -> str:
        text = f"{round(result.reward(solver), 1):g}"
        return f"**{text}**" if _lead(result, solver) < 0 else text

    def record(solver: str) -> str:
        leads = np.sign([_lead(result, solver) for result in results])
        return " / ".join(str((leads == sign).sum()) for sign in (1, 0, -1))

    rows = [[each.name, f"{each.seconds:g}", *(cell(each, s) for s in solvers)] for each in results]
    gaps = (f"{fmean(result.gap(solver) for result in results):.2f}%" for solver in solvers)
    rows.append(["Mean gap to the best run", "", *gaps])
    rows.append(["We win / tie / lose", "", "", *map(record, solvers[1:])])
    return markdown_table(["Mission", "Our seconds", *(LABELS[each] for each in solvers)], rows)


def plot(results: Sequence[Result], path: Path) -> None:
    figure = Figure(figsize=(8, 4.6), dpi=130, layout="constrained")
    axes = figure.subplots()
    for solver in results[0].runs:
        is_ours = solver == "lns"
        shares = np.array(OUR_TIMES) if is_ours else np.geomspace(OUR_TIMES[0], PEER_TIME, 61)
        gaps = [fmean(result.gap(solver, share) for result in results) for share in shares]
        style = "o-" if is_ours else "-"
        axes.plot(shares, gaps, style, color=_COLOURS[solver], label=LABELS[solver], linewidth=2)
        axes.annotate(
            f"{gaps[-1]:.1f}%",
            (shares[-1], gaps[-1]),
            xytext=(7, 0),
            textcoords="offset points",
            color=_COLOURS[solver],
            va="center",
        )
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    ticks = [0, 0.5, 1, 2, 5, 10, 20, 50, 100]
    axes.set_yticks(ticks, [f"{tick:g}%" for tick in ticks])
    axes.set_xticks([0.01, 0.1, 1, 10], ["0.01", "0.1", "1", "10"])
    axes.set(
        xlim=(0.008, 18),
        ylim=(0, 110),
        xlabel="Search time on one thread, in seconds per 100 tasks (or seconds, below 100 tasks)",
        ylabel="Mean gap to the best reward found",
        title=f"Quality against time on {len(results)} missions (lower is better)",
    )
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", frameon=False)
    figure.savefig(path)


def _lead(result: Result, solver: str) -> float:
    return round(result.reward("lns") - result.reward(solver), 6)
