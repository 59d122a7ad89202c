cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.tours cimport Tours


@cython.final
cdef class Record(Arena):
    cdef readonly Tours tours
    cdef readonly double reward
    cdef readonly double cost
    cdef readonly double purchase_cost
    cdef readonly double duration

    cdef void offer(self, Tours tours) noexcept nogil
