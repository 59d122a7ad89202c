cimport cython

from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.insertion cimport Insertion
from fleet_design.solvers.lns.refit cimport Refit
from fleet_design.solvers.lns.removal cimport Removal
from fleet_design.solvers.lns.rewiring cimport Rewiring
from fleet_design.solvers.lns.workspace cimport Operator

cdef int MOST_STRINGS
cdef double RECONNECT, FORCE_IN, SECOND_SITE, EVERYWHERE


@cython.final
cdef class Annealer(Operator):
    cdef Insertion _insertion
    cdef Removal _removal
    cdef Rewiring _rewiring
    cdef Refit _refit
    cdef double _temperature
    cdef double _focus
    cdef readonly long long iterations
    cdef readonly double mean_reward
    cdef readonly double late_share

    cdef void _run(self, Tours state, int steps) noexcept nogil
    cdef void _step(self) noexcept nogil
    cdef int _seed(self) noexcept nogil
    cdef int _unserved_task(self) noexcept nogil
    cdef double _share_of_late_tours(self) noexcept nogil
