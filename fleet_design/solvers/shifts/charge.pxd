from fleet_design.solvers.shifts.stops cimport Robot, Stop, Tail, Tour


cdef int pass_charge(Tour* tour, Robot* robot) noexcept nogil
cdef void _undo_charge(Robot* robot, Tail* tail, Stop* stop) noexcept nogil
