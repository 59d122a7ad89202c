from fleet_design.solvers.shifts.stops cimport Tour


cdef int pass_times(Tour* tour) noexcept nogil
