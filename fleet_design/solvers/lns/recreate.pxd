cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.workspace cimport Workspace


@cython.final
cdef class Recreate(Arena):
    cdef Workspace _space
    cdef Arrays _arrays
    cdef Tours _tours
    cdef Rng _rng
    cdef double* _keys
    cdef long* _stamps
    cdef long _stamp
    cdef double _best_price
    cdef int _best_after
    cdef double _spare
    cdef bint _can_buy

    cdef void sort_pool(self, int seed) noexcept nogil
    cdef void insert_pool(self, bint everywhere) noexcept nogil
    cdef void _check_budget(self) noexcept nogil
    cdef void _try_tour(self, int task, int slot) noexcept nogil
    cdef int _try_new_robot(self, int task) noexcept nogil
