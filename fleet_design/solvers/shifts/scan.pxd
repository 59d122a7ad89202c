cimport cython

from fleet_design.solvers.shifts.choices cimport Reload
from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Head, Job, Robot, Tour, Window


# Where a task could go.
cdef struct Opening:
    Tour* tour
    int pickup  # the stop that its pickup follows, or -1
    int drop  # and that the task does
    Reload reload
    double price


cdef int SHORTLIST
cdef double BLINK, WILD_BLINK


@cython.final
cdef class Scan(Operator):
    cdef Opening best
    cdef Opening* shortlist
    cdef int shortlisted
    cdef bint blinks
    cdef int _task
    cdef Job* _job

    cdef void begin(self, int task, double bound) noexcept nogil
    cdef void look_at(self, Tour* tour, double base) noexcept nogil
    cdef void _for_drop(self, Tour* tour, Robot* robot, double base) noexcept nogil
    cdef void _with_reload(self, Tour* tour, Robot* robot, int index, double base) noexcept nogil
    cdef void _for_transport(self, Tour* tour, Robot* robot, double base) noexcept nogil
    cdef void _consider(
        self, Tour* tour, int pickup, int drop, Reload reload, double price
    ) noexcept nogil
    cdef bint _lasts(self, Opening* opening, Robot* robot) noexcept nogil


cdef bint _serve_at(Robot* robot, Head* head, int origin, Window* window) noexcept nogil
