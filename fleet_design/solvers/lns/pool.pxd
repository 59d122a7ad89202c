cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.neighbours cimport Neighbours

cdef int NEAR_SEED, NEAR_GAP, ELSEWHERE, LONGEST_SORT
cdef double SHUFFLED, BY_REWARD, NEWCOMERS_FIRST


@cython.final
cdef class Pool(Arena):
    cdef Tours _tours
    cdef Neighbours _neighbours
    cdef Rng _rng
    cdef int* tasks
    cdef int size
    cdef int* was_served
    cdef int* _is_in
    cdef double* _keys

    cdef void add(self, int task, bint was_served) noexcept nogil
    cdef void take_out(self, int task) noexcept nogil
    cdef void add_unserved_around(self, int seed) noexcept nogil
    cdef void _add_unserved_near(self, int task, int reach, int most) noexcept nogil
    cdef void sort(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef int any_task_of(self, int slot) noexcept nogil
