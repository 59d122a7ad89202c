cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.shifts.data cimport Data
from fleet_design.solvers.shifts.fleet cimport Fleet
from fleet_design.solvers.shifts.slots cimport Slots


@cython.final
cdef class Step(Arena):
    cdef readonly Data data
    cdef readonly Fleet fleet
    cdef readonly Slots slots
    cdef Rng rng
    cdef public bint is_stopped
    cdef bint is_wild
    cdef double* worth  # of serving each task, in the unit of objective
    cdef int* unserved  # those with any worth
    cdef readonly int unserved_count
    cdef int* pool  # the tasks that this step tries to place
    cdef int pool_size
    cdef int* near  # the tours that it looks at, the nearest first
    cdef int near_count

    cdef void list_unserved(self) noexcept nogil
    cdef void look_everywhere(self) noexcept nogil
    cdef int* _is_served


cdef class Operator(Arena):
    cdef Step step
    cdef Data data
    cdef Fleet fleet
    cdef Slots slots
    cdef Rng rng
