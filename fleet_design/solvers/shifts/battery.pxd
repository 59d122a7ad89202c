# The steps by which heads and tails grow and join. charge.py explains their fields.

from fleet_design.solvers.shifts.stops cimport DEPOT, NEVER, SLACK, Head, Robot, Stop, Tail


cdef inline double used_at(Robot* robot, Head* head, double time) noexcept nogil:
    """The least battery used, if the robot need not be here before this time."""
    cdef double missing = robot.charge_rate * max(0.0, head.full - min(time, head.last))
    return head.work + missing + robot.idle_drain * max(0.0, time - head.last)


cdef inline double full_by(Robot* robot, Head* head) noexcept nogil:
    """When the battery could be full, if there were a charger here."""
    return head.time + robot.charge_pace * used_at(robot, head, head.time)


cdef inline double soonest(Robot* robot, Head* head, double most_used) noexcept nogil:
    """The earliest time here with no more than this used, or NEVER."""
    cdef double excess = used_at(robot, head, head.time) - most_used
    if excess <= SLACK:
        return head.time
    cdef double time = head.time + excess * robot.charge_pace
    return time if used_at(robot, head, time) <= most_used + SLACK else NEVER


cdef inline double burden(Robot* robot, Head* head, Stop* stop) noexcept nogil:
    """How late the robot is free for more, on reaching the stop: charged, or else home."""
    if stop.kind == DEPOT:
        return soonest(robot, head, robot.battery - stop.tail.work)
    return full_by(robot, head)


cdef inline void spend(Head* head, double seconds, double work) noexcept nogil:
    head.time += seconds
    head.full += seconds
    head.last += seconds
    head.work += work


cdef inline bint serve(
    Robot* robot, Head* head, double release, double deadline, double service
) noexcept nogil:
    """Extend the head over a stop. False if it is late."""
    head.time, head.last = max(head.time, release), min(head.last, deadline)
    if head.time > deadline + SLACK:
        return False
    spend(head, service, robot.idle_drain * service)
    return True


cdef inline bint dock(Robot* robot, Head* head, double opens, double closes) noexcept nogil:
    """Extend the head over a charger that is free between two times. False if it cannot be."""
    cdef double deadline = closes - robot.least_hold
    head.time, head.last = max(head.time, opens), min(head.last, deadline)
    cdef double start = soonest(robot, head, robot.battery)
    if start >= NEVER or start > deadline + SLACK:
        return False
    head.full = start + robot.dock_time + robot.charge_pace * used_at(robot, head, start)
    head.time, head.work, head.last = start + robot.dock_time, 0.0, closes
    return True


cdef inline void unspend(Robot* robot, Tail* tail, double seconds, double work) noexcept nogil:
    tail.latest -= seconds
    tail.ready -= seconds
    tail.limit -= seconds + robot.charge_pace * work
    tail.work += work


cdef inline void unserve(Robot* robot, Tail* tail, Stop* stop) noexcept nogil:
    unspend(robot, tail, stop.service, robot.idle_drain * stop.service)
    tail.latest, tail.ready = min(tail.latest, stop.deadline), max(tail.ready, stop.release)


cdef inline bint can_finish(Robot* robot, Tail* tail, double time, double used) noexcept nogil:
    used += robot.idle_drain * max(0.0, tail.ready - time)
    return (
        time <= tail.latest + SLACK
        and used + tail.work <= robot.battery + SLACK
        and max(time, tail.ready) + robot.charge_pace * used <= tail.limit + SLACK
    )


cdef inline double meeting_time(Head* head, Tail* tail) noexcept nogil:
    """The best for the battery: the last charger is left as late as does any good."""
    return max(head.time, min(max(tail.ready, head.full), tail.latest, head.last))


cdef inline bint joins(Robot* robot, Head* head, Tail* tail) noexcept nogil:
    cdef double time = meeting_time(head, tail)
    return can_finish(robot, tail, time, used_at(robot, head, time))
