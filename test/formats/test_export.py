import csv
import json
import subprocess
import sys
from dataclasses import replace
from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path

import openpyxl
import pytest

from fleet_design import design, export_plan, load_mission, load_plan, save_plan
from fleet_design.cli import main
from fleet_design.formats.geo import to_metres
from fleet_design.model import Charger, GeoOrigin, Plan, RobotPlan, Stop, Task, Waypoint
from support import mission, robot_type

SHIFT = Path(__file__).parent / "version_2"
ORIGIN = GeoOrigin(52, 4.37)
UAV = robot_type("uav", kind="aerial", speed=5, battery=500, altitude=20, climb_speed=2)
# 10 s up and 20 s out: it waits 10 s for the release, and then serves for 15.
SURVEY = mission([Task("mast", (60, 80), release=40, service_time=15)], [UAV], geo_origin=ORIGIN)


@pytest.fixture
def shift():
    return load_mission(SHIFT / "mission.yaml"), load_plan(SHIFT / "plan.json")


def commands(path):
    return [item["command"] for item in json.loads(path.read_text())["mission"]["items"]]


def test_the_schedule_as_csv(shift, tmp_path):
    (path,) = export_plan(*shift, tmp_path / "s.csv")
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert [(row["kind"], row["task"], row["place"], row["end"]) for row in rows] == [
        ("departure", "", "dock", "100.0"),
        ("pickup", "p1", "inbound", "135.0"),
        ("task", "p1", "press", "148.0"),
        ("charge", "", "c1", "206.0"),
        ("reload", "", "dock", "221.0"),
        ("task", "p2", "", "226.0"),
        ("return", "", "dock", ""),
        ("unserved", "blanks_1", "press", ""),
    ]
    assert (rows[0]["latitude"], rows[-1]["note"]) == ("52.0", "capacity: no type carries 600")


def test_the_schedule_as_a_workbook_has_durations(shift, tmp_path):
    (path,) = export_plan(*shift, tmp_path / "s.xlsx")
    headings, _, pickup, *_ = openpyxl.load_workbook(path).active.values
    row = dict(zip(headings, pickup, strict=True))
    assert (row["task"], row["load"], row["end"]) == ("p1", 120, timedelta(seconds=135))


def test_users_text_never_becomes_a_formula(tmp_path):
    ids = ["=1+1", "+A1", " -A1", "@SUM(A1)", "a;=1+1", "#N/A"]
    asked = mission([Task(each, (-1, n)) for n, each in enumerate(ids)], [robot_type("=x")])
    plan = design(asked, iterations=1)
    (path,) = export_plan(asked, plan, tmp_path / "s.csv")
    for delimiter in ",;":
        rows = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter)
        texts = {cell.strip() for row in rows for cell in row} - {"-1", "-1.0"}
        assert not [text for text in texts if text.startswith(tuple("=+-@"))]
    (path,) = export_plan(asked, plan, tmp_path / "s.xlsx")
    cells = [cell for row in openpyxl.load_workbook(path).active for cell in row]
    assert {cell.value for cell in cells if cell.data_type == "s"} >= {*ids, "=x"}


def test_the_tours_as_geojson(shift, tmp_path):
    (path,) = export_plan(*shift, tmp_path / "t.json", file_format="geojson")
    tour, *points = json.loads(path.read_text())["features"]
    longitude, latitude = tour["geometry"]["coordinates"][2]
    assert to_metres(ORIGIN, latitude, longitude) == pytest.approx((15, 9), abs=0.002)
    assert (tour["properties"]["robot"], points[-1]["properties"]["kind"]) == ("tug_1", "unserved")


@pytest.mark.skipif(not find_spec("mavsdk"), reason="needs mavsdk, of the test extra")
def test_mavsdk_reads_a_flight(tmp_path):
    (path,) = export_plan(SURVEY, design(SURVEY, iterations=1), tmp_path / "uav.plan")
    script = Path(__file__).with_name("mavsdk_import.py")
    done = subprocess.run(
        [sys.executable, script, path], capture_output=True, text=True, check=True
    )
    items = json.loads(done.stdout.splitlines()[-1])
    assert [item[0] for item in items] == [178, 22, 178, 16, 16, 178, 16, 21]
    *_, hold, _, latitude, longitude, altitude = items[3]
    assert (items[2][3], hold, altitude) == (5, 25, 20)
    assert to_metres(ORIGIN, latitude / 1e7, longitude / 1e7) == pytest.approx((60, 80), abs=0.02)


def test_a_landing_ends_a_file_and_speeds_are_the_plans(tmp_path):
    uav = replace(UAV, charge_time=0, climb_speed=None)
    asked = replace(SURVEY, robot_types=[uav], chargers=[Charger("pad", (30, 40))])
    way = [
        (0, 0, 0, 0),
        (0, 0, 20, 0),
        (30, 40, 20, 20),
        (30, 40, 0, 20, None, 0),
        (30, 40, 20, 30),
    ]
    way += [(60, 80, 20, 40, "mast", 1), (0, 0, 20, 75), (0, 0, 0, 75)]
    stops = (Stop("", 20, 20, 30, "charge", "pad"), Stop("mast", 40, 40, 55))
    robot = RobotPlan("uav_1", "uav", 75, stops, tuple(Waypoint(*each) for each in way))
    plan = Plan(reward=1, cost=10, robots=(robot,), unserved=(), chargers={"pad": 1})
    first, second = export_plan(asked, plan, tmp_path / "flights", file_format="qgc")
    assert (first.name, second.name) == ("uav_1-flight1.plan", "uav_1-flight2.plan")
    assert (commands(first), commands(second)) == ([22, 178, 16, 21], [22, 178, 16, 16, 21])
    assert json.loads(first.read_text())["mission"]["items"][1]["params"][1] == 2.5


def flight(tmp_path, service_time, **keys):
    """The firmware, and each item's command with its parameters."""
    asked = replace(SURVEY, tasks=[Task("mast", (60, 80), service_time=service_time)])
    plan = design(asked, iterations=1, time_margin=0.25)
    (path,) = export_plan(asked, plan, tmp_path / "uav.plan", **keys)
    content = json.loads(path.read_text())["mission"]
    return content["firmwareType"], [
        (each["command"], *each["params"]) for each in content["items"]
    ]


@pytest.mark.parametrize(("service_time", "hold"), [(0, 1), (0.4, 1), (2, 2), (2.2, 3)])
def test_a_stop_is_held_for_whole_seconds_and_the_next_leg_makes_up_for_it(
    tmp_path, service_time, hold
):
    _, items = flight(tmp_path, service_time)
    assert [item[1] for item in items if item[0] == 16] == [hold, 0, 0]
    *_, back = (item[2] for item in items if item[:2] == (178, 1))
    assert hold + 100 / back == pytest.approx(service_time + 25, abs=0.05)


def test_it_climbs_and_descends_at_its_climb_speed(tmp_path):
    _, (up, take_off, over_ground, *_, down, low, land) = flight(tmp_path, 2)
    assert (up[:3], down[:3]) == ((178, 2, UAV.climb_speed), (178, 3, UAV.climb_speed))
    assert (take_off[0], over_ground[:2], land[0]) == (22, (178, 1), 21)
    assert (low[0], *low[5:]) == (16, *land[5:7], 3)


def test_the_file_names_the_autopilot_that_it_is_for(tmp_path, refusal):
    assert flight(tmp_path, 2)[0] == 0
    assert flight(tmp_path, 2, autopilot="ardupilot") == (3, flight(tmp_path, 2)[1])
    firmware, items = flight(tmp_path, 0.4, autopilot="px4")
    assert firmware == 12
    assert [item[:2] for item in items] == [(22, 0), (178, 1), (16, 0.4), (16, 0), (21, 0)]
    assert "must be generic, ardupilot or px4" in refusal(
        lambda: flight(tmp_path, 2, autopilot="x")
    )


def test_refusals(shift, tmp_path, refusal):
    asked, plan = shift
    assert "has no UAV" in refusal(export_plan, asked, plan, tmp_path / "a.plan")
    assert "must be qgc, geojson, csv or xlsx" in refusal(export_plan, asked, plan, tmp_path / "a")
    assert "does not suit the mission" in refusal(export_plan, SURVEY, plan, tmp_path / "a.csv")
    nowhere = replace(asked, geo_origin=None)
    assert "'geo_origin'" in refusal(export_plan, nowhere, plan, tmp_path / "a.geojson")
    assert not list(tmp_path.iterdir())


def test_the_command_never_replaces_the_missions_own_table(write, mission_with, capsys):
    save_plan(
        design(mission_with(f"tasks: {write('t.csv', 'x,y' + chr(10) + '1,2')}"), iterations=1),
        "p.json",
    )
    command = ["export", "mission.yaml", "p.json", "--format", "csv", "--output"]
    assert [main([*command, name]) for name in ("s.csv", "s.csv", "t.csv")] == [0, 0, 2]
    assert "t.csv: writing it would overwrite the input" in capsys.readouterr().err
    assert Path("t.csv").read_text() == "x,y\n1,2"
