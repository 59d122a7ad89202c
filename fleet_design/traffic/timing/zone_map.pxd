cimport cython


@cython.final
cdef class ZoneMap:
    cdef const long long[::1] _cells
    cdef const int[::1] _labels
    cdef readonly const int[:, ::1] turns

    @cython.locals(cell=cython.longlong, low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cdef int label(self, double x, double y, double z) noexcept

    @cython.locals(i=Py_ssize_t, labels="int[::1]")
    cpdef labels(self, const double[:, :] points)


cdef double _CELL

cpdef long long cell_of(double x, double y, int right=*, int up=*) noexcept
