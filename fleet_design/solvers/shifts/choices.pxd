# The alternatives that operators choose among. There is no module: these are only types.

# How a timetable settles what the summaries leave open.
cdef enum Habit:
    ENOUGH  # the shortest tour, as early as it can be had
    AMPLE  # charge whenever there is time
    BRIEF  # leave at once, and hold each slot as briefly as can be
    LATE  # the shortest tour, as late as it can be had


# Where a reload goes that is inserted with a task.
cdef enum Reload:
    NO_RELOAD
    BEFORE
    AFTER


# Which tasks are inserted first.
cdef enum Order:
    RANDOM
    HEAVY
    FAR
    CLOSE
    NARROW
    OPEN_EARLY
    DUE_LATE
    WORTHY
