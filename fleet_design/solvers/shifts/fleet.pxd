cimport cython

from fleet_design.solvers.shifts.choices cimport Habit
from fleet_design.solvers.shifts.data cimport Data
from fleet_design.solvers.shifts.slots cimport Slots
from fleet_design.solvers.shifts.stops cimport Robot, Tour
from fleet_design.solvers.shifts.tours cimport Tours


cdef struct Accounts:
    double reward
    double purchase
    double running
    double objective


@cython.final
cdef class Fleet(Tours):
    cdef Data data
    cdef Slots slots
    cdef Habit habit
    cdef public double budget
    cdef public double purchase_weight
    cdef Accounts accounts
    cdef int* robots  # in use, by type
    cdef int* changed  # the tours edited since `keep` or `undo`
    cdef int changed_count
    cdef int* _is_changed
    cdef Tours _saved
    cdef Accounts _saved_accounts

    cdef double cost(self) noexcept nogil
    cdef double objective(self) noexcept nogil
    cdef double price_of_another(self, int vehicle) noexcept nogil
    cdef int spare_tour(self) noexcept nogil
    cdef Tour* edit(self, int index) noexcept nogil
    @cython.locals(is_whole=bint, is_booked=bint, is_sound=bint)
    cdef bint settle(self, int index) noexcept nogil
    cdef void time(self, int index) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void recount(self) noexcept nogil
    cdef void enter(self, Tour* tour) noexcept nogil
    cdef void withdraw(self, Tour* tour) noexcept nogil
    cdef void appraise(self, Tour* tour) noexcept nogil
