cimport cython

from fleet_design.solvers.shifts.insertion cimport Insertion
from fleet_design.solvers.shifts.record cimport Record
from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.tours cimport Tours
from fleet_design.solvers.shifts.upkeep cimport Upkeep


@cython.final
cdef class Editor(Operator):
    cdef Upkeep _upkeep
    cdef Insertion _insertion
    cdef Record _record

    cdef void _mend(self, int index) noexcept nogil
