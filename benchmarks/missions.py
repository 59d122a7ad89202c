"""Seeded missions to measure on: the paper's three experiments, and mixed sites of any size."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import label

from fleet_design.examples import CAMPUS_MAP
from fleet_design.formats import load_map
from fleet_design.model import Kind, Mission, RobotType, Task


def _robot(
    name: str, skills: str, speed: float, battery: float, cost: float, kind: Kind = "ground"
) -> RobotType:
    capabilities = frozenset(skills.split())
    return RobotType(
        name, capabilities=capabilities, speed=speed, battery=battery, cost=cost, kind=kind
    )


class Experiment(NamedTuple):
    """A set-up of Wilde and Alonso-Mora. The paper gives no scale, so `side` is ours."""

    catalogue: tuple[RobotType, ...]
    requirements: tuple[str, ...]  # each task draws one of these
    deadline: float
    side: float  # of the square that holds the tasks, on the open plane


EXPERIMENTS = {
    1: Experiment(
        (
            _robot("agv_a", "a", 1, 200, 20),
            _robot("agv_b", "b", 1, 200, 20),
            _robot("agv_ab", "a b", 1.5, 500, 25),
        ),
        requirements=("a", "b"),
        deadline=150,
        side=130,
    ),
    2: Experiment(
        (
            _robot("agv_a", "a", 1, 300, 20),
            _robot("agv_b", "b", 1, 300, 20),
            _robot("agv_c", "c", 1, 300, 20),
            _robot("agv_abc", "a b c", 1.5, 300, 30),
            _robot("agv_ab", "a b", 1, 250, 25),
        ),
        requirements=("a", "b", "c"),
        deadline=math.inf,
        side=160,
    ),
    3: Experiment(
        (
            _robot("agv_a", "a", 1, 300, 20),
            _robot("agv_ab", "a b", 1.5, 300, 25),
            _robot("uav_ac", "a c", 2, 300, 20, "aerial"),
            _robot("uav_c", "c", 2, 250, 10, "aerial"),
            _robot("uav_a", "a", 3, 250, 15, "aerial"),
        ),
        requirements=("a", "b", "c", "a c"),
        deadline=150,
        side=160,
    ),
}

CAMPUS_DEPOT = (0.0, 0.0)

SITE_SIDE = 400.0
SITE_CATALOGUE = (
    _robot("patrol", "camera", 1.1, 850, 13),
    _robot("cart", "carry", 0.9, 1000, 12),
    _robot("courier", "camera carry", 1.3, 750, 24),
    _robot("sampler", "probe", 1, 950, 17),
    _robot("quadruped", "camera carry probe", 1.6, 650, 38),
    _robot("scout", "overhead", 4, 180, 10, "aerial"),
    _robot("surveyor", "camera overhead", 3.2, 280, 22, "aerial"),
    _robot("sniffer", "probe overhead", 2.8, 380, 28, "aerial"),
)
SITE_REQUIREMENTS = ("camera", "carry", "probe", "overhead", "camera carry", "camera overhead")


def experiment_mission(number: int, task_count: int, budget: float, seed: int = 0) -> Mission:
    """One trial of experiment 1, 2 or 3 on the open plane. The tasks do not vary with budget."""
    experiment = EXPERIMENTS[number]
    rng = np.random.default_rng([number, task_count, seed])
    positions = rng.uniform(0, experiment.side, (task_count, 2))
    return Mission(
        depot=(experiment.side / 2, experiment.side / 2),
        budget=budget,
        robot_types=experiment.catalogue,
        tasks=_experiment_tasks(experiment, positions, rng),
    )


def campus_mission(number: int, task_count: int, budget: float, seed: int = 0) -> Mission:
    """The same on the campus map, with tasks spread evenly over the free cells that connect to
    the depot. Ground robots keep to those cells, and UAVs fly straight."""
    experiment, campus = EXPERIMENTS[number], load_map(CAMPUS_MAP)
    regions = label(~campus.as_obstacles())[0]
    column, row = (np.subtract(CAMPUS_DEPOT, campus.origin) / campus.resolution).astype(int)
    cells = np.argwhere(regions == regions[row, column])[:, ::-1]
    rng = np.random.default_rng([number, task_count, seed])
    positions = campus.origin + (rng.choice(cells, task_count) + 0.5) * campus.resolution
    return Mission(
        map=campus,
        depot=CAMPUS_DEPOT,
        budget=budget,
        robot_types=experiment.catalogue,
        tasks=_experiment_tasks(experiment, positions, rng),
    )


def _experiment_tasks(
    experiment: Experiment, positions: np.ndarray, rng: np.random.Generator
) -> tuple[Task, ...]:
    return tuple(
        Task(
            f"t{index}",
            (x, y),
            requirements=_draw(experiment.requirements, rng),
            deadline=experiment.deadline,
        )
        for index, (x, y) in enumerate(positions.tolist())
    )


def site_mission(task_count: int, budget: float | None = None, seed: int = 0) -> Mission:
    """Eight types, with rewards, deadlines and service times. The default budget is too small
    to serve every task, so the choice of fleet matters."""
    rng = np.random.default_rng([task_count, seed])
    tasks = tuple(
        Task(
            f"t{index}",
            (x, y),
            requirements=_draw(SITE_REQUIREMENTS, rng),
            deadline=float(rng.integers(150, 801)),
            service_time=float(rng.integers(0, 11)),
            reward=float(rng.integers(1, 6)),
        )
        for index, (x, y) in enumerate(rng.uniform(0, SITE_SIDE, (task_count, 2)).tolist())
    )
    return Mission(
        depot=(SITE_SIDE / 2, SITE_SIDE / 2),
        budget=round(2.3 * task_count**0.75) if budget is None else budget,
        robot_types=SITE_CATALOGUE,
        tasks=tasks,
    )


def suite(seed: int = 0) -> dict[str, Mission]:
    """The standard missions by name, from 20 to 1,000 tasks."""
    missions = {
        f"exp{number}-n{task_count}-b{budget}": experiment_mission(number, task_count, budget, seed)
        for number in EXPERIMENTS
        for task_count, budget in ((20, 50), (60, 70), (100, 90))
    }
    for task_count in (200, 500, 1000):
        mission = site_mission(task_count, seed=seed)
        missions[f"site-n{task_count}-b{mission.budget}"] = mission
    return missions


def allowed_seconds(mission: Mission) -> float:
    """The search time that the benchmarks give our solver: a second per 100 tasks, at least 1."""
    return max(1.0, len(mission.tasks) / 100)


def _draw(choices: Sequence[str], rng: np.random.Generator) -> frozenset[str]:
    return frozenset(choices[int(rng.integers(len(choices)))].split())
