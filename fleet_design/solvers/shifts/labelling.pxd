cimport cython

from fleet_design.solvers.shifts.detours cimport Detours
from fleet_design.solvers.shifts.labels cimport Label, Labels
from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Leg, Robot, Stop, Tail, Tour


# A stop of the stretch that is not a charge, and what is known of the rest without any.
cdef struct Stage:
    Stop* stop
    Leg leg
    Tail tail
    double full_limit  # `full_by` on arrival, if charging were possible everywhere
    double price


cdef struct Charge:
    int previous
    int stage  # that it follows
    int charger
    double start


cdef int LABELS, BROAD_LABELS, MOST_CHARGES, SPELLS
cdef double LONG_LEG, OVERLOOK


@cython.final
cdef class Labelling(Operator):
    cdef Detours _detours
    cdef Labels _here
    cdef Labels _docked
    cdef Labels _next
    cdef Stage* _stages
    cdef int _last
    cdef Charge* _charges
    cdef int _charge_count
    cdef Robot* _robot
    cdef int _vehicle
    cdef bint _is_broad
    cdef double _bound
    cdef double _best_value
    cdef double _best_price
    cdef int _best_charge

    cdef double place(
        self, Tour* tour, int first, int last, double bound, bint is_broad
    ) noexcept nogil
    cdef double _survey(self, Tour* tour, int first, int last) noexcept nogil
    @cython.locals(is_nearer=bint)
    cdef void _cross(self, int stage) noexcept nogil
    cdef void _dock(self, Label* label, Leg leg, int stage, int detour) noexcept nogil
    @cython.locals(wants_more=bint, may_finish=bint)
    cdef void _arrive(self, Label* label, Leg leg, int stage) noexcept nogil
    cdef void _rewrite(self, Tour* tour, int first, int last) noexcept nogil
