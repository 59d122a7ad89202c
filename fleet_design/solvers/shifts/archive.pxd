cimport cython

from fleet_design.solvers.shifts.fleet cimport Fleet
from fleet_design.solvers.shifts.stops cimport Tour
from fleet_design.solvers.shifts.tours cimport Tours


@cython.final
cdef class Archive(Tours):
    cdef Fleet _fleet
    cdef unsigned int* _codes
    cdef dict _places

    cdef long long _code_of(self, Tour* tour) noexcept nogil
