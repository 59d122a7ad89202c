"""Any mission gives either a plan that the checker accepts, or a clear input error."""

import math
import os
import random
import re
import shutil
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from fleet_design import (
    Grid,
    InputError,
    Lane,
    Mission,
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
    assert plan.served + len(plan.unserved) == len(mission.tasks), seed
    return True


def assert_clear(error, seed):
    assert error.faults[0].place, seed
    for fault in error.faults:
        assert fault.cause, seed
        assert len(str(fault).encode()) < 1_000, seed
        assert "\n" not in str(fault), seed


def random_mission(rng):
    def point():
        return rng.choice([(0, 0), (rng.randint(0, 8), rng.randint(0, 8)), (rng.uniform(-1, 9), 3)])

    def grid(values):
        cells = np.array([rng.choices(values, k=10) for _ in range(10)], np.int8)
        return Grid(cells, rng.choice([0.3, 1.0]), rng.choice([(-0.5, -0.5), (-1, -2)]))

    def some(**options):
        return {key: value for key, value in options.items() if rng.random() < 0.3}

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


def with_odd_value(part, rng):
    """The mission, or a part of it, with one value somewhere inside replaced."""
    if isinstance(part, tuple) and part:
        at = rng.randrange(len(part))
        return (*part[:at], with_odd_value(part[at], rng), *part[at + 1 :])
    if isinstance(part, Mission | RobotType | Task | Grid | SpeedMask | SiteGraph | Lane):
        keys = [field.name for field in fields(part) if field.name != "source"]
        key = rng.choice(keys + ["robot_types", "tasks"] * 6 * isinstance(part, Mission))
        return replace(part, **{key: with_odd_value(getattr(part, key), rng)})
    if isinstance(part, frozenset):
        return frozenset([rng.choice([*NONSENSE, "LIFT", "gas"])])
    return rng.choice(EXTREMES if rng.random() < 0.8 else NONSENSE)


def extreme_mission(rng):
    """Valid, but with many values at the ends of their ranges."""
    mission = random_mission(rng)
    for _ in range(25):
        with suppress(InputError):
            validate(odd := with_odd_value(mission, rng))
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


@pytest.mark.parametrize("make", [random_mission, extreme_mission])
def test_valid_missions_get_a_plan(tmp_path, make):
    for seed in SEEDS:
        assert plans_or_refuses(make(random.Random(seed)), tmp_path, seed), seed


def test_missions_with_odd_values(tmp_path):
    outcomes = []
    for seed in SEEDS:
        rng = random.Random(seed)
        mission = with_odd_value(random_mission(rng), rng)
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
