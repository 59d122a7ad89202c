cimport cython

from fleet_design.solvers.lns.workspace cimport Operator

cdef int REACH, LONGEST_CHAIN
cdef double HEAD_FOR_TAIL


@cython.final
cdef class Rewiring(Operator):
    cdef int* _lifted

    cdef int reconnect(self, int seed) noexcept nogil
    cdef int _reverse(self, int one, int other) noexcept nogil
    cdef int _swap_tails(self, int seed, int other) noexcept nogil
    cdef int hand_over(self, int slot, int vehicle) noexcept nogil
    cdef void force_in(self, int seed) noexcept nogil
    cdef int _place_beside_neighbour(self, int task) noexcept nogil
    cdef int _lift(self, int first, int last, int count) noexcept nogil
    cdef void _lay(self, int start, int stop, int step, int after) noexcept nogil
