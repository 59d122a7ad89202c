cimport cython


@cython.locals(i=Py_ssize_t, j=Py_ssize_t, dx=double, dy=double, dz=double, found="double[:, ::1]")
cpdef gaps(const double[:, :] first, const double[:, :] second)

@cython.locals(gap=double)
cdef double box_gap(const double* a, const double* b, double dx, double dy) noexcept

@cython.locals(ahead=double, aside=double, gap=double, cos=double, sin=double)
cdef double _gap_from(const double* a, const double* b, double dx, double dy) noexcept
