cimport cython

from fleet_design.traffic.timing.reservation_table cimport ReservationTable


@cython.final
cdef class Intervals:
    cdef ReservationTable reservations
    cdef int robot, count
    cdef double margin
    cdef double[:, ::1] points, shapes
    cdef int[::1] first, end, nodes
    cdef double[::1] opens, closes, _enter, _leave

    cpdef void reset(self, ReservationTable reservations, int robot)

    @cython.locals(busy=Py_ssize_t, k=Py_ssize_t, free_from=double)
    cdef bint look_at(self, int node) noexcept

    cdef const double* shape(self, int node) noexcept

    @cython.locals(
        busy=Py_ssize_t, slot=Py_ssize_t, k=Py_ssize_t, i=int, enter=double, leave=double,
        point="const double*"
    )
    cdef Py_ssize_t _sort_reservations(self, int node) noexcept

    @cython.locals(k=int)
    cpdef double opening(self, int node, double earliest, double seconds, double after)
