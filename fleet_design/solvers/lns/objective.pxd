cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays
from fleet_design.solvers.compiled.tours cimport Tours


# What holds for the robots of one vehicle. Prices are in reward per second.
cdef struct Terms:
    int allowed  # robots
    bint is_symmetric
    bint returns_in_time  # whenever it keeps its deadlines
    double return_share  # of the way home that has a price
    double time_price
    double late_price


@cython.final
cdef class Objective(Arena):
    cdef Arrays _arrays
    cdef Terms* terms
    cdef public double budget
    cdef double purchase_price
    cdef bint counts_waiting

    cdef double value(self, Tours tours) noexcept nogil
    cdef double sure_reward(self, Tours tours) noexcept nogil
