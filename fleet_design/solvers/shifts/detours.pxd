cimport cython

from fleet_design.solvers.shifts.step cimport Operator
from fleet_design.solvers.shifts.stops cimport Leg

cdef int FEW, MANY, REMEMBERED


cdef struct Detour:
    int charger
    Leg there
    Leg onward


cdef struct Remembered:
    int vehicle
    int origin
    int destination
    int count
    int[4] chargers  # FEW


@cython.final
cdef class Detours(Operator):
    cdef Detour* found
    cdef Remembered* _remembered

    cdef int find(self, int vehicle, int origin, int destination, bint is_broad) noexcept nogil
    cdef int _rank(self, int vehicle, int origin, int destination, int most) noexcept nogil
