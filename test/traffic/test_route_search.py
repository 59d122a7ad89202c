"""A route that is found over several steps counts only if it suits what was granted meanwhile."""

from dataclasses import replace

from benchmarks.floors import random_mission
from fleet_design.traffic import StopRequest
from fleet_design.traffic.rerouting import extended
from fleet_design.traffic.route_search import RouteSearch
from support import mission, robot_type
from traffic_support import Loop, dealt_out

EAST = robot_type("east", radius=0.3)
NORTH = replace(EAST, name="north", depot=(12, -2))


def found_while_driving(number, stop, seconds):
    """r0 drives east for 20 m, past the parked r1. One of them gets a route to the stop, which is
    offered after so many seconds. Returns the schedule that it is offered to, and the result."""
    loop = Loop(mission(robot_types=[EAST, NORTH]), [(EAST, [(20, 0)]), (NORTH, [])])
    loop.run(2)
    traffic = loop.traffic

    def search(schedule):
        head = schedule.head(number, schedule.routes[number].granted)
        robot, stops = traffic._fleet[number], [StopRequest("new", (*stop, 0))]
        return (yield from extended(schedule, robot, head, stops, traffic._fleet)).ordered()

    job = RouteSearch(search, traffic._schedule.forecast(loop.time), traffic._fleet, held=())
    while not job.is_done:
        job.advance(1, to_the_end=False)
    loop.run(loop.time + seconds)
    return traffic._schedule, job.applied_to(traffic._schedule)


def test_a_route_across_anothers_way_is_taken_while_that_is_far_off():
    live, merged = found_while_driving(1, (12, 5), seconds=1)
    assert merged.routes[0] is live.routes[0]
    assert [stop.stop.key for stop in merged.routes[1].stops] == ["new"]
    assert merged.limits()[1][0] == 1  # r0 is to wait for r1


def test_it_is_dropped_once_the_other_has_been_granted_the_crossing():
    assert found_while_driving(1, (12, 5), seconds=10)[1] is None


def test_a_route_is_dropped_once_its_robot_has_been_granted_another_way():
    assert found_while_driving(0, (3, 9), seconds=0)[1] is not None
    assert found_while_driving(0, (3, 9), seconds=1)[1] is None


def test_no_step_but_the_first_searches_much_on_a_crowded_floor():
    loop = dealt_out(random_mission(1, "rooms", robots=10, tasks_each=2), 10)
    counters = [planner.search for planner in loop.traffic._planners.values()]
    loop.step()
    totals = []
    while loop.time < 40:
        before = sum(search.work for search in counters)
        loop.step()
        totals.append(sum(search.work for search in counters) - before)
    assert 3000 < max(totals) <= 6000
