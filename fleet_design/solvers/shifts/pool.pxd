cimport cython

from fleet_design.solvers.shifts.choices cimport Order
from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Window

cdef int NEWCOMERS, SAMPLE


@cython.final
cdef class Pool(Operator):
    cdef int newcomers
    cdef double* _keys

    cdef void add_unserved(self, int chosen, Window* seed, double time_weight) noexcept nogil
    cdef void sort(self) noexcept nogil
    cdef void _draw(self, int index) noexcept nogil
    cdef double _key(self, Order order, int task) noexcept nogil
