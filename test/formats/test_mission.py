import math
from dataclasses import replace

import networkx as nx
import pytest

import support
from fleet_design.formats import load_mission, save_map, save_mission
from fleet_design.model import Lane, SiteGraph, SpeedMask, Task


@pytest.fixture
def rover_with(write):
    def load(keys):
        entry = f"{{name: rover, cost: 1, speed: 1, battery: 1, {keys}}}"
        text = f"depot: [0, 0]\nbudget: 1\ntasks: []\nrobot_types: [{entry}]"
        return load_mission(write("mission.yaml", text)).robot_types[0]

    return load


def test_keys_left_out_or_left_empty_have_their_defaults(mission_with):
    mission = mission_with(
        "map: none\ntasks:\n- {id: a, position: [1, 2]}\n"
        "- {id: b, position: [1, 2], deadline: none, release: ~, reward: , requirements: null}"
    )
    assert mission.tasks == (Task("a", (1, 2)), Task("b", (1, 2)))
    assert mission.map is None


def test_tasks_may_be_empty_but_not_absent(mission_with, refusal):
    assert mission_with("tasks:").tasks == mission_with("tasks: []").tasks == ()
    assert refusal(mission_with, "") == "mission.yaml:1: tasks: is missing"


def test_a_single_capability_need_not_be_a_list(rover_with):
    assert rover_with("capabilities: thermal").capabilities == {"thermal"}
    assert rover_with("capabilities: 'thermal, lift'").capabilities == {"thermal", "lift"}
    assert rover_with("capabilities: [no, 007]").capabilities == {"no", "007"}


def test_words_are_read_in_any_case(rover_with):
    rover = rover_with("kind: Aerial, avoids_obstacles: YES, max_count: none")
    assert (rover.kind, rover.avoids_obstacles, rover.max_count) == ("aerial", True, None)


def test_flight_keys_on_a_ground_type_are_warned_of(rover_with, caplog):
    rover_with("climb_speed: 2")
    assert "climb_speed: has no effect without 'kind: aerial'" in caplog.text


def test_all_faults_come_at_once_with_file_line_and_field(write, refusal):
    write("lanes.graphml", "lanes")
    text = """\
graph: lanes.graphml
depot: [0]
budjet: 10
robot_types:
  - name: rover
    cost: free
    speed: 0
    capabilities: [thermal]
    keepout: zones.yaml
tasks:
  - {id: a, position: [0, .nan], dead_line: 5}
  - {id: b, position: [0, 0], release: 2 min, deadline: 60, reward:2}
  - {id: b, position: [0, 0], requirements: Thermal, reward: 1,5}
  - c
"""
    assert refusal(load_mission, write("m.yaml", text)).splitlines() == [
        "m.yaml:2: depot: must be two numbers, as in [3.5, 8], not a list of 1",
        "m.yaml:3: budjet: unknown key; did you mean 'budget'?",
        "m.yaml:5: robot type 'rover', battery: is missing",
        "m.yaml:6: robot type 'rover', cost: must be a number, not 'free'",
        "m.yaml:7: robot type 'rover', speed: must be above 0, not 0",
        "m.yaml:9: robot type 'rover', keepout: there is no file 'zones.yaml'",
        "m.yaml:11: task 'a', position: must be a number, not '.nan'",
        "m.yaml:11: task 'a', dead_line: unknown key; did you mean 'deadline'?",
        "m.yaml:12: task 'b', 'reward:2': unknown key; put a space after the colon",
        "m.yaml:12: task 'b', deadline: is 60 s, before the release at 120 s",
        "m.yaml:13: task 'b', '5': unknown key; if it is the end of a number, write that with a "
        "decimal point",
        "m.yaml:13: task 'b', id: is a duplicate: entry 2 of the list has the same id",
        "m.yaml:13: task 'b', requirements: 'Thermal' differs only in case or spacing from "
        "'thermal', which 'rover' has; spell them alike",
        "m.yaml:14: tasks[3]: must be a mapping with the keys id, position, not 'c'",
        "lanes.graphml: is not GraphML, GeoJSON, VDMA LIF, an Open-RMF building or graph, or an "
        "openTCS model",
    ]


def test_a_mistake_in_every_row_does_not_bury_the_others(mission_with, refusal):
    rows = [f"- {{id: t{number}, position: [0, 0], rewrd: 1}}" for number in range(500)]
    lines = refusal(mission_with, "\n".join(["tasks:", *rows, "end_depot: 5"])).splitlines()
    assert len(lines) == 12
    assert "end_depot" in lines[-2]
    assert lines[-1] == "and 490 more like these"


def test_a_newer_version_is_refused_before_its_new_keys_are(mission_with, refusal):
    assert refusal(mission_with, "format_version: 4\ncranes: []") == (
        "mission.yaml:5: format_version: is 4, but this release reads up to 3; upgrade fleet_design"
    )


def test_masks_keep_their_own_resolution_and_origin(rover_with, caplog):
    mask = support.grid("#. ..", resolution=0.25, origin=(3, -4))
    save_map(mask, "mask.yaml")
    assert rover_with("keepout: mask.yaml").keepout == mask
    rover = rover_with("speed_mask: {path: mask.yaml, base: 0, multiplier: 0.01, unit: m/s}")
    assert rover.speed_mask == SpeedMask(mask, 0, 0.01, percent=False)
    assert not caplog.text


def test_masks_that_restrict_nothing_are_warned_of(rover_with, caplog):
    save_map(black := support.grid("#."), "black.yaml")
    save_map(support.grid("?."), "grey.yaml")
    assert rover_with("speed_mask: black.yaml, keepout: grey.yaml").speed_mask == SpeedMask(black)
    assert "keepout: has no cell of 100" in caplog.text
    assert "speed_mask: cells of 100 give a limit of 0" in caplog.text


def test_a_speed_mask_in_metres_per_second_has_no_default_scale(rover_with, refusal):
    save_map(support.grid("#."), "mask.yaml")
    message = refusal(rover_with, "speed_mask: {path: mask.yaml, unit: m/s}")
    assert message.endswith("speed_mask, unit: m/s needs both base and multiplier")


def test_lanes_closed_to_strangers_are_warned_of_and_near_misses_refused(
    mission_with, refusal, caplog
):
    def load(closed_to):
        graph = nx.Graph([("a", "b", {"closed_to": closed_to})])
        nx.set_node_attributes(graph, "0, 0", "pos")
        nx.write_graphml(graph, "lanes.graphml")
        return mission_with("graph: lanes.graphml\ntasks: []")

    load("rover, aerial, forklift")
    assert "closes lanes to 'forklift', which is no robot type or kind here" in caplog.text
    assert refusal(load, "Rover").endswith("closes lanes to 'Rover'; did you mean 'rover'?")


@pytest.mark.parametrize("name", ["saved.yaml", "saved.json"])
def test_a_saved_mission_reads_back_the_same(tmp_path, name):
    site = support.grid("..# ?..", 0.1, (1e-7, 2))
    drone = support.robot_type(
        "no",
        kind="aerial",
        battery=math.inf,
        capabilities=["a, b", "null"],
        max_count=2,
        avoids_obstacles=True,
        keepout=site,
        speed_mask=SpeedMask(support.grid("#."), 0.1, 0.01, percent=False),
        depot=(1, 1),
    )
    ids = ["007", "1:30", "~", " </b> ", "Tür 🚪", "<<"]
    lanes = (Lane("a", "b", frozenset(["no", "ground"]), 0.5), Lane("b", "a", speed_share=0.25))
    mission = support.mission(
        [Task(each, (1 / 3, 1e-20), deadline=5) for each in ids],
        [drone],
        map=site,
        graph=SiteGraph({"a": (0, 0), "b": (1, 1)}, lanes),
    )
    save_mission(mission, tmp_path / name)
    assert load_mission(tmp_path / name) == mission


def test_saving_names_a_maps_own_file_unless_the_map_was_changed(mission_with, tmp_path):
    save_map(support.grid(".."), "site.yaml")
    mission = mission_with("map: site.yaml\ntasks: []")
    (copy := tmp_path / "copies/mission.yaml").parent.mkdir()
    save_mission(mission, copy)
    assert "map: ../site.yaml" in copy.read_text()
    changed = replace(mission, map=replace(mission.map, resolution=2.0))
    save_mission(changed, copy)
    assert load_mission(copy) == changed


@pytest.mark.parametrize(
    ("capacity", "tasks", "warns"),
    [
        (1, "t.csv", True),
        (1, "[{id: a, pickup: [1, 1], position: [2, 2]}]", True),
        (1, "[{id: a, pickup: [1, 1], position: [2, 2], load: 0}]", False),
        (1, "{path: t.csv, load: 1}", False),
        (1, "[{id: a, position: [2, 2]}]", False),
        ("unlimited", "t.csv", False),
    ],
)
def test_transports_that_weigh_nothing_by_default_are_warned_of(
    write, mission_with, caplog, capacity, tasks, warns
):
    write("t.csv", "id,from x,from y,to x,to y\na,1,1,2,2")
    tug = f"  - {{name: tug, cost: 1, speed: 1, battery: 9, capacity: {capacity}}}"
    mission_with(f"{tug}\nshift: 1 h\ntasks: {tasks}")
    assert ("task 'a': has no 'load'" in caplog.text) == warns
