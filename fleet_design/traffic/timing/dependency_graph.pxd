cimport cython


@cython.locals(
    row=Py_ssize_t, robot=Py_ssize_t, j=Py_ssize_t, other=int, passed=Py_ssize_t, dependency=int,
    time=double, has_moved=bint, first="int[::1]", following="int[::1]", reached="int[::1]"
)
cpdef void forecast(
    const int[:, ::1] dependencies, const int[::1] starts, const int[::1] shifts, const double[:] drive,
    const double[:] release, const double[:] dwell, double[:] arrive, double[:] depart,
    double headway
)

@cython.locals(row=Py_ssize_t, robot=int)
cpdef void find_limits(
    const int[:, ::1] dependencies, const int[::1] at, int[::1] limits, int[::1] leaders
) noexcept
