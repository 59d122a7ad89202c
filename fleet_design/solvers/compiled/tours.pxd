cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.compiled.arrays cimport Arrays, TaskData, VehicleData, travel_time


# A task or a depot, with a summary of its tour up to it and of its tour from it on.
cdef struct Node:
    int next
    int previous
    int slot  # -1 for an unserved task
    double leg  # seconds to the next node
    double departure  # the earliest
    double late_before  # lateness up to and including this node
    double latest  # the latest arrival that makes the rest no later
    double late_after  # lateness from this node on, however early the robot arrives


cdef struct Route:
    int vehicle
    int size  # 0 for a free slot
    double reward
    double service  # seconds, as are the rest
    double travel
    double duration
    double lateness  # 0 if the tour keeps its deadlines and its battery


cdef struct Insertion:
    int after  # the node to insert after, or -1 if there is no place
    double detour  # seconds of travel added


@cython.final
cdef class Tours(Arena):
    cdef Arrays arrays
    cdef int task_count
    cdef Node* nodes
    cdef Route* routes
    cdef int* fleet  # robots in use, by vehicle
    cdef int slot_count  # no slot from here up is in use
    cdef int* changed  # the slots changed since the last copy
    cdef int changed_count
    cdef int* _is_changed

    cdef double reward(self) noexcept nogil
    cdef double purchase_cost(self) noexcept nogil
    cdef double cost(self) noexcept nogil
    cdef double duration(self) noexcept nogil
    cdef double lateness(self) noexcept nogil
    cdef double price_of_another(self, int vehicle) noexcept nogil

    cdef Insertion best_insertion(self, int task, int slot, double spare) noexcept nogil
    cdef double duration_with(self, int task, int after) noexcept nogil
    cdef double duration_alone(self, int task, int vehicle) noexcept nogil

    cdef int free_slot(self, int vehicle) noexcept nogil
    cdef void insert(self, int task, int after) noexcept nogil
    cdef void link(self, int task, int after) noexcept nogil
    cdef void unlink(self, int task) noexcept nogil
    cdef void refresh(self, int slot) noexcept nogil
    cdef void clear(self, int slot) noexcept nogil
    cdef void _join(self, VehicleData* vehicle, int origin, int destination) noexcept nogil
    cdef void mark_changed(self, int slot) noexcept nogil
    cdef void _pass_forward(self, int slot, int start) noexcept nogil
    cdef void _pass_backward(self, int slot, int start) noexcept nogil

    cdef void copy_from(self, Tours other) noexcept nogil
    cdef void keep_changes(self, Tours saved) noexcept nogil
    cdef void undo_changes(self, Tours saved) noexcept nogil
    cdef void _copy_slots(self, Tours source, int* slots, int count) noexcept nogil
    cdef void _forget_changes(self) noexcept nogil
