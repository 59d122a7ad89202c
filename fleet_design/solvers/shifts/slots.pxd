cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.shifts.stops cimport Event, Stop, Tour


cdef struct Diary:
    Event* events
    int size
    int room
    int peak  # -1 if it must be counted again
    int limit  # the most slots that the stage allows
    int allowed  # and that the step does
    double price
    bint is_kept  # slots that are free and unlimited need no bookings


cdef struct Spell:
    double opens
    double closes


cdef int LOOKOUT
cdef double _LEAST_HOLD, _OVERLAP


@cython.final
cdef class Slots(Arena):
    cdef Diary* diaries
    cdef int count
    cdef readonly bint are_shared
    cdef public bint are_priced

    cdef int peak(self, int charger) noexcept nogil
    cdef double cost(self) noexcept nogil
    cdef bint are_within_limits(self) noexcept nogil
    cdef void ration(self, int more) noexcept nogil
    cdef Spell free_spell(self, int charger, double time) noexcept nogil
    cdef void widen(self, Tour* tour) noexcept nogil
    cdef void pin(self, Tour* tour) noexcept nogil
    cdef void book(self, Tour* tour) noexcept nogil
    cdef void cancel(self, Tour* tour) noexcept nogil
    cdef void clear(self) noexcept nogil


cdef double _end_of_hold(Stop* stop) noexcept nogil
cdef int _events_before(Diary* diary, double time) noexcept nogil
cdef int _add_event(Diary* diary, double time, int change) noexcept nogil
cdef int _find_event(Diary* diary, double time, int change) noexcept nogil
cdef void _drop_event(Diary* diary, int index) noexcept nogil
