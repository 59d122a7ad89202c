import socket
import sys
import threading
from itertools import pairwise

import pytest

from benchmarks.missions import experiment_mission
from fleet_design.analysis import sweep, workers
from fleet_design.analysis.workers import open_workers
from fleet_design.model import InputError

BUDGETS = [20, 40, 60, 80, 100, 120]


def test_each_job_comes_back_with_its_result():
    with open_workers(lambda job, _stop: job * job, threads=3) as pool:
        assert dict(pool.run(range(20))) == {job: job * job for job in range(20)}


def test_an_error_in_one_job_is_raised_and_stops_the_others():
    started, was_stopped = threading.Event(), []

    def work(job, stop):
        if job == "fail":
            started.wait(60)
            raise InputError.at("job", "failed")
        started.set()
        was_stopped.append(stop.wait(60))

    with pytest.raises(InputError, match="failed"), open_workers(work, threads=2) as pool:
        list(pool.run(["wait", "fail"]))
    assert was_stopped == [True]


def test_a_cancel_gives_up_the_running_and_the_waiting_jobs():
    cancel, begun = threading.Event(), []

    def work(job, stop):
        begun.append(job)
        cancel.set()
        stop.wait(60)

    with open_workers(work, threads=1) as pool:
        assert list(pool.run(range(1000), cancel)) == []
    assert len(begun) < 1000


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match="scheduler: cannot connect"):
            sweep(experiment_mission(1, 5, 50), [50], scheduler=address)


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="the extra 'dask'"):
        sweep(experiment_mission(1, 5, 50), [50], scheduler="unused")


def test_a_sweep_outlives_a_worker_and_keeps_its_budgets_without_the_scheduler(cluster, caplog):
    address, (scheduler, worker, _) = cluster
    mission = experiment_mission(3, 40, 100)

    def sweep_and_kill(process):
        def on_progress(update):
            if len(update.sweep.points) >= 2:
                process.kill()

        return sweep(mission, BUDGETS, iterations=600, scheduler=address, on_progress=on_progress)

    result = sweep_and_kill(worker)
    assert worker.poll() is not None
    assert result.complete
    assert [point.budget for point in result.points] == BUDGETS
    assert all(0 < low.plan.reward <= high.plan.reward for low, high in pairwise(result.points))
    assert result == sweep(mission, BUDGETS, iterations=600, threads=1)

    result = sweep_and_kill(scheduler)
    assert not result.complete
    assert len(result.points) >= 2
    assert "The sweep ends early" in caplog.text
