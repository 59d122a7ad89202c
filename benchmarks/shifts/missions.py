"""Seeded missions on an open plane. Each draws its own mix of the rules of format version 2."""

import math
from dataclasses import replace
from random import Random

from fleet_design.model import Charger, Flow, Mission, Pickup, RobotType, Task

SIDE = 40.0


def mixed_mission(seed: int, task_count: int | None = None) -> Mission:
    """By default 3 or 4 tasks with at most 5 stops between them, which brute force can solve."""
    random = Random(seed)
    count = task_count or random.choice([3, 3, 4])
    span = 150.0 if task_count is None else 30.0 * count
    transports = random.randint(0, 5 - count if task_count is None else count)
    tasks = [_task(random, number, number < transports, span) for number in range(count)]
    types = [_robot_type(random, f"type{number}") for number in range(random.randint(1, 2))]
    chargers = [
        Charger(
            f"c{number}",
            _point(random),
            slots=random.choice([None, 1, 1, 2]),
            cost=random.choice([0, 0, 1, 3]),
        )
        for number in range(random.choice([0, 1, 1, 2] if task_count is None else [0, 1, 2, 6]))
    ]
    return Mission(
        depot=_point(random),
        end_depot=random.choice([None, None, _point(random)]),
        budget=random.choice([math.inf, random.uniform(8, 40) * max(1, count / 10)]),
        robot_types=tuple(types),
        tasks=tuple(tasks),
        chargers=tuple(chargers),
        shift=random.choice([None, math.inf, span + random.uniform(0, 150)]),
        prefer="early" if random.random() < 0.2 else "cheap",
    )


def crowded_mission(seed: int, task_count: int | None = None) -> Mission:
    """The same, with every depot, station and charger moved to one of three points."""
    mission, random = mixed_mission(seed, task_count), Random(seed)
    points = [mission.depot, _point(random), _point(random)]

    def moved(thing):
        return thing and replace(thing, position=random.choice(points))

    tasks = (replace(moved(task), pickup=moved(task.pickup)) for task in mission.tasks)
    return replace(mission, tasks=tuple(tasks), chargers=tuple(map(moved, mission.chargers)))


def plant_mission(hours: float, per_hour: float, places: int, seed: int = 0) -> Mission:
    """Tugs that carry one load at a time, in three flows for each station, and pay for slots."""
    random = Random(seed)
    stations = [(random.uniform(0, 180), random.uniform(0, 90)) for _ in range(places)]
    flows = [
        Flow(
            stations[number % places],
            stations[(number + random.randrange(1, places)) % places],
            id=f"f{number}",
            per_hour=per_hour / (3 * places),
            within=600,
            start=random.uniform(0, 3600 * 3 * places / per_hour),
            pickup_time=20,
            service_time=20,
        )
        for number in range(3 * places)
    ]
    charging = {"charge_time": 1200, "dock_time": 20, "idle_drain": 0.3, "battery_reserve": 0.1}
    return Mission(
        depot=(90, 0),
        budget=math.inf,
        robot_types=(RobotType("tug", cost=40, speed=1.2, battery=3600, capacity=1, **charging),),
        chargers=(Charger("west", (40, 45), cost=4), Charger("east", (140, 45), cost=4)),
        flows=tuple(flows),
        shift=3600 * hours,
    )


def _point(random: Random) -> tuple[float, float]:
    return round(random.uniform(0, SIDE), 1), round(random.uniform(0, SIDE), 1)


def _task(random: Random, number: int, is_transport: bool, span: float) -> Task:
    release = random.choice([0.0, random.uniform(0, 0.7 * span)])
    deadline = random.choice([math.inf, release + random.uniform(40, 140)])
    pickup = Pickup(_point(random), release=release, service_time=random.choice([0, 4]))
    return Task(
        f"t{number}",
        _point(random),
        release=0.0 if is_transport else release,
        deadline=deadline,
        service_time=random.choice([0, 3, 8]),
        reward=random.choice([1, 1, 2, 3.5]),
        load=random.choice([0, 1, 2, 3]),
        pickup=pickup if is_transport else None,
        requirements=frozenset(["arm"] if random.random() < 0.15 else []),
    )


def _robot_type(random: Random, name: str) -> RobotType:
    is_aerial = random.random() < 0.2
    return RobotType(
        name,
        cost=random.choice([5, 8, 12]),
        speed=random.choice([1.0, 1.5]),
        battery=random.choice([math.inf, *(random.uniform(45, 130) for _ in range(4))]),
        kind="aerial" if is_aerial else "ground",
        climb_speed=5.0 if is_aerial else None,
        capabilities=frozenset(["arm"] if random.random() < 0.7 else []),
        max_count=random.choice([None, None, 1, 2]),
        owned=random.choice([0, 0, 0, 1]),
        operating_cost=random.choice([0, 0, 0.02]),
        distance_cost=random.choice([0, 0, 0.03]),
        depot=random.choice([None, None, None, _point(random)]),
        stop_time=random.choice([0, 0, 1.5]),
        capacity=random.choice([math.inf, 3, 4]),
        reload_time=random.choice([None, 0, 5]),
        charge_time=random.choice([None, 0, 20, 40, 90]),
        dock_time=random.choice([0, 3]),
        idle_drain=random.choice([0, 0.3, 1]),
        battery_reserve=random.choice([0, 0.1]),
    )
