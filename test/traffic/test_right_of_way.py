"""The rule in a closed loop with the real followers and kinematics."""

import math
from dataclasses import dataclass, field

import numpy as np
import pytest

from fleet_design.drivers.follower import Track, steer_rotors, steer_wheels
from fleet_design.drivers.kinematics import BRAKING, DifferentialDrive, Multirotor, Pose, Velocity
from fleet_design.model import Grid
from fleet_design.traffic import ContactCounter, Mover, RightOfWay
from fleet_design.traffic.floor import Floor
from fleet_design.traffic.watchdog import PATIENCE
from support import mission, robot_type

STEP = 0.1
AGV = robot_type("agv", speed=1.5, radius=0.3)
UAV = robot_type("uav", kind="aerial", speed=3, radius=0.4)


class Robot:
    """Its script holds legs (lists of points) and pauses (seconds). Then it stays for good."""

    def __init__(self, start, *script, kind=AGV):
        self.type = kind
        self.script = list(script)
        legs = [step for step in script if isinstance(step, list)]
        x, y = legs[0][0][:2] if legs else (0, 0)
        pose = Pose(*start, yaw=math.atan2(y - start[1], x - start[0]))
        self.body = (Multirotor if kind.is_aerial else DifferentialDrive)(pose)
        self.track = None
        self.leaves = 0.0
        self.done_at = None

    def mover(self, now):
        if self.track and self.track.is_done:
            self.track = None
        if self.track is None and now >= self.leaves and self.done_at is None:
            if not self.script:
                self.done_at, self.leaves = now, math.inf
            elif isinstance(step := self.script.pop(0), list):
                self.follow([(*point, 0.0)[:3] for point in step])
            else:
                self.leaves = now + step
        route = self.track.ahead if self.track else ()
        stays = max(0.0, self.leaves - now)
        return Mover(self.body.pose.position, self.body.velocity.speed, route, stays)

    def follow(self, points):
        self.track = Track([self.body.pose.position, *points], lambda *_: self.type.speed)

    def obey(self, advice):
        if advice.route:
            self.follow(advice.route)
        command = Velocity()
        if self.track:
            steer = steer_rotors if self.type.is_aerial else steer_wheels
            command = steer(self.track, self.body.pose, self.body.velocity.speed, advice.clear)
        self.body.step(command, STEP)


@dataclass
class Outcome:
    contacts: int = 0
    least_room: float = math.inf
    stuck: dict = field(default_factory=dict)
    seconds: float = 0.0


def run(robots, site=None, seconds=200):
    """Until every robot is done or one is stuck."""
    robots = {f"r{number}": robot for number, robot in enumerate(robots, 1)}
    world = mission(robot_types=[AGV, UAV], map=site)
    rule = RightOfWay(world, {name: robot.type for name, robot in robots.items()}, BRAKING)
    counter = ContactCounter({name: robot.type.radius for name, robot in robots.items()})
    outcome, visited = Outcome(), []
    for now in np.arange(0, seconds, STEP).tolist():
        advice = rule.update(now, {name: robot.mover(now) for name, robot in robots.items()})
        for name, robot in robots.items():
            robot.obey(advice[name])
        counter.update({name: robot.body.pose.position for name, robot in robots.items()})
        visited += [robot.body.pose.position for robot in robots.values() if robot.type is AGV]
        outcome.stuck = {name: each.stuck for name, each in advice.items() if each.stuck}
        if outcome.stuck or all(robot.done_at is not None for robot in robots.values()):
            break
    outcome.contacts, outcome.seconds = counter.count, now
    outcome.least_room = Floor.of(world, AGV).room(np.reshape(visited, (-1, 3))).min(initial=1)
    return outcome


def assert_all_arrive(robots, site=None, within=200):
    outcome = run(robots, site, within)
    assert (outcome.contacts, outcome.stuck) == (0, {})
    assert outcome.least_room > -0.02
    assert all(robot.done_at is not None for robot in robots)


def site_of(*rooms):
    """Solid from (-20, -10) to (20, 10), but for rooms given as left, right, bottom and top."""
    cells = np.full((200, 400), 100, dtype=np.int8)
    for left, right, bottom, top in (np.round(np.array(rooms) * 10).astype(int)).tolist():
        cells[100 + bottom : 100 + top, 200 + left : 200 + right] = 0
    return Grid(cells, 0.1, (-20.0, -10.0))


HALLS = (-19, -8, -6, 6), (8, 19, -6, 6)
AISLE = (-8, 8, -0.5, 0.5)  # wide enough for one robot


def test_a_robot_alone_is_never_slowed():
    rule = RightOfWay(mission(), {"a": AGV, "b": AGV}, BRAKING)
    movers = {"a": Mover((0, 0, 0), 1, [(9, 0, 0)]), "b": Mover((3, 1, 0), 1, [(-9, 1, 0)])}
    assert [advice.clear for advice in rule.update(0, movers).values()] == [math.inf] * 2


def test_at_a_crossing_the_nearer_robot_goes_first_and_loses_no_time():
    near, far, alone = (
        Robot((-5, 0), [(5, 0)]),
        Robot((0, -5.5), [(0, 5)]),
        Robot((-5, 0), [(5, 0)]),
    )
    assert_all_arrive([far, near], within=14)
    run([alone])
    assert near.done_at == alone.done_at


def test_a_head_on_meeting_in_the_open_costs_a_few_seconds():
    # Alone, 20 m take 15 s.
    assert_all_arrive([Robot((-10, 0), [(10, 0)]), Robot((10, 0), [(-10, 0)])], within=25)


def test_a_fast_robot_does_not_run_into_a_slow_one():
    slow = robot_type("slow", speed=0.4, radius=0.3)
    assert_all_arrive([Robot((2, 0), [(10, 0)], kind=slow), Robot((0, 0), [(15, 0)])], within=35)


def test_a_robot_goes_round_one_that_is_parked():
    assert_all_arrive([Robot((0, 0)), Robot((-8, 0), [(8, 0)])], within=16)


def test_robots_take_turns_at_one_task_and_leave_the_way_that_they_came():
    robots = [Robot((-6, y), [(-4, 0), (3, 0)], 5, [(-4, 0), (-6, y)]) for y in (-2, 0, 2)]
    assert_all_arrive(robots, within=90)


def test_in_an_aisle_the_robot_nearer_to_its_end_backs_out():
    deep, shallow = Robot((-7, 0), [(12, 0)]), Robot((15, 0), [(-12, 0)])
    assert_all_arrive([shallow, deep], site_of(*HALLS, AISLE), within=60)
    assert deep.done_at < shallow.done_at


def test_two_convoys_pass_through_one_aisle():
    robots = [
        Robot((side * x, 0), [(-side * 9, 0), (-side * 15, x - 7)])
        for side in (-1, 1)
        for x in (5, 7, 9)
    ]
    assert_all_arrive(robots, site_of(*HALLS, AISLE))


def test_a_robot_is_let_out_of_a_dead_end():
    inside, outside = Robot((6, 0), 12, [(-15, 0)]), Robot((-10, 0), [(7, 0)])
    assert_all_arrive([inside, outside], site_of(HALLS[0], AISLE))


def test_a_long_service_in_an_aisle_is_waited_out_and_is_no_deadlock():
    server, waiter = Robot((0, 0), 2 * PATIENCE, [(15, 0)]), Robot((-10, 0), [(12, 0)])
    assert_all_arrive([server, waiter], site_of(*HALLS, AISLE))


@pytest.mark.parametrize(("service", "waits"), [(4, True), (100, False)])
def test_the_next_aisle_is_taken_only_when_that_is_quicker(service, waits):
    server, comer = Robot((-4, 0), service, [(15, 0)]), Robot((-10, 0), [(12, 0)])
    assert_all_arrive([server, comer], site_of(*HALLS, AISLE, (-8, 8, 4, 6)))
    assert comer.done_at < (22 if waits else 45)


def test_an_aisle_that_is_blocked_for_good_is_reported():
    outcome = run([Robot((0, 0)), Robot((-6, 0), [(12, 0)])], site_of(*HALLS, AISLE))
    assert list(outcome.stuck) == ["r2"]
    assert "r2 has been blocked by r1" in outcome.stuck["r2"]
    assert outcome.contacts == 0
    assert outcome.seconds < PATIENCE + 10


def test_a_head_on_meeting_with_no_lay_by_is_reported():
    outcome = run([Robot((-6, 0), [(7, 0)]), Robot((6, 0), [(-7, 0)])], site_of(AISLE))
    assert outcome.stuck
    assert outcome.contacts == 0


@pytest.mark.parametrize("delay", [0, 0.5, 1, 1.5, 2])
def test_a_uav_climbs_and_lands_through_another_s_level(delay):
    climber = Robot((0, 0, 0), delay, [(0, 0, 8)], [(0, 0, 0)], kind=UAV)
    cruiser = Robot((-7, 0, 5), [(7, 0, 5)], [(-7, 0, 5)], kind=UAV)
    assert_all_arrive([climber, cruiser], within=30)


def test_a_uav_does_not_land_on_a_passing_agv():
    assert_all_arrive(
        [Robot((0, 0, 6), [(0, 0, 0)], kind=UAV), Robot((-4, 0), [(6, 0)])], within=20
    )


def crowd(seed, count=6):
    """Robots that leave a ring, visit some of five shared places, and go back."""
    random = np.random.default_rng(seed)
    places = random.uniform(-5, 5, (5, 2)).tolist()
    robots = []
    for angle in np.linspace(0, math.tau, count, endpoint=False):
        home = (9 * math.cos(angle), 9 * math.sin(angle))
        visits = [step for index in random.permutation(5)[:3] for step in ([places[index]], 2)]
        robots.append(Robot(home, *visits, [home]))
    return robots


@pytest.mark.parametrize("seed", range(3))
def test_a_crowd_sorts_itself_out(seed):
    assert_all_arrive(crowd(seed))
