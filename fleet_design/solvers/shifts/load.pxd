from fleet_design.solvers.shifts.stops cimport Robot, Stop, Tour


cdef int pass_loads(Tour* tour, Robot* robot) noexcept nogil


cdef inline double aboard_after(Stop* stop) noexcept nogil:
    return stop.carried + stop[1].pending


cdef inline double most_aboard_until(Stop* stop) noexcept nogil:
    """From the last reload until the robot leaves the stop."""
    return stop.peak + stop[1].pending
