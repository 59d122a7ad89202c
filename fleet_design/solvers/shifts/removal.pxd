cimport cython

from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Tour, Window
from fleet_design.solvers.shifts.upkeep cimport Upkeep

cdef int NEAR_TOURS, LONGEST_STRING
cdef double MEAN_REMOVED, SPLIT, LONGER_GAP, AT_UNSERVED


@cython.final
cdef class Removal(Operator):
    cdef Window seed
    cdef double time_weight
    cdef int* nearest  # by tour: its stop that is nearest to the seed
    cdef double* _distance
    cdef Upkeep _upkeep

    cdef int aim(self) noexcept nogil
    cdef bint cut_strings(self) noexcept nogil
    cdef void _aim_at_a_stop(self) noexcept nogil
    cdef void _rank_tours(self) noexcept nogil
    cdef double _find_nearest(self, int index) noexcept nogil
    @cython.locals(is_cut=bint)
    cdef void _cut(self, Tour* tour, int at, int length) noexcept nogil
