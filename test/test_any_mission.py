"""Any mission gives either a plan that the checker accepts, or a clear input error."""

import math
import os
import random
import re
import shutil
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from fleet_design import (
    Charger,
    Flow,
    Grid,
    InputError,
    Lane,
    Mission,
    Pickup,
    RobotType,
    SiteGraph,
    SpeedMask,
    Task,
    check,
    design,
    load_mission,
    load_plan,
    save_plan,
)
from fleet_design.model import limits, validate

SAMPLES = Path(__file__).parent / "formats/version_1"
FIRST_SEED = int(os.environ.get("FIRST_SEED", "0"))  # for a longer hunt than CI has time for
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SEEDS", "150")))

EXTREMES = [0, 5e-324, 1e-9, limits.MIN_SPEED, 0.1 + 0.2, 1, 10_000, limits.MAX_SPEED]
EXTREMES += [limits.MAX_METRES, limits.MAX_SECONDS, limits.MAX_AMOUNT, 1e308, math.inf]
NONSENSE = [math.nan, -1, -0.0, None, "5", True, (), (1, 2), 10**400, np.float32(0.1), np.int8(3)]
WORDS = ["", "0", "-1", "1e999", "1e-999", "nan", "null", "[]", "{}", "[[1]]", "{a: b}", "*a", "&a"]
WORDS += ["1:30", "5 min", "1,5", "²", "9" * 5_000, '"', '"\\ud800"', "..", "mission.yaml", "é"]


def plans_or_refuses(mission, folder, seed):
    """True for a plan, False for a refusal. Anything else fails the test, with its seed."""
    try:
        mission = load_mission(mission) if isinstance(mission, Path) else mission
        plan = design(mission, iterations=30, threads=1, seed=seed)
    except InputError as error:
        assert_clear(error, seed)
        return False
    except Exception as error:
        error.add_note(f"seed {seed}")
        raise
    save_plan(plan, path := folder / "result.json")
    assert not check(mission, load_plan(path)), seed
    assert plan.served + len(plan.unserved) == len(mission.all_tasks), seed
    assert plan.reward <= plan.bound, seed
    assert plan.robots_bound <= len(plan.robots), seed
    return True


def assert_clear(error, seed):
    assert error.faults[0].place, seed
    for fault in error.faults:
        assert fault.cause, seed
        assert len(str(fault).encode()) < 1_000, seed
        assert "\n" not in str(fault), seed


def random_point(rng):
    return rng.choice([(0, 0), (rng.randint(0, 8), rng.randint(0, 8)), (rng.uniform(-1, 9), 3)])


def some_of(rng, **options):
    return {key: value for key, value in options.items() if rng.random() < 0.3}


def random_mission(rng):
    point, some = partial(random_point, rng), partial(some_of, rng)

    def grid(values):
        cells = np.array([rng.choices(values, k=10) for _ in range(10)], np.int8)
        return Grid(cells, rng.choice([0.3, 1.0]), rng.choice([(-0.5, -0.5), (-1, -2)]))

    nodes = {str(number): point() for number in range(6)} | {"dock": (0, 0)}
    closures = [frozenset(), frozenset(), frozenset(["r0"]), frozenset(["ground"])]
    lanes = [
        Lane(*rng.sample(sorted(nodes), 2), rng.choice(closures), **some(speed_limit=0.5))
        for _ in range(20)
    ]
    robot_types = [
        RobotType(
            f"r{number}",
            cost=rng.choice([0, 0.1, 10]),
            speed=rng.uniform(0.5, 3),
            battery=rng.choice([20, 100, math.inf]),
            **some(kind="aerial", capabilities="lift", radius=0.3, max_count=2, owned=1),
            **some(operating_cost=0.1, depot=point(), end_depot=point(), stop_time=1),
            **some(keepout=grid([0] * 20 + [100, -1]), speed_mask=SpeedMask(grid([0, 0, 50, 100]))),
            **some(avoids_obstacles=rng.random() < 0.5, altitude=2, climb_speed=1),
        )
        for number in range(rng.randint(1, 3))
    ]
    tasks = [
        Task(
            f"t{number}",
            point(),
            **some(requirements="lift", deadline=rng.uniform(5, 30), release=rng.uniform(0, 5)),
            **some(service_time=2, reward=rng.uniform(0, 5), tolerance=1.5),
        )
        for number in range(rng.randint(0, 7))
    ]
    return Mission(
        depot=(0, 0),
        budget=rng.choice([0, 0.3, 25, 1e300]),
        robot_types=robot_types,
        tasks=tasks,
        **some(map=grid([0] * 20 + [100, -1]), graph=SiteGraph(nodes, tuple(lanes))),
        **some(end_depot=point()),
    )


def random_shift(rng):
    """With the keys of version 2. Stations, chargers and depots often share a point."""
    mission, point, some = random_mission(rng), partial(random_point, rng), partial(some_of, rng)

    def one(*values):
        return rng.choice(values)

    robot_types = [
        replace(
            each,
            **some(capacity=one(0, 1, 2), reload_time=one(0, 3), idle_drain=one(0, 0.2, 2)),
            **some(dock_time=2, battery_reserve=0.2, distance_cost=0.05),
            charge_time=one(None, 0, 30),
        )
        for each in mission.robot_types
    ]
    pickups = [Pickup(point(), **some(release=4, deadline=9, service_time=1)) for _ in range(3)]
    tasks = [
        replace(task, load=one(0, 1, 1.5), **some(pickup=one(*pickups), reward=0, action="scan"))
        for task in mission.tasks
    ]
    flows = [
        Flow(
            one("bay", point()),
            point(),
            id=f"f{number}",
            per_hour=one(0, 120, 300),
            within=one(0, 20, 60),
            end=one(0, 40, 60),
            **some(pickup_time=2, service_time=1, load=0, tolerance=1, start=0),
        )
        for number in range(rng.randint(0, 2))
    ]
    chargers = [
        Charger(f"c{number}", one("bay", point()), **some(slots=one(0, 1), cost=3, types="r0"))
        for number in range(rng.randint(0, 2))
    ]
    return replace(
        mission,
        robot_types=robot_types,
        tasks=one([], tasks, tasks),
        places={"bay": point()},
        flows=flows,
        chargers=chargers,
        shift=one(None, None, 1, 40, 150, 150, math.inf),
        **some(prefer="early"),
    )


def with_odd_value(part, rng):
    """The mission, or a part of it, with one value somewhere inside replaced."""
    if isinstance(part, tuple) and part:
        at = rng.randrange(len(part))
        return (*part[:at], with_odd_value(part[at], rng), *part[at + 1 :])
    if is_dataclass(part):
        keys = [field.name for field in fields(part) if field.name != "source"]
        if isinstance(part, Mission):
            keys += ["robot_types", "tasks"] * 6 + ["flows", "chargers"] * 3 * bool(part.places)
        key = rng.choice(keys)
        return replace(part, **{key: with_odd_value(getattr(part, key), rng)})
    if isinstance(part, frozenset):
        return frozenset([rng.choice([*NONSENSE, "LIFT", "gas"])])
    return rng.choice(EXTREMES if rng.random() < 0.8 else NONSENSE)


def with_extremes(mission, rng):
    """Valid, but with many values at the ends of their ranges."""
    for _ in range(25):
        with suppress(InputError):
            validate(odd := with_odd_value(mission, rng))
            if sum(flow.count(odd.shift) for flow in odd.flows) < 50:  # to stay quick
                mission = odd
    return mission


def mutated(data, rng):
    """As a slip of the hand, a bad merge or a failing disk would leave it."""
    start = rng.randrange(len(data))
    lines = data.splitlines(keepends=True)
    word = rng.choice(list(re.finditer(rb"[\w.]+", data)))
    number = rng.choice(list(re.finditer(rb"[\d.]+", data)))
    return rng.choice(
        [
            data[:start],
            data[:start] + data[start + rng.randint(1, 9) :],
            data[:start] + rng.randbytes(rng.randint(1, 2)) + data[start:],
            b"".join(rng.sample(lines, len(lines))),
            b"".join([*lines, rng.choice(lines)]),
            *[data[: word.start()] + rng.choice(WORDS).encode() + data[word.end() :]] * 3,
            *[data[: number.start()] + b"%g" % rng.choice(EXTREMES) + data[number.end() :]] * 3,
        ]
    )


@pytest.mark.parametrize("is_extreme", [False, True])
@pytest.mark.parametrize(("make", "seeds"), [(random_mission, SEEDS), (random_shift, SEEDS[::3])])
def test_valid_missions_get_a_plan(tmp_path, make, seeds, is_extreme):
    for seed in seeds:
        mission = make(rng := random.Random(seed))
        mission = with_extremes(mission, rng) if is_extreme else mission
        assert plans_or_refuses(mission, tmp_path, seed), seed


@pytest.mark.parametrize("make", [random_mission, random_shift])
def test_missions_with_odd_values(tmp_path, make):
    outcomes = []
    for seed in SEEDS:
        rng = random.Random(seed)
        mission = with_odd_value(make(rng), rng)
        outcomes.append(plans_or_refuses(mission, tmp_path, seed))
    assert set(outcomes) == {True, False}


@pytest.mark.parametrize(
    ("mission", "parts"),
    [
        (
            "mission.yaml",
            ["mission.yaml"] * 4 + ["site.yaml", "site.pgm", "zones.yaml", "slow.yaml"],
        ),
        ("lanes.json", ["lanes.json", "lanes.graphml", "tasks.csv"]),
    ],
)
def test_mutated_files(tmp_path, mission, parts):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    outcomes = []
    for seed in SEEDS:
        rng = random.Random(seed)
        original = (path := tmp_path / rng.choice(parts)).read_bytes()
        path.write_bytes(mutated(original, rng))
        outcomes.append(plans_or_refuses(tmp_path / mission, tmp_path, seed))
        path.write_bytes(original)
    assert set(outcomes) == {True, False}


def test_mutated_plans_are_judged_or_refused(tmp_path):
    mission = load_mission(SAMPLES / "mission.yaml")
    outcomes = set()
    for seed in SEEDS:
        path = tmp_path / "plan.json"
        path.write_bytes(mutated((SAMPLES / "plan.json").read_bytes(), random.Random(seed)))
        try:
            outcomes.add("invalid" if check(mission, load_plan(path)) else "valid")
        except InputError as error:
            assert_clear(error, seed)
            outcomes.add("refused")
    assert outcomes == {"valid", "invalid", "refused"}
