import math
from dataclasses import fields, replace

import pytest
from geometry_msgs.msg import Point
from hypothesis import given
from hypothesis import strategies as st

import support
from fleet_design import msg
from fleet_design.formats import load_map, load_mission, save_map
from fleet_design.model import Charger, Flow, InputError, Pickup, RobotType, SpeedMask, Task, Zone
from fleet_design.ros.conversions import (
    added_tasks_from_msgs,
    catalogue_to_msg,
    mission_from_msgs,
    mission_to_fields,
)
from layout_support import FORK


def rover(**fields):
    required = {"name": "rover", "cost": 10.0, "speed": 1.0, "battery": 100.0}
    return msg.RobotType(**required | fields)


def catalogue(*robot_types):
    return msg.RobotCatalogue(robot_types=robot_types or [rover()], budget=10.0)


def there_and_back(mission):
    return mission_from_msgs(**mission_to_fields(mission))


def faults_of(tasks, catalogue, flows=()):
    with pytest.raises(InputError) as refusal:
        mission_from_msgs(tasks, catalogue, flows)
    return [str(fault) for fault in refusal.value.faults]


def test_a_field_left_out_means_what_a_key_left_out_of_a_file_means(tmp_path):
    file = tmp_path / "mission.yaml"
    file.write_text("""
        depot: [0, 0]
        budget: 10
        robot_types:
          - {name: rover, cost: 10, speed: 1, battery: 100}
          - {name: drone, cost: 10, speed: 1, battery: 100, kind: aerial}
        tasks: [{id: a, position: [1, 2]}]
    """)
    task = msg.Task(id="a", position=Point(x=1.0, y=2.0))
    robot_types = catalogue(rover(), rover(name="drone", kind="aerial"))
    assert mission_from_msgs([task], robot_types) == load_mission(file)


def test_zero_and_false_are_values_like_any_other():
    given_type = rover(max_count=0, avoids_obstacles=[False], depot=[Point()], cost=0.0)
    mission = mission_from_msgs([msg.Task(id="a", deadline=0.0, reward=0.0)], catalogue(given_type))
    assert mission.tasks == (Task("a", (0, 0), deadline=0, reward=0),)
    assert mission.robot_types == (
        support.robot_type(max_count=0, avoids_obstacles=False, depot=(0, 0), cost=0),
    )


numbers = st.floats(0, 100)
positive = st.floats(0.1, 100)
points = st.tuples(st.floats(-100, 100), st.floats(-100, 100))
names = st.frozensets(st.sampled_from(["lift", "thermal", "größe"]))
tasks = st.builds(
    Task,
    st.just("a"),
    points,
    requirements=names,
    deadline=st.just(math.inf) | st.floats(100, 200),
    reward=st.just(0.0) | positive,
    **dict.fromkeys(["release", "service_time", "tolerance"], numbers),
)
robot_types = st.builds(
    RobotType,
    st.just("rover"),
    kind=st.sampled_from(["ground", "aerial"]),
    capabilities=names,
    max_count=st.none() | st.integers(3, 9),
    owned=st.integers(0, 3),
    avoids_obstacles=st.none() | st.booleans(),
    climb_speed=st.none() | positive,
    **dict.fromkeys(["speed", "battery"], positive),
    **dict.fromkeys(["cost", "radius", "operating_cost", "altitude", "stop_time"], numbers),
    **dict.fromkeys(["depot", "end_depot"], st.none() | points),
)


@given(tasks, robot_types, points, st.none() | points, numbers)
def test_every_field_survives_the_trip(task, robot_type, depot, end_depot, budget):
    mission = support.mission([task], [robot_type], depot=depot, end_depot=end_depot, budget=budget)
    assert there_and_back(mission) == mission


def plant():
    """Every key of version 2, and none at its default."""
    work = {"action": "drop", "parameters": {"height": 0.4, "side": "lëft", "forks": [1, True]}}
    pickup = Pickup("in", deadline=50, release=5, service_time=2, tolerance=0.1, **work)
    rules = {"capacity": 9, "reload_time": 0, "charge_time": 0, "dock_time": 3, "idle_drain": 0.2}
    rules |= {"battery_reserve": 0.1, "distance_cost": 0.01, "depot": "in", "end_depot": "out"}
    rates = {
        "per_hour": 6,
        "within": 99,
        "pickup_time": 1,
        "service_time": 2,
        "start": 3,
        "end": 900,
    }
    rates |= {"load": 2, "requirements": "lift", "reward": 4, "tolerance": 0.2}
    rates |= {f"pickup_{key}": value for key, value in work.items()}
    return support.mission(
        [Task("t", "out", load=3, pickup=pickup, **work)],
        [support.robot_type(**rules)],
        places={"in": (1, 2), "out": (3, 4)},
        depot="out",
        end_depot="in",
        shift=math.inf,
        prefer="early",
        chargers=[Charger("c", "in", types="rover", slots=2, cost=4)],
        flows=[Flow("in", "out", id="f", **rates, **work)],
    )


def test_version_2_survives_the_trip_with_its_names():
    mission = there_and_back(plant())
    assert mission == plant()
    (task,), (flow,), (charger,) = mission.tasks, mission.flows, mission.chargers
    points = mission.depot, task.position, task.pickup.position, flow.origin, charger.position
    assert [point.name for point in points] == ["out", "out", "in", "in", "in"]


@pytest.mark.parametrize("model", [Task, Pickup, Flow, Charger, RobotType])
def test_a_message_has_every_field_of_the_model(model):
    names = getattr(msg, model.__name__).get_fields_and_field_types()
    assert {field.name for field in fields(model)} <= names.keys()


def test_the_defaults_of_version_2_are_those_of_the_model():
    offer = catalogue(rover(charge_time=60.0))
    offer.shift, offer.chargers = 3600.0, [msg.Charger(id="c")]
    flow = msg.Flow(destination=Point(x=1.0), per_hour=1.0, within=60.0, id="f")
    mission = mission_from_msgs([msg.Task(id="a", pickup=[msg.Pickup()])], offer, [flow])
    assert mission.tasks == (Task("a", (0, 0), pickup=Pickup((0, 0))),)
    assert mission.flows == (Flow((0, 0), (1, 0), per_hour=1, within=60, id="f"),)
    assert mission.chargers == (Charger("c", (0, 0)),)


def test_added_tasks_may_name_the_places_of_their_mission():
    (task,) = added_tasks_from_msgs([msg.Task(id="new", place="out")], plant())
    assert task.position == (3, 4)


def test_the_faults_of_flows_and_places_are_all_named():
    offer = catalogue()
    offer.places = [msg.Place(name="in")] * 2
    flow = msg.Flow(origin_place="in", destination_place="otu", within=9.0, end=9.0)
    twice, rate, unknown = faults_of([], offer, [flow])
    assert (twice, rate) == ("place 'in': is given twice", "flow 1, per_hour: is missing, or -1")
    assert "otu" in unknown


def test_masks_travel_as_their_files(tmp_path):
    save_map(support.grid(".# .."), tmp_path / "mask.yaml")
    mask = load_map(tmp_path / "mask.yaml")
    masked = support.robot_type(keepout=mask, speed_mask=SpeedMask(mask, 2, -0.01, percent=False))
    mission = support.mission([], [masked])
    assert there_and_back(mission) == mission

    unsaved = replace(masked, keepout=support.grid(".#"))
    with pytest.raises(ValueError, match="has no file"):
        catalogue_to_msg(support.mission([], [unsaved]))


def test_required_numbers_that_are_left_out_are_all_named():
    assert faults_of([], msg.RobotCatalogue(robot_types=[msg.RobotType(name="rover")])) == [
        "budget: is missing, or -1",
        "robot type 'rover', cost: is missing, or -1",
        "robot type 'rover', speed: is missing, or -1",
        "robot type 'rover', battery: is missing, or -1",
    ]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"id": "a"}, "task 'a', id: is a duplicate"),
        ({"id": ""}, "id: must not be empty"),
        ({"position": Point(x=math.nan)}, "task 'b', position: x must be a number"),
        ({"deadline": math.nan}, "task 'b', deadline: must be a number"),
        ({"deadline": -5.0}, "task 'b', deadline: must be at least 0"),
        ({"place": "nowhere"}, "nowhere"),
        ({"action": "a", "parameters": "[1]"}, "task 'b', parameters: must be a JSON object"),
        ({"action": "a", "parameters": "[" * 10**5}, "task 'b', parameters: must be a JSON object"),
        ({"action": "a", "parameters": '{"height": NaN}'}, "task 'b', parameters"),
        ({"pickup": [msg.Pickup(parameters="{")]}, "task 'b', pickup, parameters: must be a JSON"),
        ({"reward": math.inf}, "task 'b', reward: must be at most"),
    ],
)
def test_a_bad_task_is_refused(fields, words):
    (fault,) = faults_of([msg.Task(id="a"), msg.Task(**{"id": "b"} | fields)], catalogue())
    assert words in fault


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"kind": "boat"}, "kind: must be ground or aerial"),
        ({"max_count": -2}, "max_count: must be at least 0"),
        ({"speed": 0.0}, "speed: must be above 0"),
        ({"keepout": "nowhere.yaml"}, "keepout: nowhere.yaml"),
        ({"speed_mask": msg.SpeedMask(unit="knots")}, "unit: must be 'percent' or 'm/s'"),
        ({"speed_mask": msg.SpeedMask(unit="m/s")}, "m/s needs both base and multiplier"),
    ],
)
def test_a_bad_robot_type_is_refused(fields, words):
    (fault,) = faults_of([], catalogue(rover(**fields)))
    assert fault.startswith("robot type 'rover'")
    assert words in fault


def test_vehicles_parking_and_zones_go_there_and_back():
    kind = replace(FORK, loaded_speed=1.2, deceleration=math.inf)
    zones = [Zone("tunnel", ["a node", (8, 0)], 2)]
    for parking in ["bay", "a node", (1, 2)], "from_layout":
        given = support.mission([], [kind], places={"bay": (3, 4)}, parking=parking, zones=zones)
        assert there_and_back(given) == given
