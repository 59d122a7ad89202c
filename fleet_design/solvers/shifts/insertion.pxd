cimport cython

from fleet_design.solvers.shifts.labelling cimport Labelling
from fleet_design.solvers.shifts.scan cimport Opening, Scan
from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Tour
from fleet_design.solvers.shifts.tours cimport Tours

cdef int REACH


@cython.final
cdef class Insertion(Operator):
    cdef int gift
    cdef Scan scan
    cdef Labelling _labelling
    cdef Tours _empty  # one of each type
    cdef Tours _drafts

    cdef void prepare(self) noexcept nogil
    cdef bint insert(self, int task, double bound) noexcept nogil
    @cython.locals(is_booked=bint, is_drafted=bint)
    cdef Tour* _choose(self, int task) noexcept nogil
    cdef void _offer_new_robots(self) noexcept nogil
    cdef int _draft(self, Tour* draft, int task, Opening* opening) noexcept nogil
    @cython.locals(is_new=bint)
    cdef bint _commit(self, Tour* chosen) noexcept nogil
