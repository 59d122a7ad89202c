cimport cython

from fleet_design.travel.heap cimport Heap
from fleet_design.traffic.routing.intervals cimport Intervals
from fleet_design.travel.network cimport Network

cdef double _GREED, _TIE_BREAK, _WORTHWHILE


@cython.final
cdef class Sweeps:
    cdef readonly const double[:, ::1] samples
    cdef readonly const double[:] offsets
    cdef readonly const int[::1] firsts


@cython.final
cdef class Sipp:
    cdef Sweeps _sweeps, _link_sweeps
    cdef Intervals _free
    cdef Heap _heap
    cdef Network _network
    cdef const int[:, ::1] _links
    cdef const double[::1] _link_seconds, _field
    cdef double[::1] _arrivals, _departures
    cdef int[::1] _parents, _edges
    cdef unsigned char[::1] _is_open, _is_linked
    cdef double _step, _ready
    cdef int _known
    cdef readonly long long work
    cdef readonly bint could_wait, is_paused

    @cython.locals(state=int, node=int, edge=Py_ssize_t)
    cpdef void begin(
        self, Network network, const int[:, ::1] links, const double[::1] link_seconds,
        Sweeps link_sweeps, const double[::1] field, double start, double ready
    )

    @cython.locals(state=int, node=int, edge=Py_ssize_t, closes=double, limit=cython.longlong)
    cpdef int run(
        self, const unsigned char[::1] targets, double release, double dwell, double after,
        int most
    )

    @cython.locals(closes=double, steps=list)
    cpdef tuple path(self, int state)

    @cython.locals(state=int)
    cdef bint _look_at(self, int node) noexcept

    cdef void _follow(self, int state, int edge, int head, double seconds)

    @cython.locals(
        node=int, length=double, steps=Py_ssize_t, tick=double, k=int, time=double, limit=double,
        dx=double, dy=double, dz=double
    )
    cdef void _follow_line(self, int state, int head, double seconds)

    @cython.locals(first=int, last=int, latest=double, k=int, time=double, limit=double)
    cdef void _follow_move(self, int state, int edge, int head, double seconds, Sweeps sweeps, int move)

    @cython.locals(is_done=bint, gain=double)
    cdef double _last_departure(self, int state, double seconds) noexcept

    @cython.locals(left=double)
    cdef void _reach(self, int state, int parent, int edge, double departure, double arrival)
