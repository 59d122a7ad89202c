"""YAML and JSON lists, named where a table is."""

import json

import pytest

RVIZ = """\
waypoints:
  waypoint0:
    pose: [1.250, 2, 0]
    orientation: [1, 0, 0, 0]
  waypoint1:
    pose: [3, 4.5, 0]
    orientation: [1, 0, 0, 0]
"""
POSES = [{"pose": {"position": {"x": x, "y": y, "z": 0}}} for x, y in ((1.25, 2), (3, 4.5))]


@pytest.fixture
def tasks(write, mission_with):
    return lambda name, text, more="": mission_with(f"{more}\ntasks: {write(name, text)}").tasks


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("w.yaml", "frame: map\nwaypoints:\n- {x: 1.250, y: 2}\n- {x: 3, y: 4.5, yaw: 1}"),
        ("w.yaml", RVIZ),
        ("w.yml", "a: {x: 1.25, y: 2}\nb: {x: 3, y: 4.5}"),
        ("w.yaml", "a: {position: {x: 1.25, y: 2}}\nb: {position: {x: 3, y: 4.5}}"),
        ("w.json", json.dumps(POSES)),
        ("w.json", json.dumps({"poses": POSES}, indent=2)),
        ("w.txt", "# saved points\n- {x: 1.25, y: 2}\n- {x: 3, y: 4.5}"),
    ],
)
def test_each_record_is_a_row(tasks, name, text):
    assert [task.position for task in tasks(name, text)] == [(1.25, 2), (3, 4.5)]


def test_nav2_s_gps_waypoints(tasks, refusal):
    text = "waypoints:\n- latitude: 48.101\n  longitude: 11.500\n  yaw: 0.0"
    (task,) = tasks("w.yaml", text, "geo_origin: {latitude: 48.1, longitude: 11.5}")
    assert task.position == pytest.approx((0, 111.2), abs=0.1)
    assert "geo_origin" in refusal(tasks, "w.yaml", text)


def test_keys_are_columns_and_a_record_s_name_is_its_id(tasks):
    (task,) = tasks("w.yaml", "valve: {x: 1, y: 2, deadline: 2 min, requirements: [gas, thermal]}")
    assert (task.id, task.deadline, task.requirements) == ("valve", 120, {"gas", "thermal"})


@pytest.mark.parametrize(
    ("second", "fault"),
    [
        ("{x: east, y: 2}", "w.yaml:3: task '2', x: "),
        ("{x: {a: 1}, y: 2}", "w.yaml:3: task '2', x: must be a single value"),
        ("7", "w.yaml:3: must be a mapping, as the others are"),
    ],
)
def test_a_fault_is_told_at_its_record_s_line(tasks, refusal, second, fault):
    assert refusal(tasks, "w.yaml", f"points:\n- {{x: 1, y: 2}}\n- {second}").startswith(fault)


def test_a_csv_file_is_one_whatever_it_is_called(tasks):
    assert tasks("w.yaml", "id,x,y\na,1,2")[0].position == (1, 2)
