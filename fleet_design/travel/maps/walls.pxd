cimport cython


@cython.final
cdef class Walls:
    cdef const float[:, ::1] _distances
    cdef double _left, _bottom, _cell, _outside

    @cython.locals(
        u=double, v=double, beyond=double, column=Py_ssize_t, row=Py_ssize_t, low=double,
        high=double, columns=Py_ssize_t, rows=Py_ssize_t, inside_u=double, inside_v=double
    )
    cdef double _at(self, double x, double y) noexcept

    @cython.locals(length=double, done=double, here=double, share=double)
    cpdef double along(self, double ax, double ay, double bx, double by, double least) noexcept

    @cython.locals(i=Py_ssize_t)
    cpdef void lower(self, const double[:, :] starts, const double[:, :] ends, double[::1] least)
