cimport cython

from fleet_design.solvers.shifts.fleet cimport Fleet
from fleet_design.solvers.shifts.tours cimport Tours

cdef double _ROUNDING


@cython.final
cdef class Record(Tours):
    cdef double reward
    cdef double cost
    cdef double duration
    cdef double finish
    cdef double _budget
    cdef readonly long long changes

    cdef void offer(self, Fleet fleet) noexcept nogil


cdef int _compare(double one, double other) noexcept nogil
