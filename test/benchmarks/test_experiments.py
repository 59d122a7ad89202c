import threading
from itertools import product

from benchmarks.experiments.summary import Summary
from benchmarks.experiments.trials import BUDGETS, METHODS, TASK_COUNTS, Outcome, Trial, run_trial


def test_a_trial_on_the_campus_serves_more_with_the_largest_budget():
    outcomes = run_trial(["paper"], Trial(1, 20, 0), threading.Event())
    assert tuple(each.budget for each in outcomes) == BUDGETS[1]
    assert 0 < outcomes[0].served < outcomes[-1].served <= 20


def test_the_summary_finds_the_budget_that_serves_about_all(tmp_path):
    summary = Summary(
        Outcome(experiment, count, 0, budget, method, min(count, budget // 2), budget, 1000)
        for experiment, count, method in product(BUDGETS, TASK_COUNTS, METHODS)
        for budget in BUDGETS[experiment]
    )
    assert "about all | 80, 120, 120 | 40, 120, 200 |" in summary.published_table()
    assert "| Experiment 2, N = 20 | 20.0 |" in summary.means_table()
    assert "| Mean iterations | 1,000 |" in summary.means_table()
    summary.plot(tmp_path / "curves.png")
    assert (tmp_path / "curves.png").read_bytes().startswith(b"\x89PNG")
