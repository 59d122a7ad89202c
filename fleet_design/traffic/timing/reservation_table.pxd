cimport cython


@cython.final
cdef class ReservationTable:
    cdef const double[:, ::1] _balls
    cdef const int[::1] owners
    cdef const double[::1] enter, leave
    cdef int[::1] found, _starts, _members
    cdef double _cell
    cdef long long _mask

    @cython.locals(i=Py_ssize_t, bucket=Py_ssize_t)
    cdef void _sort(self) noexcept

    cdef Py_ssize_t _bucket(self, double x, double y, int right, int up) noexcept

    @cython.locals(
        count=Py_ssize_t, right=int, up=int, bucket=Py_ssize_t, slot=Py_ssize_t, i=int,
        dx=double, dy=double, dz=double, apart=double
    )
    cdef Py_ssize_t find(self, int robot, double x, double y, double z, double radius) noexcept

    @cython.locals(
        k=Py_ssize_t, checked=Py_ssize_t, share=double, slot=Py_ssize_t, i=int, tick=double
    )
    cdef double departure(
        self, int robot, double radius, const double* a, const double* b, Py_ssize_t steps,
        double seconds, double earliest, double latest, double margin
    ) noexcept

    @cython.locals(k=Py_ssize_t, share=double, slot=Py_ssize_t, i=int, tick=double)
    cpdef bint allows(
        self, int robot, double radius, const double[::1] a, const double[::1] b,
        Py_ssize_t steps, double start, double end, double margin
    ) noexcept

    @cython.locals(
        j=Py_ssize_t, slot=Py_ssize_t, i=int, other=int, count=Py_ssize_t, before="int[::1]",
        after="int[::1]", latest="int[::1]", pairs=list
    )
    cpdef list precedences(self, int robot, Py_ssize_t first, Py_ssize_t end, int robots)

    @cython.locals(j=Py_ssize_t, slot=Py_ssize_t, i=int, others=list)
    cpdef list clashes(self, int robot, ReservationTable wanted)
