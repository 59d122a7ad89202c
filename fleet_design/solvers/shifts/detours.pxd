cimport cython

from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Leg


cdef enum:
    FEW = 4  # chargers tried on a leg: the best is nearly always among the least detours
    MANY = 64  # and in a wild step, or to reach a task at all
    REMEMBERED = 16384  # legs; a power of two


cdef struct Detour:
    int charger
    Leg there
    Leg onward


cdef struct Remembered:
    int vehicle
    int origin
    int destination
    int count
    int[FEW] chargers


@cython.final
cdef class Detours(Operator):
    cdef Detour* found
    cdef Remembered* _remembered

    cdef int find(self, int vehicle, int origin, int destination, bint is_broad) noexcept nogil
    cdef int _rank(self, int vehicle, int origin, int destination, int most) noexcept nogil
