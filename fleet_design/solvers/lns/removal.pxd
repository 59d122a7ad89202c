cimport cython

from fleet_design.solvers.compiled.arrays cimport travel_time
from fleet_design.solvers.lns.workspace cimport Operator

cdef int LONGEST_STRING, LONGEST_KEPT
cdef double SPLIT, SAME_TOUR_AGAIN


@cython.final
cdef class Removal(Operator):
    cdef long long* _last_cut
    cdef long long _calls

    cdef void strings(self, int seed, int count) noexcept nogil
    cdef void _string(self, int task, int length) noexcept nogil
    cdef void robot(self, int slot) noexcept nogil
    cdef void refresh(self) noexcept nogil
    cdef void trim(self) noexcept nogil
    cdef int _least_worth_its_lateness(self, int slot) noexcept nogil
