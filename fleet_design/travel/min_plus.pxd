cimport cython


@cython.locals(
    row=Py_ssize_t, entry=Py_ssize_t, column=Py_ssize_t, node=Py_ssize_t, link=double
)
cpdef void min_plus(
    const int[::1] starts, const int[::1] nodes, const double[::1] links,
    const double[:, ::1] distances, double[:, ::1] best
) noexcept
