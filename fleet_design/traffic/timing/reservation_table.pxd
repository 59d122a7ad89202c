cimport cython

from fleet_design.traffic.timing.zone_map cimport ZoneMap

cdef double _SLACK


@cython.final
cdef class ReservationTable:
    cdef const double[:, ::1] _shapes
    cdef const int[::1] owners
    cdef const double[::1] enter, leave
    cdef int[::1] found, _starts, _members
    cdef ZoneMap _zones
    cdef const int[::1] _zoned, _zoned_starts
    cdef double _cell
    cdef long long _mask

    @cython.locals(i=Py_ssize_t, bucket=Py_ssize_t)
    cdef void _sort(self) noexcept

    cdef Py_ssize_t _bucket(self, double x, double y, int right, int up) noexcept

    @cython.locals(
        count=Py_ssize_t, right=int, up=int, bucket=Py_ssize_t, slot=Py_ssize_t, i=int,
        dx=double, dy=double, dz=double, apart=double, other="const double*"
    )
    cdef Py_ssize_t find(
        self, int robot, double x, double y, double z, const double* shape, double slack
    ) noexcept

    @cython.locals(other=Py_ssize_t, tokens=int, slot=Py_ssize_t, i=int)
    cdef Py_ssize_t _find_in_zones(self, int robot, int label, Py_ssize_t count) noexcept

    cdef Py_ssize_t find_at(self, int robot, const double* shape, double slack) noexcept

    @cython.locals(x=double, y=double)
    cdef Py_ssize_t find_between(
        self, int robot, const double* shape, const double* a, const double* b, double share
    ) noexcept

    @cython.locals(
        k=Py_ssize_t, checked=Py_ssize_t, share=double, slot=Py_ssize_t, i=int, tick=double
    )
    cdef double departure(
        self, int robot, const double* shape, const double* a, const double* b, Py_ssize_t steps,
        double seconds, double earliest, double latest, double margin
    ) noexcept

    @cython.locals(k=Py_ssize_t, checked=Py_ssize_t, slot=Py_ssize_t, i=int)
    cdef double swept_departure(
        self, int robot, const double[:, ::1] shapes, const double[:] offsets, Py_ssize_t first,
        Py_ssize_t last, double earliest, double latest, double margin
    ) noexcept

    @cython.locals(k=Py_ssize_t, share=double, slot=Py_ssize_t, i=int, tick=double)
    cpdef bint allows(
        self, int robot, const double[::1] shape, const double[::1] a, const double[::1] b,
        Py_ssize_t steps, double start, double end, double margin
    ) noexcept

    @cython.locals(
        j=Py_ssize_t, slot=Py_ssize_t, i=int, other=int, count=Py_ssize_t, before="int[::1]",
        after="int[::1]", latest="int[::1]", pairs=list
    )
    cpdef list precedences(self, int robot, Py_ssize_t first, Py_ssize_t end, int robots)

    @cython.locals(j=Py_ssize_t, slot=Py_ssize_t, i=int, others=list)
    cpdef list clashes(self, int robot, ReservationTable wanted)
