"""The peers' models must allow what the problem allows, and nothing more."""

import json

import pytest

from benchmarks.brute_force import brute_force
from benchmarks.peers.records.__main__ import main
from benchmarks.peers.records.routes import Route, timed
from benchmarks.peers.records.runs import OURS, Case, Run, Store, judge, run
from benchmarks.peers.records.summary import lead, table
from benchmarks.small import small_problem
from fleet_design.solvers.fleets import fleet_of

SEEDS = range(6)


@pytest.mark.parametrize("seed", SEEDS)
def test_ortools_keeps_every_limit(seed):
    pytest.importorskip("ortools", reason="needs the 'benchmarks' extra")
    from benchmarks.peers.ortools_model import SETTINGS, solve

    problem = small_problem(seed)
    answer = solve(problem, 0.05, SETTINGS[seed])
    assert problem.is_feasible(answer.tours)
    assert problem.score(answer.tours).reward == answer.trace[-1][1]


@pytest.mark.parametrize("seed", SEEDS)
def test_pyvrp_reaches_the_optimum_when_given_its_fleet(seed):
    pytest.importorskip("pyvrp", reason="needs the 'benchmarks' extra")
    from benchmarks.peers.pyvrp_model import RACE_SETTINGS, solve

    problem = small_problem(seed, task_count=5)
    optimum = brute_force(problem)
    tours = solve(problem, 0.1, RACE_SETTINGS, fleet_of(problem, optimum)).tours
    assert problem.is_feasible(tours)
    assert problem.score(tours).reward == problem.score(optimum).reward


def robot(name="robot", cost=1000, **rest):
    common = {"speed": 1, "battery": "unlimited", "distance_cost": 1, "capacity": 2}
    return {"name": name, "cost": cost, **common, **rest}


def task(x, y=0, **rest):
    return {"id": f"t{x}_{y}", "position": [x, y], "load": 1, **rest}


# Each has the keys of a mission, the least cost, and the robots for it. Every rule binds.
FAMILIES = {
    # One robot would do, but for the deadlines at both ends of the line.
    "solomon": (
        {
            "shift": 200,
            "robot_types": [robot(capacity=3)],
            "tasks": [task(10, deadline=10), task(-10, deadline=10), task(20, release=50)],
        },
        2060,
        2,
    ),
    # One load at a time: out to 30, back to 20, and out to 40.
    "lilim": (
        {
            "shift": 200,
            "robot_types": [robot(capacity=1)],
            "tasks": [task(x + 20, pickup={"position": [x, 0]}) for x in (10, 20)],
        },
        1100,
        1,
    ),
    # The large robot takes the two far loads, and a small one the near load.
    "golden": (
        {
            "robot_types": [robot("small", 10, capacity=1), robot("large", 25)],
            "tasks": [task(-5), task(20), task(30)],
        },
        105,
        2,
    ),
    # A full charge on the way out would miss the deadline. It must charge both ways.
    "electric": (
        {
            "shift": 500,
            "chargers": [{"id": "half_way", "position": [20, 0]}],
            "robot_types": [robot(battery=30, charge_time=60, idle_drain=0)],
            "tasks": [task(30, deadline=55), task(5, load=0.5, release=1, deadline=6)],
        },
        1060,
        1,
    ),
}
OUT_AND_BACK = [("task", 1), ("charge", 0), ("task", 0), ("charge", 0)]


@pytest.fixture
def cases(tmp_path):
    (tmp_path / "records").mkdir()
    found, rows = {}, ["family,instance,seconds,robots,distance"]
    for family, (keys, cost, robots) in FAMILIES.items():
        path = tmp_path / "records" / f"{family}-tiny.json"
        path.write_text(
            json.dumps({"format_version": 2, "depot": [0, 0], "budget": "unlimited", **keys})
        )
        record = (None, cost) if family == "golden" else (robots, cost - 1000 * robots)
        found[family] = Case(family, path, 0.2, *record)
        rows.append(f"{family},tiny,0.2,{record[0] or ''},{record[1]}")
    (tmp_path / "records.csv").write_text("\n".join(rows))
    return found


@pytest.mark.parametrize(
    ("solver", "module", "family"),
    [
        *((OURS, "fleet_design", family) for family in FAMILIES),
        *(
            (solver, solver, family)
            for solver in ("pyvrp", "vroom", "ortools")
            for family in ("solomon", "lilim", "golden")
        ),
        ("routingblocks", "evrptw", "electric"),
    ],
)
def test_each_solver_finds_the_least_fleet_in_its_processor_time(cases, solver, module, family):
    pytest.importorskip(module, reason="needs the peers of docs/peers.md")
    found = run(cases[family].instance, solver, 0.2)
    assert (found.fault, found.cost, found.robots) == ("", *FAMILIES[family][1:])
    assert solver == OURS or found.cpu_seconds >= 0.2


@pytest.mark.parametrize(
    ("family", "stops", "fault"),
    [
        ("electric", OUT_AND_BACK, ""),
        ("electric", OUT_AND_BACK[:-1], "invalid"),  # flat on the way home
        ("solomon", [("task", 0), ("task", 2)], "misses 1 of 3 tasks"),
        ("solomon", [("task", 0), ("task", 1), ("task", 2)], "invalid"),  # late
        ("lilim", [("pickup", 0), ("pickup", 1), ("task", 0), ("task", 1)], "invalid"),  # too full
    ],
)
def test_an_answer_counts_only_if_the_checker_accepts_it(cases, family, stops, fault):
    instance = cases[family].instance
    found = judge(instance, [timed(instance.problem, Route(0, stops))], 0)
    assert found.fault.partition(":")[0] == fault


def test_robots_rank_before_cost_and_a_fault_comes_last(cases):
    def answer(robots, cost, fault=""):
        return Run(robots, cost, cost, fault, 1, [])

    case = cases["solomon"]
    assert lead(case, answer(2, 90), answer(3, 80)) == 1
    assert lead(cases["golden"], answer(2, 90), answer(3, 80)) == -1
    assert lead(case, answer(2, 90), answer(2, 90.001)) == 0
    results = {(OURS, 1): {case: answer(2, 66)}, ("vroom", 1): {case: answer(1, 9, "misses 2")}}
    text = table([case], results)
    assert "| 2 (2) | 10.00% on 1 |" in text
    assert "| 1 failed |  | 1 / 0 / 0 |" in text
    assert text.endswith("VROOM at 1x on solomon-tiny: misses 2")


def test_only_our_runs_are_measured_again(cases, tmp_path, capsys):
    pytest.importorskip("pyvrp", reason="needs the 'benchmarks' extra")
    command = [str(tmp_path), "--output", str(tmp_path / "out"), "--match", "golden"]
    for extra, runs in (([], 2), ([], 1), (["--reuse-ours"], 0), (["--saved"], 0)):
        main([*command, "--solvers", OURS, "pyvrp", *extra])
        shown = capsys.readouterr()
        assert shown.err.count("golden-tiny") == runs
        assert "| 0 / 1 / 0 |" in shown.out


def test_a_saved_run_lapses_when_its_mission_changes(cases, tmp_path):
    store, case, found = Store(tmp_path / "out"), cases["golden"], Run(1, 2, 3, "", 4, [])
    store.put(case, OURS, 1, found)
    assert (store.get(case, OURS, 1), store.get(case, OURS, 10)) == (found, None)
    case.path.write_text(cases["lilim"].path.read_text())
    assert store.get(case, OURS, 1) is None
