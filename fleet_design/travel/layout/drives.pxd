cimport cython

from fleet_design.vehicle.profile cimport Profile


@cython.locals(
    seconds="double[::1]", way="int[::1]", column=Py_ssize_t, state=int, count=Py_ssize_t,
    step=Py_ssize_t, row=Py_ssize_t
)
cpdef drive_times(
    Profile profile, const double[:, ::1] lines, const int[::1] firsts, const int[::1] previous,
    const int[::1] openings, const double[::1] leads, const int[::1] states,
    const int[::1] closings
)
