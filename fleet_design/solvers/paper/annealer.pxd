cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.compiled.tours cimport Tours

cdef double ROBOT_REMOVAL_CHANCE, MOST_ROBOTS_REMOVED, MOST_TASKS_REMOVED
cdef double NO_DISCOUNT_CHANCE, NOISE, FIRST_TEMPERATURE, LAST_TEMPERATURE


@cython.final
cdef class Annealer(Arena):
    cdef Arrays _arrays
    cdef Rng _rng
    cdef Tours _tours
    cdef Tours _accepted
    cdef Tours _best
    cdef int* _chosen
    cdef double _mean_reward
    cdef double _no_discount_chance

    cdef void _iterate(self, double progress) noexcept nogil
    cdef void _keep_if_best(self) noexcept nogil
    cdef void _remove_robots(self) noexcept nogil
    cdef void _remove_tasks(self) noexcept nogil
    cdef int _most(self, double share, int count) noexcept nogil
    cdef void _repair(self, double no_discount_chance) noexcept nogil
    cdef void _assign(self, int task, double no_discount_chance) noexcept nogil
    cdef double _noise(self) noexcept nogil
