"""What the operators of one thread share."""

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.neighbours import Neighbours
from fleet_design.solvers.lns.objective import Objective
from fleet_design.solvers.lns.pool import Pool
from fleet_design.solvers.lns.record import Record
from fleet_design.solvers.lns.scales import Scales


class Workspace(Arena):
    """`tours` are the ones being changed. Another thread may set `is_stopped`, and nothing else."""

    def __init__(self, arrays: Arrays, scales: Scales, rng: Rng) -> None:
        self.arrays, self.rng = arrays, rng
        self.tours = Tours(arrays)
        self.neighbours = Neighbours(arrays)
        self.pool = Pool(self.tours, self.neighbours, rng)
        self.objective = Objective(arrays, scales)
        self.record = Record(arrays)
        self.is_stopped = False


class Operator(Arena):
    """The base of whatever changes a workspace's tours."""

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.arrays, self.rng, self.tours = space.arrays, space.rng, space.tours
        self.neighbours, self.pool, self.objective = space.neighbours, space.pool, space.objective
