cimport cython

cdef double _PI, _STRAIGHT, _SAME_POINT, _GENTLE, _SAG

cpdef bint is_curve(double angle, double before, double after) noexcept

cpdef double blend(double own, double other) noexcept


@cython.final
cdef class Profile:
    cdef double _speed, _per_radian, _rising, _falling
    cdef Py_ssize_t _count
    cdef double[:, ::1] _vertices, _work, _parts

    @cython.locals(i=Py_ssize_t, rows="const double[:, :]", kept="Py_ssize_t[::1]")
    cpdef times(self, vertices)

    cdef void clear(self) noexcept

    @cython.locals(n=Py_ssize_t, length=double, dx=double, dy=double)
    cdef void add(self, double x, double y, double limit, double in_reverse, double must_halt)

    @cython.locals(last=Py_ssize_t, k=Py_ssize_t, clock=double, parts="double[:, ::1]")
    cdef double run(self) except -1

    @cython.locals(
        vertices="double[:, ::1]", work="double[:, ::1]", i=Py_ssize_t, is_straight_on=bint,
        ax=double, ay=double, bx=double, by=double
    )
    cdef void _measure_angles(self) noexcept

    @cython.locals(
        vertices="double[:, ::1]", work="double[:, ::1]", parts="double[:, ::1]", last=Py_ssize_t,
        i=Py_ssize_t, k=Py_ssize_t, after=double, angle=double, halts=bint, steered=double
    )
    cdef void _cut_into_parts(self)

    @cython.locals(rising=double, falling=double, peak=double, room=double, ramps=double)
    cdef double _seconds(self, double metres, double limit, double first, double last) except? -1


cdef double _within(double speed, double other, double metres, double per_rate) except? -1
