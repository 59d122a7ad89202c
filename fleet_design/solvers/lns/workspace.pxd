from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays
from fleet_design.solvers.compiled.rng cimport Rng
from fleet_design.solvers.compiled.tours cimport Tours
from fleet_design.solvers.lns.neighbours cimport Neighbours
from fleet_design.solvers.lns.objective cimport Objective
from fleet_design.solvers.lns.pool cimport Pool
from fleet_design.solvers.lns.record cimport Record


cdef class Workspace(Arena):
    cdef readonly Arrays arrays
    cdef readonly Rng rng
    cdef readonly Tours tours
    cdef readonly Neighbours neighbours
    cdef readonly Pool pool
    cdef readonly Objective objective
    cdef readonly Record record
    cdef public bint is_stopped


cdef class Operator(Arena):
    cdef Workspace space
    cdef Arrays arrays
    cdef Rng rng
    cdef Tours tours
    cdef Neighbours neighbours
    cdef Pool pool
    cdef Objective objective
