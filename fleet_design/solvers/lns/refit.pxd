cimport cython

from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.construction cimport Construction
from fleet_design.solvers.lns.insertion cimport Insertion
from fleet_design.solvers.lns.removal cimport Removal
from fleet_design.solvers.lns.rewiring cimport Rewiring
from fleet_design.solvers.lns.workspace cimport Operator

cdef double LEAST_INHERITED, BUILT


@cython.final
cdef class Refit(Operator):
    cdef Construction _construction
    cdef Insertion _insertion
    cdef Removal _removal
    cdef Rewiring _rewiring
    cdef int* _freed
    cdef int _freed_count
    cdef int* _new_slots
    cdef int _new_count

    cdef void _begin(self, Tours state) noexcept nogil
    cdef void _change_fleet(self, int rebuilt) noexcept nogil
    cdef int _weakest(self, int vehicle) noexcept nogil
    cdef void _retire(self, int slot) noexcept nogil
    cdef int _heir(self, int slot) noexcept nogil
    cdef void _note_new_robots(self, Tours before) noexcept nogil
    cdef int unsettled_task(self) noexcept nogil
