# What tours are made of. There is no module: these are only types and inline functions.

cdef extern from *:
    """
    #define SLACK 1e-7
    #define NEVER 1e13
    """
    const double SLACK  # limits are met within this: a tenth of what the problem allows
    const double NEVER  # an unlimited time. It is finite, so that differences are numbers.


cdef struct Window:
    int place  # -1 for a pickup that the task does not have
    double release
    double deadline
    double service


cdef struct Job:
    Window pickup
    Window drop
    double load
    double reward


# A `VehicleType`, and the prices at which the search weighs its tours.
cdef struct Robot:
    double* lengths
    double* metres
    Py_ssize_t places
    Py_ssize_t row  # strides that read the ways into a place from one row, if they are symmetric
    Py_ssize_t column
    double pace
    double stop_time
    double climb_time
    double metre_price
    double second_price  # of travel, `duration_price` included
    double duration_price
    double capacity
    double reload_time
    double battery
    double used
    double idle_drain
    double charge_pace
    double charge_rate  # 1 / charge_pace, or 0 for a swap
    double dock_time
    double least_hold  # of a slot
    double ready
    double last_departure
    double cost
    double operating_cost
    double distance_cost
    unsigned char* is_pad
    unsigned char* capable
    unsigned char* chargers
    int start
    int end
    int depot
    int owned
    int allowed  # how many the search may use at present
    bint has_capacity
    bint has_battery
    bint can_reload
    bint can_charge


cdef struct Leg:
    double seconds  # with any stop time; the end depot always has it, and gives it back
    double metres


# A tour up to where it leaves a stop. See charge.py for all but the first field.
cdef struct Head:
    double time  # the earliest
    double work
    double full
    double last


# A tour from where it reaches a stop.
cdef struct Tail:
    double latest
    double work
    double ready
    double limit


cdef enum Kind:
    DROP  # a task without a pickup
    DELIVERY
    PICKUP
    RELOAD
    CHARGE
    DEPOT


cdef struct Stop:
    int place
    Kind kind
    int number  # of the task or the charger
    bint is_pinned  # its task has an end outside the slice that is being searched
    Leg leg  # to the next stop
    Head head
    Tail tail
    double carried  # see load.py for these three
    double peak
    double pending
    double load
    double reward
    double release  # at a charger, a slot is free from `release` to `deadline`
    double deadline
    double service
    double start  # by the timetable
    double end


cdef struct Totals:
    int tasks
    double reward
    double metres
    double travel


# The first and last stops are depots, or where a slice cuts the tour. Their summaries are given.
cdef struct Tour:
    Stop* stops
    int size
    int room
    int vehicle
    int charges
    int fault  # the first stop at which a rule is broken, or 0
    bint is_timed  # whether the timetable is up to date
    bint is_entered  # in the fleet's accounts and the chargers' bookings
    Totals totals
    Totals outside  # the slice
    double departure
    double home
    double cost  # of running it
    double objective  # what the search minimises


# In the diary of a charger.
cdef struct Event:
    double time
    int change  # 1 as a robot docks, -1 as it leaves
    int held  # slots, from this event to the next


cdef inline Leg leg_at(Robot* robot, Py_ssize_t cell, int origin, int destination) noexcept nogil:
    cdef Leg leg
    cdef int climbs
    leg.seconds = robot.pace * robot.lengths[cell]
    leg.metres = robot.metres[cell]
    if robot.climb_time > 0:
        climbs = robot.is_pad[origin] + robot.is_pad[destination]
        if climbs < 2 or robot.lengths[cell] > 0:
            leg.seconds += climbs * robot.climb_time
    leg.seconds += robot.stop_time * ((leg.seconds > 0) | (destination == robot.end))
    return leg


cdef inline Leg leg_from(Robot* robot, int origin, int destination) noexcept nogil:
    return leg_at(robot, origin * robot.places + destination, origin, destination)


cdef inline Leg leg_into(Robot* robot, int origin, int destination) noexcept nogil:
    """The same as `leg_from`, but kinder to the cache when many origins are tried."""
    return leg_at(robot, origin * robot.row + destination * robot.column, origin, destination)


cdef inline double price_of(Robot* robot, Leg leg) noexcept nogil:
    return robot.second_price * leg.seconds + robot.metre_price * leg.metres


cdef inline bint is_task(Stop* stop) noexcept nogil:
    return stop.kind <= PICKUP
