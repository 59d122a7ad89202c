"""Each stage and each move does its part: without it, these results are not reached."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.shifts.missions import plant_mission
from fleet_design.model import Task
from fleet_design.planning import prepare
from fleet_design.solvers import Search, shifts
from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.problem import Tour, TourStop
from fleet_design.solvers.shifts import partition, strategy
from fleet_design.solvers.shifts.archive import Archive
from fleet_design.solvers.shifts.engine import Engine
from fleet_design.solvers.shifts.opening import begin
from fleet_design.solvers.shifts.scales import Scales
from fleet_design.solvers.shifts.team import Team
from support import mission, robot_type

PLANT = plant_mission(hours=3, per_hour=90, places=8)


def scattered(count, types, **fields):
    points = np.random.default_rng(count).uniform(-50, 50, (count, 2)).tolist()
    tasks = [Task(f"t{n}", point, load=1, service_time=10) for n, point in enumerate(points)]
    return mission(tasks, types, **fields)


SMALL_AND_LARGE = [
    robot_type("small", cost=4, capacity=3, battery=math.inf),
    robot_type("large", cost=20, capacity=36, battery=math.inf),
]
STAGES = {
    "minimise_fleet": (PLANT, lambda old, new: new.cost < old.cost - 30),
    "minimise_slots": (PLANT, lambda old, new: new.cost < old.cost),
    "polish": (PLANT, lambda old, new: new.duration < old.duration),
    "earn": (
        scattered(40, SMALL_AND_LARGE, budget=20),
        lambda old, new: old.reward < new.reward == 36,
    ),
    "minimise_makespan": (
        scattered(30, [robot_type(battery=math.inf)], budget=40, prefer="early"),
        lambda old, new: new.finish < old.finish / 2,
    ),
}


@pytest.mark.parametrize("name", STAGES)
def test_the_stage_improves_its_rank(name, monkeypatch):
    (made, has_improved), stage, scores = STAGES[name], getattr(strategy, name), []

    def watched(engine, *arguments):
        before, result = engine.best.score, stage(engine, *arguments)
        scores.append((before, engine.best.score))
        return result

    monkeypatch.setattr(strategy, name, watched)
    monkeypatch.setattr(strategy, "settle_in", lambda *_: None)  # it may do a stage's work for it
    shifts.solve(prepare(made).problem, Search(iterations=5000))
    assert has_improved(*scores[0])


def engine_for(made, team=None, thread=0):
    problem = prepare(made).problem
    return Engine(problem, Scales.of(problem), Allowance(), team or Team(1), 0, thread)


def tours(*orders):
    return [Tour(0, 0.0, tuple(TourStop("task", t, 0, 0) for t in order)) for order in orders]


def test_partitioning_takes_the_good_half_of_each_of_two_plans():
    points = [(side * x, y) for side in (1, -1) for y in (-40, 40) for x in (50, 51)]
    tasks = [Task(f"t{number}", point, load=1) for number, point in enumerate(points)]
    types = [robot_type(capacity=2, distance_cost=1, battery=math.inf)]
    engine = engine_for(mission(tasks, types, budget=math.inf))
    archive = Archive(engine.fleet)
    for plan in tours((0, 1), (2, 3), (4, 6), (5, 7)), tours((0, 2), (1, 3), (4, 5), (6, 7)):
        begin(engine, plan)
        archive.collect()
    partition.recombine(engine, archive, [4])
    assert sorted(tour.tasks for tour in engine.best.export()) == [(0, 1), (2, 3), (4, 5), (6, 7)]


def test_two_long_tours_swap_their_tails_where_they_cross():
    """The tails are too long for strings, and their times keep them from moving bit by bit."""
    tasks = [
        Task(f"t{y}_{x}", (x, y), release=5 * x + 100, deadline=5 * x + 100, service_time=1)
        for y in (-1, 1)
        for x in range(80)
    ]
    engine = engine_for(
        mission(tasks, [robot_type(battery=math.inf, distance_cost=1)], budget=999, shift=2000)
    )
    begin(engine, tours([*range(40), *range(120, 160)], [*range(80, 120), *range(40, 80)]))
    engine.worth[:] = 1e6
    engine.annealer.run(2000, 1e-9, 0.0, 0.0, math.inf)
    assert {tuple(tour.tasks) for tour in engine.editor.timed_tours()} == {
        tuple(range(80)),
        tuple(range(80, 160)),
    }


def test_a_thread_takes_over_a_better_plan_from_another(monkeypatch):
    meet, news = Team.meet, []
    monkeypatch.setattr(Team, "meet", lambda *args: news.append(got := meet(*args)) or got)
    shifts.solve(prepare(replace(PLANT, shift=5400)).problem, Search(iterations=1500, threads=2))
    assert any(news)
