cimport cython

from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Tour
from fleet_design.solvers.shifts.tours cimport Tours
from fleet_design.solvers.shifts.upkeep cimport Upkeep


@cython.final
cdef class Slices(Operator):
    cdef Tours _whole
    cdef Upkeep _upkeep
    cdef int* _first  # by tour: the indices in the whole of its slice's first and last stops
    cdef int* _last
    cdef int* _ends  # by task: how many of its ends lie in the slice

    cdef void _cut(self, int index, double begin, double end) noexcept nogil
    cdef void _pin_tasks(self, Tour* tour) noexcept nogil
    cdef void _paste(self, int index) noexcept nogil
