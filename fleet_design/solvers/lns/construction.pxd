cimport cython

from fleet_design.solvers.compiled.arrays cimport travel_time
from fleet_design.solvers.lns.workspace cimport Operator

cdef double NOISE
cdef int ALWAYS_FINISHED


@cython.final
cdef class Construction(Operator):
    cdef double* _yields
    cdef int* _candidates

    cdef void buy_fleet(self) noexcept nogil
    cdef bint _must_stop(self) noexcept nogil
    cdef int _most_promising(self, int excluded) noexcept nogil
    cdef int build_tour(self, int vehicle) noexcept nogil
