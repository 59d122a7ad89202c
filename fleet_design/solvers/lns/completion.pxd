cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays
from fleet_design.solvers.compiled.tours cimport Tours


@cython.final
cdef class Completion(Arena):
    cdef Arrays _arrays
    cdef Tours _tours
    cdef Tours _saved
    cdef int* _by_reward
    cdef int* _displaced

    cdef bint _fill(self) noexcept nogil
    cdef bint _insert(self, int task, double spare) noexcept nogil
    cdef bint _buy_robot_for(self, int task, double spare) noexcept nogil
    cdef bint _shed(self) noexcept nogil
    cdef bint _dissolve(self, int slot) noexcept nogil
    cdef bint _hand_over(self, int slot, int vehicle) noexcept nogil
    cdef int _displace(self, int slot) noexcept nogil
    cdef bint _keep_if_better(self, double margin) noexcept nogil
