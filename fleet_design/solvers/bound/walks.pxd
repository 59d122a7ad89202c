cimport cython

cdef double _NONE
cdef int _DEPOT, _AFAR


@cython.final
cdef class Walks:
    cdef const int[:, ::1] near, near_ticks
    cdef const int[::1] far_ticks, first, last, from_depot, last_home
    cdef double[:, :, ::1] profit
    cdef int[:, :, ::1] slot
    cdef double[:, ::1] leader_profit
    cdef int[:, ::1] origin, leader

    @cython.locals(tick=int, task=int, end_tick=int, end_task=int, most=double, profit=double)
    cpdef tuple best(self, const double[::1] prize, const double[::1] closing, double tick_price,
                     double[::1] visits)

    @cython.locals(best=double, second=double, best_slot=int, second_slot=int, slot=int,
                   before=int, other=int, profit=double)
    cdef inline void _label(self, int tick, int task, double prize) noexcept nogil

    @cython.locals(profit=double)
    cdef inline void _rank(self, int tick, int task) noexcept nogil

    @cython.locals(slot=int, following=int)
    cdef void _trace(self, int tick, int task, double[::1] visits) noexcept nogil
