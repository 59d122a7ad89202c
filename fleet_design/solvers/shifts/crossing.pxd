cimport cython

from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Tour
from fleet_design.solvers.shifts.tours cimport Tours
from fleet_design.solvers.shifts.upkeep cimport Upkeep

cdef int SHIFT


@cython.final
cdef class Crossing(Operator):
    cdef Upkeep _upkeep
    cdef Tours _spare

    cdef bint swap_tails(self, int one, int near_one, int other, int near_other) noexcept nogil
    cdef double _price(self, Tour* head, int last, Tour* tail, int first) noexcept nogil
    cdef void _graft(self, Tour* head, int last, Tour* tail, int first) noexcept nogil


cdef bint _can_be_cut(Tour* tour, int last) noexcept nogil
