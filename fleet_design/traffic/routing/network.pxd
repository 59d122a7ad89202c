cimport cython

from fleet_design.traffic.routing.heap cimport Heap


@cython.final
cdef class Network:
    cdef readonly Py_ssize_t size
    cdef const int[::1] firsts, heads, _back_firsts, _back_tails
    cdef const double[::1] seconds, _back_seconds
    cdef object _back

    cpdef void set_times(self, seconds)

    @cython.locals(
        heap=Heap, node=int, edge=Py_ssize_t, tail=int, total=double, done="unsigned char[::1]"
    )
    cpdef void spread(self, double[::1] field)

    @cython.locals(edge=Py_ssize_t, best=int, least=double, total=double, nodes=list)
    cpdef list descend(self, const double[::1] field, int node)
