"""The comparison as one Markdown table, by family."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from benchmarks.peers.records.runs import OURS, PEERS, Case, Run
from benchmarks.tables import markdown_table

_SAME_COST = 0.01  # the records are published to this
_HEADER = ["Family", "Solver", "Time", "Robots", "Cost gap", "We win / tie / lose", "CPU seconds"]

Results = Mapping[tuple[str, float], Mapping[Case, Run]]  # by solver and factor on the time


def lead(case: Case, ours: Run, theirs: Run) -> int:
    """1 if we win, -1 if we lose: by robots, unless the fleet is mixed, and then by cost."""
    if ours.fault or theirs.fault:
        return bool(theirs.fault) - bool(ours.fault)
    margin = (case.robots and theirs.robots - ours.robots) or theirs.cost - ours.cost
    return (margin > _SAME_COST) - (margin < -_SAME_COST)


def table(cases: Sequence[Case], results: Results) -> str:
    """A peer is compared with our runs at our own time, whatever time it had."""
    rows, faults = [], []
    ours = results.get((OURS, 1), {})
    for family in dict.fromkeys(case.family for case in cases):
        for (solver, factor), all_runs in results.items():
            runs = {case: run for case, run in all_runs.items() if case.family == family}
            if not runs:
                continue
            label = PEERS[solver].label if solver in PEERS else solver
            leads = [lead(case, ours[case], run) for case, run in runs.items() if case in ours]
            record = " / ".join(str(leads.count(sign)) for sign in (1, 0, -1))
            shown = record if leads and solver != OURS else ""
            seconds = f"{sum(run.cpu_seconds for run in runs.values()):.0f}"
            name = f"{family} ({len(runs)})"
            rows.append([name, label, f"{factor:g}x", _robots(runs), _gap(runs), shown, seconds])
            faults += [
                f"- {label} at {factor:g}x on {case.path.stem}: {run.fault}"
                for case, run in runs.items()
                if run.fault
            ]
    return "\n".join([markdown_table(_HEADER, rows), "", *faults]).strip()


def _robots(runs: Mapping[Case, Run]) -> str:
    """Summed over the answers that count, with the records of the same missions."""
    valid = [(run.robots, case.robots) for case, run in runs.items() if not run.fault]
    counted = [pair for pair in valid if pair[1]]
    parts = ["{} ({})".format(*map(sum, zip(*counted, strict=True)))] if counted else []
    if failed := len(runs) - len(valid):
        parts.append(f"{failed} failed")
    return ", ".join(parts)


def _gap(runs: Mapping[Case, Run]) -> str:
    """In distance where the fleet is the record's; for a mixed fleet, in total cost."""
    gaps = [
        (run.travel_cost if case.robots else run.cost) / case.record - 1
        for case, run in runs.items()
        if not run.fault and case.robots in (None, run.robots)
    ]
    return f"{fmean(gaps):z.2%} on {len(gaps)}" if gaps else ""
