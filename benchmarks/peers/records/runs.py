"""One solver on one mission: timed, checked, and kept on disk."""

import hashlib
import json
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from benchmarks.peers.records.clock import on_processor_time
from benchmarks.peers.records.routes import Route, timed
from fleet_design.formats import load_mission
from fleet_design.planning import Instance, assemble, prepare
from fleet_design.solvers import Search, Solution, Tour, allowance, solve

OURS = "fleet_design"
SEED = 0


class Peer(NamedTuple):
    label: str
    package: str
    families: tuple[str, ...]  # whose rules its model covers


_WITHOUT_CHARGING = ("solomon", "homberger", "lilim", "golden")
PEERS = {
    "pyvrp": Peer("PyVRP", "pyvrp", _WITHOUT_CHARGING),
    "vroom": Peer("VROOM", "pyvroom", _WITHOUT_CHARGING),
    "ortools": Peer("OR-Tools", "ortools", _WITHOUT_CHARGING),
    "routingblocks": Peer("RoutingBlocks", "routingblocks", ("electric",)),
}


@dataclass(frozen=True)
class Case:
    family: str
    path: Path
    seconds: float
    robots: int | None  # the record's, unless the fleet is mixed
    record: float  # its distance; for a mixed fleet, its total cost

    @cached_property
    def instance(self) -> Instance:
        return prepare(load_mission(self.path))


@dataclass(frozen=True)
class Run:
    robots: int
    cost: float
    travel_cost: float
    fault: str  # why the answer does not count, if it does not
    cpu_seconds: float  # as measured, with the building of the model
    routes: list[Route]


def run(instance: Instance, solver: str, seconds: float) -> Run:
    problem = instance.problem
    if solver == OURS:
        began = time.process_time()
        with on_processor_time(allowance):
            tours = solve(problem, Search(time_limit=seconds, seed=SEED, threads=1)).tours
        return judge(instance, tours, time.process_time() - began)
    model = import_module(f"{__package__}.{solver}_model")
    began = time.process_time()
    routes = model.solve(instance, seconds, SEED)
    cpu_seconds = time.process_time() - began
    return judge(instance, [timed(problem, route) for route in routes], cpu_seconds)


def judge(instance: Instance, tours: Sequence[Tour], cpu_seconds: float) -> Run:
    """Nothing that a solver says of its own answer is believed."""
    problem = instance.problem
    try:
        missed = len(assemble(instance, Solution(tuple(tours)), with_bound=False).unserved)
        fault = f"misses {missed} of {problem.task_count} tasks" if missed else ""
    except RuntimeError as refusal:  # a heading, and then what the plan checker found
        fault = f"invalid: {str(refusal).splitlines()[1]}"
    cost = problem.score(tours).cost
    prices = sum(problem.vehicles[tour.vehicle].cost for tour in tours)
    routes = [Route(tour.vehicle, [stop[:2] for stop in tour.stops]) for tour in tours]
    return Run(len(tours), cost, cost - prices, fault, round(cpu_seconds, 2), routes)


class Store:
    """A run stands while its mission, its time and its peer's version do."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def get(self, case: Case, solver: str, factor: float) -> Run | None:
        path = self._path(case, solver, factor)
        stored = json.loads(path.read_text()) if path.exists() else {}
        return Run(**stored["run"]) if stored and stored["key"] == _key(case, solver) else None

    def put(self, case: Case, solver: str, factor: float, found: Run) -> None:
        path = self._path(case, solver, factor)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".part")  # so that an interruption leaves no half of a file
        draft.write_text(json.dumps({"key": _key(case, solver), "run": asdict(found)}))
        draft.replace(path)

    def _path(self, case: Case, solver: str, factor: float) -> Path:
        return self._folder / f"{solver}-{factor:g}x" / case.path.name


def _key(case: Case, solver: str) -> list[object]:
    release = None if solver == OURS else version(PEERS[solver].package)
    return [hashlib.sha256(case.path.read_bytes()).hexdigest(), case.seconds, release]
