cimport cython

from fleet_design.travel.heap cimport Heap


@cython.final
cdef class Network:
    cdef readonly Py_ssize_t size
    cdef readonly const int[::1] firsts, heads
    cdef readonly const double[::1] lengths
    cdef object _order, _tails, _reversed

    @cython.locals(
        heap=Heap, node=int, edge=Py_ssize_t, head=int, total=double, done="unsigned char[::1]"
    )
    cpdef void spread(self, double[::1] distances, int[::1] previous=*, double horizon=*)

    @cython.locals(edge=Py_ssize_t, best=int, least=double, total=double, nodes=list)
    cpdef list descend(self, const double[::1] to_go, int node)


@cython.locals(column=Py_ssize_t, link=Py_ssize_t, least=double)
cdef void _lower(
    double[:] row, const double[::1] distances, const int[::1] firsts, const int[::1] nodes,
    const double[::1] links
) noexcept
