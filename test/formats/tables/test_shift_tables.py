"""Transports, places, chargers and lists of flows. What all tables share is tested on tasks."""

import pytest

from fleet_design.model import Charger, Flow, Pickup, Task


@pytest.fixture
def listed(write, plant_with):
    def load(key, text, options="", more=""):
        mission = plant_with(f"{key}: {{path: {write('t.csv', text)}, {options}}}\n{more}")
        return getattr(mission, key)

    return load


def test_rows_without_ids_are_numbered(table):
    assert table("x,y\n4,5\n\n7,9\nTotal,14\n") == (Task("1", (4, 5)), Task("2", (7, 9)))
    assert table("id,x,y\n,4,5") == (Task("1", (4, 5)),)


@pytest.mark.parametrize("units", [",mm,m,min", "-,[mm],(m),in min", "text,mm,,Minutes"])
def test_a_row_of_units(table, units):
    assert table(f"id,x,y,service_time\n{units}\na,4000,5,2") == (
        Task("a", (4, 5), service_time=120),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y\npx,m\n1,2", "the column 'x' has an unknown unit"),
        ("x (m),y\nmm,m\n1,2", "has the unit 'mm' below it"),
        ("id,Lat,Lon\na,52,4", "'geo_origin'"),
        ("x,y,pickup_x\n1,2,3", "the column 'pickup_y' is missing"),
        ("x,y,pickup_x,pickup_y\n1,2,3,", "pickup_y: has no value"),
        ("x,y,pickup_release\n1,2,3", "pickup, position: has no value"),
        ("id,x,y\n#N/A,,", "x: has no value"),
    ],
)
def test_refusals(table, refusal, text, message):
    assert message in refusal(table, text)


@pytest.mark.parametrize(
    "text",
    [
        "id,position,pickup,load,pickup_service_time,pickup_release\np,press,inbound,1.5,30,60",
        "ID;From;To;Load (kg);Pickup time;Pickup release [min]\np;Inbound;PRESS;1,5;30;1",
        "id,x,y,pickup_x,pickup_y,load,pickup_time,pickup_release\np,20,8,3,4,1.5,30,1 min",
        ",,,Pickup,Pickup,,Pickup,Pickup\n"
        "id,x,y,x,y,load,service time,release\np,20,8,3,4,1.5,30,60",
    ],
)
def test_transports(listed, text):
    pickup = Pickup((3, 4), service_time=30, release=60)
    assert listed("tasks", text) == (Task("p", (20, 8), load=1.5, pickup=pickup),)


@pytest.mark.parametrize("cell", ["{h: 1.5, id: 007}", "h: 1.5, id: 007", "h=1.5; id=007"])
def test_actions(listed, cell):
    (task,) = listed("tasks", f'position,action,parameters,pickup\npress,drop,"{cell}",-')
    assert task == Task("1", (20, 8), action="drop", parameters={"h": 1.5, "id": "007"})


@pytest.mark.parametrize("version", ["", "format_version: 1"])
@pytest.mark.parametrize("column", ["load", "action", "pickup", "pickup_x", "Position"])
def test_a_mission_of_version_1_ignores_the_new_columns(
    write, mission_with, caplog, version, column
):
    write("t.csv", f"id,x,y,{column},from,to,pickups\na,1,2,pallet,Mon,Fri,3")
    assert mission_with(f"{version}\ntasks: t.csv").tasks == (Task("a", (1, 2)),)
    assert "add 'format_version: 2'" in caplog.text


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("format_version: 2\ntasks: t.csv", "id,x,y,load"),
        ("shift: 1 h\ntasks: t.csv", "id,x,y,load"),
        (
            "  - {name: tug, cost: 1, speed: 1, battery: 9, capacity: 5}\ntasks: t.csv",
            "id,x,y,load",
        ),
        ("tasks: {path: t.csv}", "id,x,y,load"),
        ("tasks: t.csv", "id,to_x,to_y,load"),
    ],
)
def test_the_new_columns_count_with_anything_of_version_2(write, mission_with, text, header):
    write("t.csv", f"{header}\na,1,2,3")
    assert mission_with(text).tasks == (Task("a", (1, 2), load=3),)


def test_places(listed, refusal):
    assert listed("places", "Station;X [mm];Y\ndock;1500;2,5\n12;0;0") == {
        "dock": (1.5, 2.5),
        "12": (0, 0),
    }
    assert refusal(listed, "places", "name,x,y\ndock,1,2\ndock,3,4\nfar,1e9,0").splitlines() == [
        "t.csv:3: place 'dock', id: is the name of another point above",
        "t.csv:4: place 'far': x must be at most 1e+08, not 1000000000",
    ]


@pytest.mark.parametrize(
    "row", ["52.001;4.371", "52,001;4,371", "52.001 N;E4.371°", "52°0'3.6\"N;4°22.26'E"]
)
def test_degrees(listed, row):
    origin = "geo_origin: {latitude: 52, longitude: 4.37}"
    (task,) = listed("tasks", f"Lat;Long\n{row}", more=origin)
    assert task.position == pytest.approx((68.68, 111.27), abs=0.01)


def test_a_bad_latitude_is_one_fault(listed, refusal):
    origin = "geo_origin: {latitude: 52, longitude: 4.37}"
    assert refusal(listed, "tasks", "lat,lon\n52 E,4", "", origin) == (
        "t.csv:2: task '1', latitude: must be a latitude, not '52 E'"
    )


def test_degrees_headed_x_and_y_are_warned_of(table, caplog):
    table("x,y\n4.371,52.001\n4.372,52.003\n4.375,52.002")
    assert "look like degrees" in caplog.text


def test_chargers(listed):
    text = "place,types,slots,cost\ndock,all,,4\npress,Tug,2,\ndock,,unlimited,0"
    assert listed("chargers", text, "cost: 9") == (
        Charger("dock", (0, 0), cost=4),
        Charger("press", (20, 8), types="tug", slots=2, cost=9),
        Charger("dock_2", (0, 0)),
    )


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("from,to,per_hour,within\ninbound,press,1.5,600", ""),
        ("Origin;Destination;Loads/h;Lead time (min)\ninbound;press;1,5;10\nTotal;;1,5", ""),
        ("from,to,rate,within\n,,1/h,min\ninbound,press,1.5,10", ""),
        ("from,to,pallets per hour,within\ninbound,press,1.5,", "within: 10 min"),
        ("from,to,Moves per shift\ninbound,press,12", "within: 10 min, per: 8 h"),
    ],
)
def test_flows(listed, text, options):
    assert listed("flows", text, options) == (Flow((3, 4), (20, 8), per_hour=1.5, within=600),)


def test_flows_between_the_same_places_are_numbered(listed):
    flows = listed("flows", "from,to,rate\ndock,press,1\ndock,press,2", "within: 60")
    assert [flow.name for flow in flows] == ["dock_press", "dock_press_2"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,loads/day,within\ndock,press,9,60", "counts loads '/day'; say in the mission"),
        ("Daily moves\nfrom,to,rate,within\ndock,press,9,60", "counts loads 'Daily'"),
        ("from,to,kg/h,within\ndock,press,9,60", "the column 'per_hour' is missing"),
        ("from,to,per_hour\ndock,press,9", "mission.yaml:6: flows: need 'within'"),
        ("von,nach,menge\ndock,press,9\npress,dock,1", "has no header row with the columns from"),
        (
            "from,to,per_hour,within\ndock,pres,9,60",
            "t.csv:2: flow 'dock_pres', to: there is no place 'pres'; did you mean 'press'?",
        ),
    ],
)
def test_flows_that_are_refused(listed, refusal, text, message):
    assert message in refusal(listed, "flows", text)


def test_places_that_differ_in_more_than_spacing_are_not_confused(listed, refusal):
    places = "places: {dock: [0, 0], R1-11: [1, 1]}"
    assert "no place 'R11-1'" in refusal(listed, "tasks", "position\nR11-1", "", places)


@pytest.mark.parametrize(
    "ends",
    [
        "Source Station,Destination Station",
        "Pick-up Point,Drop-off Point",
        "origin_location_id,target_location_id",
        "From Node,To Node",
    ],
)
def test_an_order_table_s_headings_mean_from_and_to(write, plant_with, ends):
    (task,) = plant_with(f"tasks: {write('t.csv', f'ID,{ends}{chr(10)}a,inbound,press')}").tasks
    assert (task.pickup.position, task.position) == ((3, 4), (20, 8))
    path = write("f.csv", f"{ends},per hour,within\ninbound,press,2,600")
    (flow,) = plant_with(f"flows: {path}").flows
    assert (flow.origin, flow.destination) == ((3, 4), (20, 8))


@pytest.mark.parametrize(
    ("heading", "warns"), [("release", True), ("pickup_release", False), ("deadline", False)]
)
def test_a_release_that_holds_back_only_the_drop_is_warned_of(
    write, plant_with, caplog, heading, warns
):
    path = write("t.csv", f"id,from,to,{heading}\na,inbound,press,60")
    (task,) = plant_with(f"tasks: {path}").tasks
    assert task.release == (60 if warns else 0)
    assert ("t.csv:1: 'release' holds back the drop" in caplog.text) == warns
    assert ("'pickup_release'" in caplog.text) == warns
