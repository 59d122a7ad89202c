"""Layouts and vehicles for the tests of guided, rated and rectangular types."""

import json
import math
from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np

from fleet_design import Lane, Mission, RobotType, SiteGraph, Task, Zone, load_graph, save_mission
from fleet_design.travel.polyline import nearest_on_lines
from fleet_design.vehicle import vehicle_of

COMMON = {"cost": 1, "battery": math.inf}
FORK = RobotType(
    "fork", speed=1.6, length=2, width=1, acceleration=0.5, turn_rate=0.8, guided=True, **COMMON
)


def graph(nodes, one_way=(), two_way=(), **more):
    """Each way is the names of some nodes in turn, with spaces between them."""
    ways = [way.split() for way in (*one_way, *two_way)] + [way.split()[::-1] for way in two_way]
    return SiteGraph(nodes, tuple(Lane(*ends) for way in ways for ends in pairwise(way)), **more)


def save_as_lif(lanes, path):
    agv = [{"vehicleTypeId": "agv", "rotationAllowed": True}]
    nodes = [
        {"nodeId": name, "nodePosition": {"x": x, "y": y}, "vehicleTypeNodeProperties": agv}
        for name, (x, y) in lanes.nodes.items()
    ]
    edges = [
        {
            "edgeId": f"{lane.start}-{lane.end}",
            "startNodeId": lane.start,
            "endNodeId": lane.end,
            "vehicleTypeEdgeProperties": agv,
        }
        for lane in lanes.lanes
    ]
    layout = {"layoutId": "hall", "nodes": nodes, "edges": edges, "stations": []}
    path.write_text(json.dumps({"metaInformation": {"lifVersion": "1.0.0"}, "layouts": [layout]}))
    return load_graph(path)


def twin_lanes(apart=1.6, length=24):
    """East along y = 0 and west beside it, with a bay beyond each end."""
    xs = range(0, length + 1, 4)
    nodes = {f"{row}{x}": (x, y) for row, y in (("e", 0), ("w", apart)) for x in xs}
    nodes |= {"west": (-4, 0), "east": (length + 4, apart)}
    ring = " ".join([*(f"e{x}" for x in xs), *(f"w{x}" for x in xs[::-1]), "e0"])
    return graph(nodes, [ring], ["west e0", f"east w{length}"])


def passing_forklifts(folder):
    """A saved mission in which two forklifts come towards each other in the twin lanes."""
    lanes, ends = save_as_lif(twin_lanes(), folder / "layout.json"), {"west": "e20", "east": "w4"}
    given = Mission(
        depot=lanes.nodes["west"],
        budget=2,
        robot_types=[
            replace(FORK, name=bay, depot=lanes.nodes[bay], capabilities=[bay]) for bay in ends
        ],
        tasks=[
            Task(far, lanes.nodes[far], requirements=[bay], service_time=2)
            for bay, far in ends.items()
        ],
        graph=lanes,
        parking=list(ends),
    )
    save_mission(given, folder / "mission.yaml")
    return given


def random_layout(seed, robots=5, tasks_each=3):
    """A one-way ring with rounded corners, crooked streets, twin lanes, bays and a zone."""
    rng = np.random.default_rng(seed)
    xs = np.cumsum([0, *rng.choice([1.6, 3, 5, 8], 3)]) + np.array([0, 4, 4, 8])
    ys = np.cumsum([0, *rng.choice([1.6, 3, 5, 8], 3)]) + np.array([0, 4, 4, 8])
    nodes, one_way, two_way, bends = {}, [], [], set()
    for i, j in product(range(4), repeat=2):
        shift = rng.normal(0, 0.3, 2) * (0 < i < 3 and 0 < j < 3 and rng.random() < 0.5)
        nodes[f"n{i}{j}"] = float(xs[i] + shift[0]), float(ys[j] + shift[1])
    ring = []
    for side, corner in enumerate(["n00", "n30", "n33", "n03"]):
        centre = np.array(nodes.pop(corner)) + 2 * np.sign([1 - int(digit) for digit in corner[1:]])
        for step, angle in enumerate(math.pi / 2 * (side + 2 + np.linspace(0, 1, 10))):
            nodes[name := f"{corner}_{step}"] = tuple(
                centre + 2 * np.array([np.cos(angle), np.sin(angle)])
            )
            bends |= {name} if 0 < step < 9 else set()
            ring.append(name)
        ring += [["n10", "n20"], ["n31", "n32"], ["n23", "n13"], ["n02", "n01"]][side]
    one_way.append(" ".join([*ring, ring[0]]))
    for k, is_row in product((1, 2), (True, False)):
        street = [f"n{i}{k}" if is_row else f"n{k}{i}" for i in range(4)][:: rng.choice([1, -1])]
        (two_way if rng.random() < 0.5 else one_way).append(" ".join(street))
    bays = []
    for name in "n10", "n20", "n31", "n32", "n23", "n13", "n02", "n01":
        out = np.array([{"0": -1, "3": 1}.get(digit, 0) for digit in name[1:]])
        nodes[bay := f"bay{name}"] = tuple(nodes[name] + rng.uniform(3.5, 6) * out)
        two_way.append(f"{name} {bay}")
        bays.append(bay)
    nodes = {name: (float(x), float(y)) for name, (x, y) in nodes.items()}
    rng.shuffle(bays)
    stations = [nodes[name] for name in nodes if name not in bends and name not in bays[:robots]]
    tasks = [
        Task(
            f"t{number}",
            stations[rng.integers(len(stations))],
            release=int(rng.integers(40 * tasks_each)),
            service_time=int(rng.integers(10)),
        )
        for number in range(robots * tasks_each)
    ]
    kinds = [
        FORK,
        RobotType("tug", speed=1.2, radius=0.4, guided=True, **COMMON),
        RobotType("cart", speed=1, length=1.2, width=0.7, acceleration=0.8, turn_rate=1, **COMMON),
        RobotType("amr", speed=1.5, radius=0.3, **COMMON),
    ]
    zone = Zone(
        "crossing", [nodes[name] for name in ("n11", "n12", "n21")], int(rng.integers(1, 3))
    )
    return Mission(
        depot=nodes[bays[0]],
        budget=robots,
        robot_types=[kinds[index] for index in rng.permutation(4)[: rng.integers(1, 5)]],
        tasks=tasks,
        graph=graph(nodes, one_way, two_way, bends=bends),
        parking=bays[:robots],
        zones=[zone] * int(rng.integers(2)),
    )


def off_the_lanes(lanes, track):
    """The farthest that it gets from them."""
    ends = np.array([[lanes.nodes[lane.start], lanes.nodes[lane.end]] for lane in lanes.lanes])
    points = np.array(track)[:, None, :2]
    gaps = np.linalg.norm(nearest_on_lines(points, ends[:, 0], ends[:, 1]) - points, axis=2)
    return gaps.min(axis=1).max()


def least_gap(kinds, tracks):
    """Between any two bodies, by their outlines. A track's rows are x, y, z and yaw."""
    outlines = [
        _outlines(kind, np.asarray(track)) for kind, track in zip(kinds, tracks, strict=True)
    ]
    axes = np.exp(1j * np.linspace(0, math.tau, 72, endpoint=False))
    spans = [(outline[:, :, None] / axes).real for outline in outlines]
    ends = [(span.min(axis=1), span.max(axis=1)) for span in spans]
    return min((one[0] - other[1]).max(axis=1).min() for one, other in combinations(ends, 2))


def _outlines(kind, track):
    own = vehicle_of(kind).footprint.radius * np.exp(1j * np.linspace(0, math.tau, 24))
    if kind.length:
        own = np.array(
            [complex(x * kind.length, y * kind.width) / 2 for x in (1, -1) for y in (1, -1)]
        )
    return (track[:, :2] @ (1, 1j))[:, None] + np.exp(1j * track[:, [3]]) * own
