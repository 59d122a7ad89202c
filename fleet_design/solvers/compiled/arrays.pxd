cimport cython

from fleet_design.solvers.compiled.arena cimport Arena


cdef struct TaskData:
    double reward
    double release
    double deadline
    double service_time


cdef struct VehicleData:
    double* lengths  # row by row
    Py_ssize_t stride  # from one row to the next
    double* outbound
    double* inbound
    unsigned char* capable
    double pace
    double stop_time
    double battery
    double cost
    double operating_cost
    int max_count
    int owned


@cython.final
cdef class Arrays(Arena):
    cdef readonly int task_count
    cdef readonly int vehicle_count
    cdef readonly int most_robots
    cdef readonly double budget
    cdef TaskData* tasks
    cdef VehicleData* vehicles


cdef inline double travel_time(
    VehicleData* vehicle, Py_ssize_t task_count, int origin, int destination
) noexcept nogil:
    """Nodes from `task_count` up are the depot. A missing edge takes longer than any battery."""
    cdef double seconds
    if origin >= task_count:
        seconds = 0.0 if destination >= task_count else vehicle.outbound[destination]
    elif destination >= task_count:
        seconds = vehicle.inbound[origin]
    else:
        seconds = vehicle.pace * vehicle.lengths[origin * vehicle.stride + destination]
        seconds += vehicle.stop_time * (seconds > 0)
    return seconds if seconds < 1e31 else 1e31
