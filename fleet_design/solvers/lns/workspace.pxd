cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.neighbours cimport Neighbours


cdef struct Terms:
    int allowed
    bint is_symmetric
    double travel_price
    double duration_price
    double late_price
    double return_share


@cython.final
cdef class Workspace(Arena):
    cdef readonly Arrays arrays
    cdef readonly Tours tours
    cdef readonly Rng rng
    cdef Neighbours neighbours
    cdef Terms* terms
    cdef public double budget
    cdef public double money_price
    cdef int* pool
    cdef int pool_size
    cdef int* origin
    cdef double* P

    cdef void offer(self, int task) noexcept nogil
    cdef void take_out(self, int task) noexcept nogil
    cdef void empty_pool(self) noexcept nogil
    cdef double energy(self) noexcept nogil
