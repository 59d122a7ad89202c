cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport travel_time
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.workspace cimport Workspace


@cython.final
cdef class Ruin(Arena):
    cdef Workspace _space
    cdef Tours _tours
    cdef Rng _rng
    cdef int* _buffer
    cdef long* _stamps
    cdef long _stamp

    cdef void strings(self, int seed, double mean_removed) noexcept nogil
    cdef void _cut_string(self, int task, int length) noexcept nogil
    cdef void offer_near(self, int task, int reach, int most) noexcept nogil
    cdef void offer_around(self, int seed) noexcept nogil
    cdef int task_of(self, int slot) noexcept nogil
    cdef void robot(self, int slot) noexcept nogil
    cdef int reconnect(self, int seed) noexcept nogil
    cdef int _lift(self, int first, int last, int count) noexcept nogil
    cdef int _lay(self, int start, int stop, int step, int after) noexcept nogil
    cdef void retype(self, int slot, int vehicle) noexcept nogil
    cdef void intrude(self, int seed) noexcept nogil
    cdef void trim(self, int slot) noexcept nogil
    cdef void refresh(self) noexcept nogil
