"""The page of a simulated run."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from execution_support import planned
from fleet_design.analysis import DisturbedRun, Spread
from fleet_design.model import InputError, Task
from fleet_design.planning import design
from fleet_design.report.html import write_run_report
from fleet_design.report.html.replay import replay_content, thinned
from fleet_design.simulation import simulate
from layout_support import FORK, twin_lanes
from support import mission

MARKUP = "</script><b>x"


@pytest.fixture(scope="module")
def queue():
    """Two robots are due at one place at once, so one waits there and is late."""
    tours = [[Task(name, (8, 0), service_time=20, deadline=15)] for name in (MARKUP, f"{MARKUP}2")]
    asked, plan = planned(tours)
    return asked, simulate(asked, plan)


@pytest.mark.parametrize("seed", range(20))
def test_a_thinned_track_keeps_within_its_tolerance_at_every_moment(seed):
    dice = np.random.default_rng(seed)
    legs = dice.integers(1, 40)
    speeds = dice.normal(size=(2, legs)) * (dice.random(legs) < 0.6)  # the rest are halts
    places = 0.2 * np.repeat(speeds, dice.integers(1, 700, legs), axis=1).cumsum(axis=1)
    places += dice.normal(0, 0.003, places.shape)
    times = 0.2 * np.arange(places.shape[1])
    kept = thinned(times, places, 0.05)
    errors = [row - np.interp(times, times[kept], row[kept]) for row in places]
    assert np.hypot(*errors).max() <= 0.05
    assert len(kept) <= 3 * legs + len(times) / 500 + 2


def test_the_heat_map_holds_all_the_waiting_and_where_it_was(queue):
    asked, run = queue
    cells = replay_content(asked, run, run.recording)["heat"]["cells"]
    assert cells[:, 2].sum() == pytest.approx(0.2 * run.recording.is_held.sum(), abs=0.3)
    x, y, seconds = cells[cells[:, 2].argmax()]
    assert seconds > 1
    assert np.hypot(*(run.recording.poses[run.recording.is_held][:, :2] - (x, y)).T).min() < 0.71


def test_the_time_in_traffic_is_the_command_s(page, queue):
    asked, run = queue
    waits = [robot.waited for robot in run.status.robots]
    assert 0.2 * run.recording.is_held.sum() == pytest.approx(sum(waits), abs=0.5)
    write_run_report(asked, run, page.path)
    page.open()
    assert f"{sum(waits):.0f} s over all robots" in page.text("#summary")
    assert f" {max(waits):.0f} s " in page.rows("#robots")[waits.index(max(waits))]


def test_the_replay_shows_the_verdict_and_robots_where_they_were(page, queue):
    asked, run = queue
    days = [DisturbedRun(n, "rover_1", 5, n == 1, share, 0, 60) for n, share in enumerate((1, 0.5))]
    write_run_report(asked, run, page.path, spread=Spread(tuple(days)))
    page.open()
    assert page.text("#lede").startswith("Not clean. A fleet of 2 robots served 1 of 2 promised")
    assert page.text("#faults") == "\n".join(run.faults)
    assert page.text("#unserved td:first-child") == run.missed[0].id
    assert "x" not in [element.text for element in page.all("b")]
    assert page.all("#map .heat")
    assert "75.0% of the promised tasks" in page.text("#spread")
    assert page.rows("#runs")[0] == "50.0% rover_1 at 0:00:05, for good 0 60 s"
    assert len(page.all("#histogram .bar")) == 2

    recording = run.recording
    held = np.flatnonzero(recording.is_held.any(axis=1))
    depot, task = page.middle("#map .depot"), page.middle("#map .task")
    for frame in (20, held[len(held) // 2], len(recording.times) - 20):
        page.slide_to(recording.times[frame] + 0.001)
        for number, x in enumerate(recording.poses[frame, :, 0]):
            robot = page.middle(f'#map [data-robot="{number}"] .robot')
            assert 8 * (robot - depot) / (task - depot) == pytest.approx(x, abs=0.1)
        assert len(page.all("#map .is-held")) == recording.is_held[frame].sum()


def test_a_run_of_no_robots_and_one_that_was_cut_short(page, queue):
    asked = mission([(900, 0)])
    write_run_report(asked, simulate(asked, design(asked, iterations=1)), page.path)
    page.open()
    assert page.text("#lede").startswith("Clean run.")

    (asked, run), cancel = queue, threading.Event()
    cancel.set()
    write_run_report(asked, simulate(asked, run.plan, cancel=cancel), page.path)
    page.open()
    assert "cut short" in page.text("#faults")
    with pytest.raises(InputError, match="no recording"):
        write_run_report(asked, replace(run, recording=None), page.path)


def test_a_forklift_is_a_rectangle_that_faces_as_it_did(page):
    asked = mission([(24, 1.6)], [FORK], graph=twin_lanes(), parking=["west"])
    run = simulate(asked)
    write_run_report(asked, run, page.path)
    page.open()
    yaws, shapes = run.recording.poses[:, 0, 3], []
    for frame in 0, np.abs(yaws - np.pi / 2).argmin():
        page.slide_to(run.recording.times[frame])
        script = "const box = arguments[0].getBoundingClientRect(); return box.width / box.height"
        shapes.append(page.browser.execute_script(script, *page.all("#map .robot")))
    assert shapes == pytest.approx([2, 0.5], rel=0.2)
