"""Where every robot truly was during a run, and what it was doing."""

from array import array
from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from fleet_design.execution.progress import RobotState
from fleet_design.simulation.simulation import Simulation

STATES: tuple[RobotState, ...] = get_args(RobotState)
_STEPS_PER_FRAME = 2
_COLUMNS = 7


@dataclass(frozen=True, eq=False)
class Recording:
    """Frames, 0.2 s apart but for the last. Arrays go by frame, and then by robot."""

    robots: tuple[str, ...]
    times: NDArray[np.float64]
    poses: NDArray[np.float64]  # x, y, z and yaw
    levels: NDArray[np.float32]  # the share of the battery that is left
    states: NDArray[np.uint8]  # indices into STATES
    is_held: NDArray[np.bool_]  # by traffic, as the status counts it in `waited`


class Recorder:
    """An observer of a simulation."""

    def __init__(self) -> None:
        self._steps, self._times, self._values = 0, array("d"), array("d")

    def __call__(self, simulation: Simulation) -> None:
        if self._steps % _STEPS_PER_FRAME == 0:
            self._add_frame(simulation)
        self._steps += 1

    def finish(self, simulation: Simulation) -> Recording:
        if not self._times or self._times[-1] < simulation.world.time:
            self._add_frame(simulation)
        robots = tuple(simulation.world.robots)
        values = np.array(self._values).reshape(len(self._times), len(robots), _COLUMNS)
        return Recording(
            robots=robots,
            times=np.array(self._times).round(6),
            poses=values[..., :4].copy(),
            levels=values[..., 4].astype(np.float32),
            states=values[..., 5].astype(np.uint8),
            is_held=values[..., 6].astype(bool),
        )

    def _add_frame(self, simulation: Simulation) -> None:
        self._times.append(simulation.world.time)
        for name, robot in simulation.world.robots.items():
            controlled = simulation.manager.robots[name]
            self._values.extend(
                (*robot.body.pose, robot.charge, STATES.index(controlled.state), controlled.is_held)
            )
