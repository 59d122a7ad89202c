cimport cython

from fleet_design.solvers.shifts.choices cimport Habit
from fleet_design.solvers.shifts.stops cimport Robot, Stop, Tail, Tour


@cython.locals(is_home=bint)
cdef void set_times(Tour* tour, Robot* robot, Habit habit) noexcept nogil
cdef double soonest_home(Tour* tour, Robot* robot) noexcept nogil
@cython.locals(is_whole=bint)
cdef double _last_departure(Tour* tour, Robot* robot, Habit habit) noexcept nogil
cdef bint _may_leave(Tour* tour, Robot* robot, double time) noexcept nogil
cdef Tail _onward(Robot* robot, Stop* stop) noexcept nogil
cdef double _follow(Tour* tour, Robot* robot, double clock, double used, Habit habit) noexcept nogil
cdef double _end_of_charge(Robot* robot, Stop* stop, double full, Habit habit) noexcept nogil
