cimport cython

from fleet_design.solvers.shifts.labelling cimport Labelling
from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Tour
from fleet_design.solvers.shifts.tours cimport Tours

cdef int STRETCH


@cython.final
cdef class Upkeep(Operator):
    cdef Labelling _labelling
    cdef Tours _spare

    cdef void take_out(self, Tour* tour, int at) noexcept nogil
    cdef bint mend(self, int index) noexcept nogil
    cdef void drop_reloads(self, int index) noexcept nogil
    cdef void add_reload_anywhere(self, int index) noexcept nogil
    @cython.locals(wants_more=bint)
    cdef void move_charges(self, int index, int around) noexcept nogil
    cdef bint retype(self, int index, int vehicle) noexcept nogil
    cdef void refit(self, Tour* tour, int vehicle) noexcept nogil
    cdef void choose_type(self, int index) noexcept nogil
    cdef bint _recharge(self, int index) noexcept nogil
    cdef bint _suits(self, Tour* tour, int vehicle) noexcept nogil
    cdef Tour* _begin(self, int index) noexcept nogil
    cdef void _go_back(self, int index) noexcept nogil
