cimport cython

cdef double _NEVER

@cython.locals(count=Py_ssize_t, here=Py_ssize_t, other=Py_ssize_t, first=Py_ssize_t,
               settled="unsigned char[::1]", leaving=double, lowest=double, arrival=double)
cpdef void spread(const double[:, :] lengths, double pace, const Py_ssize_t[::1] tasks,
                  const double[::1] before, const double[::1] after, const double[::1] floor,
                  const double[::1] ceiling, double[::1] times)

@cython.locals(count=Py_ssize_t, origin=Py_ssize_t, target=Py_ssize_t, seconds=double)
cpdef void shortest_legs(const double[:, :] lengths, double pace, double stop_time,
                         const Py_ssize_t[::1] tasks, const double[::1] leaving,
                         const double[::1] latest, double[:, ::1] into, double[:, ::1] out_of)

cdef void _keep(double[:, ::1] legs, Py_ssize_t task, Py_ssize_t neighbour,
                       double seconds) noexcept nogil
