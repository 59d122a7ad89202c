cimport cython

from fleet_design.solvers.shifts.fleet cimport Fleet
from fleet_design.solvers.shifts.tours cimport Tours


@cython.final
cdef class Archive(Tours):
    cdef Fleet _fleet
    cdef unsigned int* _codes
    cdef dict _places
