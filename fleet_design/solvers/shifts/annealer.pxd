cimport cython

from fleet_design.solvers.shifts.crossing cimport Crossing
from fleet_design.solvers.shifts.choices cimport Habit
from fleet_design.solvers.shifts.insertion cimport Insertion
from fleet_design.solvers.shifts.pool cimport Pool
from fleet_design.solvers.shifts.record cimport Record
from fleet_design.solvers.shifts.removal cimport Removal
from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.upkeep cimport Upkeep

cdef double CROSS, RETYPE, GIFT, STRIP_CHARGES, ANOTHER_SLOT


cdef struct Cooling:
    double temperature
    double wildness
    double urgency
    double goal


@cython.final
cdef class Annealer(Operator):
    cdef public long long iterations
    cdef readonly int complete_steps
    cdef readonly int fewest_unserved
    cdef public bint is_sliced
    cdef Record _record
    cdef Upkeep _upkeep
    cdef Removal _removal
    cdef Crossing _crossing
    cdef Pool _pool
    cdef Insertion _insertion
    cdef Cooling _cooling
    cdef int _left_over

    @cython.locals(is_kept=bint)
    cdef void _run(self, int steps) noexcept nogil
    cdef void _set_mood(self) noexcept nogil
    @cython.locals(strips=bint)
    cdef bint _ruin(self) noexcept nogil
    @cython.locals(may_retype=bint, may_give_up=bint)
    cdef double _recreate(self, double ceiling) noexcept nogil
    cdef void _tidy(self) noexcept nogil
    cdef void _keep(self) noexcept nogil
