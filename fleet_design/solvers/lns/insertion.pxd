cimport cython

from fleet_design.solvers.compiled.tours cimport Route
from fleet_design.solvers.lns.objective cimport Terms
from fleet_design.solvers.lns.workspace cimport Operator

cdef int NEARBY
cdef double BLINK, OPTIMISM, GENEROUS


@cython.final
cdef class Insertion(Operator):
    cdef long long* _last_try
    cdef long long _tries
    cdef double _spare
    cdef bint _can_add_robot
    cdef int _task
    cdef double _most_late_price
    cdef double _best_price
    cdef int _best_after

    cdef void insert_pool(self, bint everywhere) noexcept nogil
    cdef void _count_money(self) noexcept nogil
    cdef void _try_tours(self, bint everywhere) noexcept nogil
    cdef void _try_tour(self, int slot) noexcept nogil
    cdef double _longest_detour(self, Terms* terms, double room) noexcept nogil
    cdef bint _try_place(
        self, Route* route, int after, double there, double onward, double detour
    ) noexcept nogil
    cdef void _try_new_robot(self) noexcept nogil
