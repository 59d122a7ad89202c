import pytest

from fleet_design.model import Charger, Pickup, RobotPlan, Stop, Task, Waypoint
from fleet_design.planning.usage import usage_of
from support import mission, robot_type


def test_a_tour_is_split_into_its_activities():
    tasks = [Task("a", (20, 0), service_time=4, pickup=Pickup((10, 0), service_time=6))]
    tug = robot_type(idle_drain=0.5, charge_time=50, dock_time=2)
    stops = (
        Stop("a", 110, 120, 126, "pickup"),
        Stop("a", 136, 136, 140),
        Stop("", 145, 145, 152, "charge", "c"),
    )
    corners = [(0, 100), (10, 110), (20, 136), (15, 145), (0, 167)]
    robot = RobotPlan("r", "rover", 67, stops, tuple(Waypoint(x, 0, 0, t) for x, t in corners))
    usage = usage_of(mission(tasks, [tug], chargers=[Charger("c", (15, 0))]), robot)
    seconds = {"loaded": 10, "empty": 30, "handling": 10, "waiting": 10, "charging": 7}
    assert (usage.seconds, usage.metres) == (seconds, 40)
    # 25 s of driving and 20 s of standing; then 5 s of charging, a tenth; then 15 s home.
    assert [span.level for span in usage.spans[-3:]] == pytest.approx([0.65, 0.75, 0.6])
    assert usage.lowest_level == pytest.approx(0.6)


def test_a_load_from_the_depot_is_on_board_since_the_last_reload():
    tasks = [Task("look", (5, 0)), Task("bring", (7, 0), load=1)]
    stops = Stop("look", 5, 5, 5), Stop("", 10, 10, 10, "reload"), Stop("bring", 17, 17, 17)
    robot = RobotPlan("r", "rover", 24, stops, (Waypoint(0, 0, 0, 0),))
    assert usage_of(mission(tasks), robot).seconds["loaded"] == 7
