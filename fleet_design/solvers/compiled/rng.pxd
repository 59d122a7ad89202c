cimport cython

from fleet_design.solvers.compiled.arena cimport Arena


@cython.final
cdef class Rng(Arena):
    cdef unsigned long long _state

    cdef unsigned long long bits(self) noexcept nogil
    cdef double uniform(self) noexcept nogil
    cdef int below(self, int limit) noexcept nogil
    cdef void shuffle(self, int* values, int count) noexcept nogil
