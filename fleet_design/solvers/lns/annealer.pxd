cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.recreate cimport Recreate
from fleet_design.solvers.lns.ruin cimport Ruin
from fleet_design.solvers.lns.workspace cimport Workspace


@cython.final
cdef class Annealer(Arena):
    cdef Workspace _space
    cdef Tours _tours
    cdef Rng _rng
    cdef Ruin _ruin
    cdef Recreate _recreate
    cdef readonly Tours best
    cdef readonly double best_reward
    cdef readonly double best_cost
    cdef readonly double best_duration
    cdef public bint stopped
    cdef readonly long long iterations
    cdef readonly double mean_reward
    cdef readonly double mean_energy
    cdef readonly double late_share
    cdef readonly double top_reward
    cdef public long[::1] stats
    cdef int _kind
    cdef int* _focus
    cdef int _focus_size
    cdef int* _young
    cdef int _young_size

    cdef void _run(self, Tours state, long iterations, double temperature) noexcept nogil
    cdef void _step(self) noexcept nogil
    cdef int _seed(self) noexcept nogil
    cdef double _energy(self) noexcept nogil
    cdef void _record(self) noexcept nogil
