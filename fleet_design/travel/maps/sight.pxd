cimport cython

cdef double _INFINITY, _GRAZING


@cython.final
cdef class Sight:
    cdef const unsigned char[:, ::1] _kinds
    cdef const double[::1] _prices
    cdef unsigned char[:, :, ::1] _strides
    cdef Py_ssize_t _rows, _columns

    @cython.locals(
        step=Py_ssize_t, row=Py_ssize_t, column=Py_ssize_t, ahead=Py_ssize_t, kind=int, least=int
    )
    cdef void _measure_strides(self, int upward) noexcept nogil

    cpdef double length(self, double ax, double ay, double bx, double by) noexcept

    @cython.locals(i=Py_ssize_t, j=Py_ssize_t, length=double)
    cpdef void fill(
        self, const double[:, ::1] starts, const double[:, ::1] ends, double[:, ::1] lengths,
        bint mirrored
    ) noexcept

    @cython.locals(i=Py_ssize_t, j=Py_ssize_t, x=double, y=double, dx=double, dy=double)
    cpdef void look(
        self, const double[:, ::1] viewers, const double[:, ::1] nodes, double[:, ::1] lengths,
        bint onward
    ) noexcept

    @cython.locals(
        dx=double, dy=double, per_x=double, per_y=double, done=double, end=double, total=double,
        upward=int, row=Py_ssize_t, column=Py_ssize_t, stride=Py_ssize_t, kind=int,
        exit_x=double, exit_y=double, reached=double, low=double, high=double
    )
    cdef double _trace(self, double ax, double ay, double bx, double by) noexcept nogil


@cython.locals(before=double, after=double)
cdef bint _is_tangent(
    double dx, double dy, double ux, double uy, double vx, double vy
) noexcept nogil

cdef Py_ssize_t _cell(double position, Py_ssize_t low, Py_ssize_t high) noexcept nogil
