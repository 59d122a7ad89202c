"""Results on disk, by solver and mission, so that only what changed has to be run again."""

import hashlib
import json
from collections.abc import Callable, Collection
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from statistics import fmean

import numpy as np

from benchmarks.peers import runs
from benchmarks.peers.integers import require_purchase_costs_only
from benchmarks.peers.runs import Run
from fleet_design.planning import Instance
from fleet_design.solvers.trips import TripProblem, single_trips

LABELS = {
    "lns": "fleet_design",
    "ortools": "OR-Tools",
    "pyvrp-given": "PyVRP, given our fleet",
    "pyvrp-race": "PyVRP, racing fleets",
}


@dataclass(frozen=True)
class Result:
    """The runs on one mission, by solver."""

    name: str
    runs: dict[str, list[Run]]

    @property
    def seconds(self) -> float:
        return max(run.seconds for run in self.runs["lns"])

    @property
    def best(self) -> float:
        return max(run.reward for each in self.runs.values() for run in each)

    def reward(self, solver: str, share: float | None = None) -> float:
        """The mean reward after `share` of our time; by default, at the solver's end."""
        found = self.runs[solver]
        if solver == "lns":
            seconds = (share or 1) * self.seconds
            return fmean(run.reward for run in found if np.isclose(run.seconds, seconds))
        if share is None or share >= runs.PEER_TIME:
            return found[0].reward
        return max(reward for at, reward in found[0].trace if at <= share * self.seconds)

    def gap(self, solver: str, share: float | None = None) -> float:
        """In percent of the best reward of any run."""
        return 100 * (1 - self.reward(solver, share) / self.best) if self.best else 0.0


def compare(
    name: str, instance: Instance, folder: Path, solvers: Collection[str], reuse_ours: bool
) -> Result:
    """A peer's stored runs stand while the mission, its version and its given fleet do."""
    require_purchase_costs_only(single_trips(instance.problem))
    digest, found = _digest(single_trips(instance.problem)), {}

    def obtain(solver: str, key: object, run: Callable[[], list[Run]], reuse: bool = True) -> None:
        path = folder / solver / f"{name}.json"
        stored = json.loads(path.read_text()) if path.exists() else {}
        if not reuse or stored.get("key") != [digest, key]:
            stored = {"key": [digest, key], "runs": [asdict(each) for each in run()]}
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(stored))
        found[solver] = [Run(**each) for each in stored["runs"]]

    obtain("lns", None, lambda: runs.run_ours(instance), reuse_ours)
    if "ortools" in solvers:
        obtain("ortools", version("ortools"), lambda: runs.run_ortools(instance))
    if "pyvrp-given" in solvers:
        fleet = max(found["lns"], key=lambda run: (run.reward, run.seconds, -run.cost)).fleet
        key = [version("pyvrp"), fleet]
        obtain("pyvrp-given", key, lambda: runs.run_pyvrp_given(instance, fleet))
    if "pyvrp-race" in solvers:
        obtain("pyvrp-race", version("pyvrp"), lambda: runs.run_pyvrp_race(instance))
    return Result(name, found)


def _digest(problem: TripProblem) -> str:
    digest = hashlib.sha256()
    for part in (problem, *problem.vehicles):
        for field, value in vars(part).items():
            if field != "vehicles":
                digest.update(np.round(np.asarray(value, float), 6).tobytes())
    return digest.hexdigest()
