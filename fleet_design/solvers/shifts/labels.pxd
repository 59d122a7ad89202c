cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.shifts.stops cimport Head, Robot


# One way to get to a stop or a charger.
cdef struct Label:
    Head head
    double price
    double full_by
    double least_used
    int charge  # the last on the way, as an index into `Labelling._charges`, or -1
    int detour  # at a charger: which of those found; else -1


@cython.final
cdef class Labels(Arena):
    cdef Label* labels
    cdef int count
    cdef int most
    cdef bint is_exact

    cdef bint add(self, Robot* robot, Label* label) noexcept nogil
    cdef bint _beats(self, Robot* robot, Label* one, Label* other) noexcept nogil
    cdef void _thin_out(self) noexcept nogil
