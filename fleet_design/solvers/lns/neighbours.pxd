cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays


@cython.final
cdef class Neighbours(Arena):
    cdef Arrays _arrays
    cdef int* _lists
    cdef int* _is_known
    cdef double* _distances
    cdef int _width

    cdef int* of(self, int task) noexcept nogil
    cdef void _measure_from(self, int task) noexcept nogil
    cdef void _select_nearest(self, int* nearest) noexcept nogil
