cdef class Arena:
    cdef list _blocks
    cdef char[128] _padding

    cdef void* allocate(self, Py_ssize_t size) except NULL
    cdef int* ints(self, Py_ssize_t count) except NULL
    cdef double* doubles(self, Py_ssize_t count) except NULL
    cdef void* borrow(self, array, dtype) except NULL
