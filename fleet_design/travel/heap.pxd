cimport cython


@cython.final
cdef class Heap:
    cdef double[::1] _keys
    cdef int[::1] _items
    cdef Py_ssize_t size

    @cython.locals(slot=Py_ssize_t, parent=Py_ssize_t)
    cdef void push(self, double key, int item)

    @cython.locals(slot=Py_ssize_t, child=Py_ssize_t, item=int, key=double)
    cdef int pop(self) noexcept
