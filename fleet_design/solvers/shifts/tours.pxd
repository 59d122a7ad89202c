from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.shifts.stops cimport Tour


cdef class Tours(Arena):
    cdef Tour* tours
    cdef int room
    cdef int count  # no tour from here up is in use

    cdef void copy_from(self, Tours other) noexcept nogil
