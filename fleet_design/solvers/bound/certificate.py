"""What a set of Lagrangian prices proves of every fleet at once."""

from typing import NamedTuple

from fleet_design.solvers.problem import Floats


class Certificate(NamedTuple):
    """No plan's reward exceeds `constant + worth @ robots + rate * operating costs`."""

    constant: float
    worth: Floats  # of one robot of each type; infinite where it says nothing of that type
    rate: float
