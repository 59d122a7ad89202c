"""Every release must open the files in version_2/. Never edit them; add a folder per version."""

import json
import math
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
import yaml

from fleet_design.formats import load_mission, load_plan, plan_to_dict, save_mission
from fleet_design.model import Charger, Flow, GeoOrigin, Pickup, Task
from fleet_design.model.checker import check

FOLDER = Path(__file__).parent / "version_2"


def test_the_mission_with_every_key():
    mission = load_mission(FOLDER / "mission.yaml")
    (tug,) = mission.robot_types
    assert (mission.shift, mission.prefer, mission.depot) == (3600, "early", (0, 0))
    assert mission.geo_origin == GeoOrigin(52, 4.37)
    assert mission.chargers == (Charger("c1", (3, 4), types="tug", slots=2, cost=4),)
    assert (tug.capacity, tug.reload_time, tug.charge_time, tug.dock_time) == (500, 10, 120, 5)
    assert (tug.idle_drain, tug.battery_reserve, tug.distance_cost) == (0.2, 0.1, 0.5)
    times = {"release": 105, "deadline": 200, "service_time": 30}
    assert mission.tasks[0] == Task(
        "p1",
        (15, 9),
        load=120,
        action="drop",
        parameters={"height": 1.5, "loadId": "007", "count": "1e3", "beep": True, "ids": [1, "a"]},
        pickup=Pickup((3, 4), tolerance=0.5, action="pick", **times),
    )
    times = {"within": 600, "pickup_time": 20, "service_time": 25, "start": 60, "end": 1800}
    work = {"load": 600, "requirements": "fork", "reward": 3, "tolerance": 0.1}
    drop = {"action": "drop", "parameters": {"height": 0}}
    pick = {"pickup_action": "pick", "pickup_parameters": {"height": 2}}
    assert mission.flows == (
        Flow((3, 4), (15, 9), id="blanks", per_hour=2, **times, **work, **drop, **pick),
    )


def test_the_plan_passes_the_checker_and_is_written_as_it_was_read():
    plan = load_plan(FOLDER / "plan.json")
    assert not check(load_mission(FOLDER / "mission.yaml"), plan)
    assert plan_to_dict(plan) == json.loads((FOLDER / "plan.json").read_text())


def test_slots_that_a_plan_does_not_state_are_counted(write):
    data = json.loads((FOLDER / "plan.json").read_text())
    del data["chargers"]
    assert load_plan(write("plan.json", json.dumps(data))).chargers == {"c1": 1}


def test_a_stop_must_name_its_subject(write, refusal):
    text = (FOLDER / "plan.json").read_text().replace('"charger": "c1", ', "")
    assert (
        refusal(load_plan, write("p", text)) == "p:11: robot 'tug_1', stops[2], charger: is missing"
    )


@pytest.mark.parametrize("name", ["saved.yaml", "saved.json"])
def test_a_saved_mission_keeps_its_flows_and_place_names(tmp_path, name):
    mission = load_mission(FOLDER / "mission.yaml")
    save_mission(mission, tmp_path / name)
    assert load_mission(tmp_path / name) == mission
    saved = yaml.safe_load((tmp_path / name).read_text())
    assert (saved["format_version"], saved["depot"], len(saved["tasks"])) == (2, "dock", 2)
    assert (saved["flows"][0]["from"], saved["tasks"][1]["position"]) == ("inbound", [3, 4])


def test_a_mission_that_uses_nothing_new_is_saved_as_version_1(mission_with):
    mission = mission_with("format_version: 2\nprefer: cheap\ntasks: []")
    save_mission(mission, "saved.yaml")
    assert Path("saved.yaml").read_text().startswith("format_version: 1\n")
    save_mission(replace(mission, shift=math.inf), "saved.yaml")
    assert load_mission("saved.yaml").shift == math.inf


def test_a_flow_between_points_is_named_as_they_were_typed(plant_with):
    mission = plant_with("flows: [{from: [1, 2.5], to: dock, per_hour: 1, within: 60}]")
    assert mission.all_tasks[0].id == "[1, 2.5]_dock_1"


def test_any_point_may_be_in_degrees(mission_with, refusal):
    point = "{latitude: 52.001, longitude: 4.37}"
    text = f"end_depot: {point}\nplaces: {{mast: {point}}}\ntasks: [{{id: a, position: mast}}]"
    mission = mission_with(f"{text}\ngeo_origin: {{latitude: 52, longitude: 4.37}}")
    assert mission.end_depot == mission.tasks[0].position == pytest.approx((0, 111.27), abs=0.01)
    assert "end_depot: is in degrees; give the mission a 'geo_origin'" in refusal(
        mission_with, text
    )


def test_a_layouts_places_are_kept_only_where_they_are_named(mission_with, refusal):
    graph = nx.Graph([("dock", "press"), ("press", "store")])
    nx.set_node_attributes(graph, {"dock": "0, 0", "press": "5, 0", "store": "9, 0"}, "pos")
    nx.write_graphml(graph, "g.graphml")
    head = "graph: {path: g.graphml}\n"
    assert mission_with(f"{head}tasks: []").places == {}
    text = head + "places: {dock: [1, 0]}\ntasks: [{id: a, position: press, pickup: dock}]"
    assert mission_with(text).places == {"dock": (1, 0), "press": (5, 0)}
    assert "did you mean 'store'?" in refusal(mission_with, text.replace("press", "stor"))
    assert "marks no charging points" in refusal(mission_with, f"{text}\nchargers: from_layout")


def test_a_layouts_level_and_chargers(write, plant_with):
    vertices = [[0, 0, {"name": "dock", "is_charger": True}], [5, 0, {"name": "bay"}]]
    level = {"vertices": vertices, "lanes": [[0, 1, {}], [1, 0, {}]]}
    write("nav.yaml", yaml.safe_dump({"building_name": "b", "levels": {"L1": level, "L2": level}}))
    mission = plant_with("graph: {path: nav.yaml, level: L2}\nplaces:\nchargers: from_layout")
    assert [charger.position for charger in mission.chargers] == [mission.depot]
    save_mission(mission, "saved.yaml")
    assert "graph: {path: nav.yaml, level: L2}" in Path("saved.yaml").read_text()
    assert load_mission("saved.yaml") == mission


def test_a_flow_that_does_nothing_is_warned_of(plant_with, caplog):
    plant_with("flows: [{from: dock, to: press, per_hour: 9, within: 8 h}]")
    assert "flow 'dock_press': releases no load" in caplog.text
