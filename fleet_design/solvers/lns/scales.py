"""The sizes of things in one problem, so that no setting of the search depends on its units."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.problem import Floats
from fleet_design.solvers.trips import TripProblem, TripVehicle

_SAMPLED_TASKS = 32
_NEAREST = 3


@dataclass(frozen=True)
class Scales:
    """Rough figures, from a sample of the tasks. The arrays have one entry per vehicle."""

    reward: float  # of a typical task
    low_reward: float  # of a task among the least rewarding
    has_releases: bool
    hop: Floats  # seconds from a task to one nearby
    worth: Floats  # reward per second of a busy robot
    is_symmetric: list[bool]
    returns_in_time: list[bool]  # whenever it keeps its deadlines

    @classmethod
    def of(cls, problem: TripProblem) -> "Scales":
        rewards = problem.reward[problem.reward > 0]
        rewards = np.sort(rewards) if len(rewards) else np.ones(1)
        reward = float(rewards.mean())
        hop = np.array([_hop(vehicle) for vehicle in problem.vehicles])
        return cls(
            reward=reward,
            low_reward=float(rewards[len(rewards) // 10]),
            has_releases=bool(problem.release.any()),
            hop=hop,
            worth=reward / (hop + problem.service_time.mean()),
            is_symmetric=[_is_symmetric(vehicle) for vehicle in problem.vehicles],
            returns_in_time=[_returns_in_time(problem, vehicle) for vehicle in problem.vehicles],
        )


def _sample(tasks: NDArray[np.intp]) -> NDArray[np.intp]:
    return tasks[:: len(tasks) // _SAMPLED_TASKS + 1]


def _hop(vehicle: TripVehicle) -> float:
    tasks = np.flatnonzero(vehicle.capable)
    lengths = np.sort(vehicle.lengths[_sample(tasks)[:, None], tasks])[:, 1 : _NEAREST + 1]
    between = vehicle.pace * _finite_mean(lengths) + vehicle.stop_time
    # The way out and back counts too, or tasks that share a few places would seem to take no time.
    round_trip = _finite_mean(vehicle.outbound[tasks] + vehicle.inbound[tasks])
    return between + round_trip / max(1, len(tasks)) or 1.0


def _finite_mean(values: Floats) -> float:
    finite = values[np.isfinite(values)]
    return float(finite.mean()) if len(finite) else 0.0


def _is_symmetric(vehicle: TripVehicle) -> bool:
    """A sample will do: a wrong answer can mislead a move, but each tour is then timed in full."""
    tasks = _sample(np.arange(len(vehicle.lengths)))
    there, back = vehicle.lengths[tasks], vehicle.lengths[:, tasks].T
    return bool((there <= back * (1 + 1e-9)).all() and (back <= there * (1 + 1e-9)).all())


def _returns_in_time(problem: TripProblem, vehicle: TripVehicle) -> bool:
    home = (problem.deadline + problem.service_time + vehicle.inbound)[vehicle.capable]
    return bool(np.isfinite(home).all() and (home <= vehicle.battery).all())
