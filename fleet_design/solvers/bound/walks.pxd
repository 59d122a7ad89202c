cimport cython

cdef double _NONE


@cython.final
cdef class Walks:
    cdef const int[:, ::1] near, near_ticks
    cdef const int[::1] far_ticks, first, last, from_depot, last_home
    cdef int[::1] task, leader
    cdef int[:, ::1] source
    cdef const unsigned int[::1] legs
    cdef const Py_ssize_t[::1] back
    cdef double[::1] profit
    cdef int ticks, margin
    cdef readonly int states
    cdef readonly long long effort

    @cython.locals(numbers="int[:, ::1]", masks="int[::1]", count=int, slots=int, size=int,
                   state=int, task=int, slot=int, other=int, mask=int)
    cpdef void remember(self, const int[:, ::1] memory)

    @cython.locals(tick=int, task=int, end=int, end_tick=int, leader=int, row=Py_ssize_t,
                   most=double, profit=double)
    cpdef tuple best(self, const double[::1] prize, const double[::1] closing, double tick_price)

    cdef void _flatten(self)

    cdef inline Py_ssize_t _row(self, int tick) noexcept nogil

    @cython.locals(row=Py_ssize_t, state=int, task=int, leg=cython.uint, best=double)
    cdef void _fill(self, int tick, const double[::1] prize) noexcept nogil

    @cython.locals(before=int)
    cdef inline double _from_afar(self, int tick, int task) noexcept nogil

    @cython.locals(task=int, slot=int, when=int, other=int, before=int, source=int, best=double)
    cdef list _trace(self, int state, int tick)


@cython.locals(before=int, own=int, barred=int, slot=int)
cdef int _barred_before(const int[:, ::1] memory, int task, int mask, int other) noexcept nogil
