cimport cython

from fleet_design.solvers.compiled.arena cimport Arena
from fleet_design.solvers.shifts.stops cimport Job, Robot


@cython.final
cdef class Data(Arena):
    cdef readonly int task_count
    cdef readonly int type_count
    cdef readonly int charger_count
    cdef readonly int most_robots
    cdef readonly bint prefers_early
    cdef public double horizon
    cdef public double slack_price
    cdef Job* jobs
    cdef Robot* robots
    cdef int* charger_place
