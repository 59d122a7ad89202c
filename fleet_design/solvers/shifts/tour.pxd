from fleet_design.solvers.shifts.stops cimport Job, Kind, Robot, Stop, Tour


cdef void reserve(Tour* tour, int size) noexcept nogil
cdef void copy_tour(Tour* target, Tour* source) noexcept nogil
cdef void swap_tours(Tour* one, Tour* other) noexcept nogil
cdef void make_empty(Tour* tour, Robot* robot, int vehicle, double horizon) noexcept nogil
cdef void set_depots(Tour* tour, Robot* robot, double horizon) noexcept nogil
cdef Stop* add_stop(Tour* tour, Robot* robot, int index, Kind kind, int place) noexcept nogil
cdef void add_task(Tour* tour, Robot* robot, int index, Kind kind, int task, Job* job) noexcept nogil
cdef void add_reload(Tour* tour, Robot* robot, int index) noexcept nogil
cdef void add_charge(
    Tour* tour, Robot* robot, int index, int charger, int place, double start
) noexcept nogil
cdef void erase(Tour* tour, Robot* robot, int index) noexcept nogil
cdef void drop_repeats(Tour* tour, Robot* robot) noexcept nogil
cdef void link(Tour* tour, Robot* robot, int index) noexcept nogil
cdef void add_up(Tour* tour) noexcept nogil
cdef bint refresh(Tour* tour, Robot* robot) noexcept nogil
