import json
import math

import pytest

from fleet_design import design, load_mission
from fleet_design.formats.layouts import load_layout
from fleet_design.model import Charger, Lane

BOTH = "fork", "tug"


def node(name, x, y, types=BOTH, action=None):
    actions = [{"actionType": action}] if action else []
    properties = [{"vehicleTypeId": each, "actions": actions} for each in types]
    return {
        "nodeId": name,
        "nodePosition": {"x": x, "y": y},
        "vehicleTypeNodeProperties": properties,
    }


def edge(ends, types=BOTH, **given):
    properties = [{"vehicleTypeId": each} | given for each in types]
    return {"startNodeId": ends[0], "endNodeId": ends[1], "vehicleTypeEdgeProperties": properties}


def station(name, *nodes):
    return {"stationId": name, "interactionNodeIds": nodes, "stationPosition": {"x": 99, "y": 99}}


NODES = node("a", 0, 0, action="startCharging"), node("b", 4, 0), node("c", 4, 4, ["fork"])


@pytest.fixture
def lif(write):
    def lif(*edges, nodes=NODES, stations=(), others=()):
        ground = {"layoutId": "G", "layoutLevelId": "0", "nodes": nodes, "edges": edges}
        layouts = [ground | {"stations": stations}, *others]
        return write("site.json", json.dumps({"metaInformation": {}, "layouts": layouts}, indent=1))

    return lif


def test_a_mission_names_stations_and_charges_where_the_layout_does(lif, write):
    controls = [{"x": 0, "y": 0}, {"x": 4, "y": 0, "weight": math.sqrt(0.5)}, {"x": 4, "y": 4}]
    arc = {"degree": 2, "knotVector": [0, 0, 0, 1, 1, 1], "controlPoints": controls}
    lif(
        edge("ac", trajectory=arc),
        edge("cb"),
        edge("ba", maxSpeed=0.5),
        stations=[station("S", "c")],
    )
    text = """{format_version: 2, graph: site.json, depot: a, budget: 5, chargers: from_layout,
      tasks: [{id: t, position: S}], robot_types: [
        {name: tug, cost: 1, speed: 1, battery: 99, charge_time: 9},
        {name: fork, cost: 2, speed: 1, battery: 99, charge_time: 9}]}"""
    site = load_mission(write("mission.yaml", text))
    (robot,) = design(site, iterations=5, threads=1).robots
    assert site.chargers == (Charger("a", (0, 0), types=BOTH, slots=1),)
    assert robot.type == "fork"
    assert robot.duration == pytest.approx(2 * math.pi + 4 + 8, abs=0.01)


def test_each_vehicle_type_has_its_own_edges_and_limits(lif):
    path = lif(
        edge("ab", ["tug"], maxSpeed=2), edge("ab", ["fork"]), edge("bc"), edge("cb", ["tug"])
    )
    assert load_layout(path, robot_types=BOTH).graph.lanes == (
        Lane("a", "b", frozenset(["fork"]), 2),
        Lane("a", "b", frozenset(["tug"])),
        Lane("b", "c", frozenset(["tug"])),  # its end is not for a tug
        Lane("c", "b", frozenset(["ground", "aerial"])),
    )


def test_types_that_the_file_does_not_name(lif, caplog, refusal):
    path = lif(edge("ab", ["tug"]))
    assert load_layout(path, robot_types=["amr"]).graph.lanes == (Lane("a", "b"),)
    assert "each may use the lanes of all" in caplog.text
    assert load_layout(path, robot_types=["amr", "tug"]).graph.lanes[0].closed_to == {"amr"}
    assert "and so none for 'amr'" in caplog.text
    assert "'tug', not 'Tug'" in refusal(lambda: load_layout(path, robot_types=["Tug"]))


def test_a_station_is_at_the_node_that_most_types_may_use(lif, caplog):
    path = lif(edge("ab", loadRestriction={"loaded": False}), stations=[station("S", "c", "b")])
    layout = load_layout(path, robot_types=BOTH)
    assert (layout.places["S"], set(layout.graph.stations["S"])) == ((4, 0), {"b", "c"})
    (warning,) = caplog.messages
    assert warning.endswith("load restrictions")


def test_a_level_is_chosen_and_the_layouts_on_it_are_joined(lif, refusal, caplog):
    upper = {
        "layoutId": "U",
        "layoutLevelId": "1",
        "nodes": [node("u", 1, 1)],
        "edges": [edge("ua")],
    }
    annex = {
        "layoutId": "X",
        "layoutLevelId": "0",
        "nodes": [node("x", 9, 0)],
        "edges": [edge("xb")],
    }
    path = lif(edge("ab"), edge("bu"), others=[upper, annex])
    assert refusal(load_layout, path).endswith("The choices are level: '0'; level: '1'")
    for level in 0, "G":
        assert load_layout(path, level=level).graph.lanes == (Lane("a", "b"), Lane("x", "b"))
    assert "other floors" in caplog.text


@pytest.mark.parametrize(
    ("faulty", "cause"),
    [
        (edge("az"), "endNodeId: there is no node 'z'"),
        (edge("ab", maxSpeed=-1), "maxSpeed: must be above 0"),
        (edge("ab", trajectory={"knotVector": [0, 1], "controlPoints": []}), "0 control points"),
        ({"startNodeId": "a", "endNodeId": "b"}, "vehicleTypeEdgeProperties: is missing"),
    ],
)
def test_faults_have_their_line(lif, refusal, faulty, cause):
    message = refusal(load_layout, lif(faulty))
    assert cause in message
    assert int(message.split(":")[1]) > 50


@pytest.mark.parametrize(
    ("at_nodes", "on_edges", "closed_to"),
    [([], [], set()), ([], ["fork"], {"tug"}), (["fork"], [], {"tug"})],
)
def test_where_no_vehicle_type_is_listed_none_is_barred(lif, at_nodes, on_edges, closed_to):
    path = lif(edge("ab", on_edges), nodes=[node("a", 0, 0, at_nodes), node("b", 4, 0, at_nodes)])
    (lane,) = load_layout(path, robot_types=BOTH).graph.lanes
    assert lane.closed_to == closed_to


def test_the_lists_of_types_may_be_left_out_but_not_misspelt(lif, refusal):
    nodes = [{"nodeId": name, "nodePosition": {"x": x, "y": 0}} for x, name in enumerate("ab")]
    bare = {"startNodeId": "a", "endNodeId": "b"}
    assert load_layout(lif(bare, nodes=nodes)).graph.lanes == (Lane("a", "b"),)
    slip = lif(bare | {"vehicleEdgeProperties": []}, nodes=nodes)
    assert "vehicleTypeEdgeProperties: is missing" in refusal(load_layout, slip)


def test_an_edge_without_types_among_others_is_no_lane_and_that_is_said(lif, caplog):
    assert load_layout(lif(edge("ab"), edge("ba", []))).graph.lanes == (Lane("a", "b"),)
    assert "lists no vehicle type, so none may use it" in caplog.text


@pytest.mark.parametrize(
    ("version", "top", "named"),
    [
        ("2.0.0", "layouts", "LIF of version '2.0.0'"),
        ("1.0.0", "layouts", "by its key 'mobileRobotTypeNodeProperties'"),
        ("1.0.0", "origins", "by its key 'origins'"),
    ],
)
def test_a_later_version_is_named(write, refusal, version, top, named):
    layout = json.dumps({"nodes": NODES, "edges": [edge("ab")]})
    layouts = [json.loads(layout.replace('"vehicleType', '"mobileRobotType'))]
    text = json.dumps({"metaInformation": {"lifVersion": version}, top: layouts})
    message = refusal(load_layout, write("site.json", text))
    assert named in message and "missing" not in message


def test_a_later_version_that_has_all_we_need_is_read(write):
    layouts = [{"nodes": NODES, "edges": [edge("ab")]}]
    text = json.dumps({"metaInformation": {"lifVersion": "2.0.0"}, "layouts": layouts})
    assert load_layout(write("site.json", text)).graph.lanes == (Lane("a", "b"),)


def test_a_station_on_another_level_is_said_to_be_there(lif, mission_with, refusal):
    upstairs = {"layoutLevelId": "1", "nodes": [node("d", 0, 0), node("e", 4, 0)]}
    upstairs |= {"edges": [edge("de")], "stations": [station("press 2", "e")]}
    path = lif(edge("ab"), stations=[station("press 1", "b")], others=[upstairs])
    text = f"graph: {{path: {path}, level: 0}}\ntasks: [{{id: t, position: press 2}}]"
    message = refusal(mission_with, text)
    assert "task 't', position: the place 'press 2' is on the level '1'" in message
    assert "did you mean" not in message


def test_an_edge_keeps_its_orientation_and_where_it_forbids_rotation(lif):
    backwards = edge("ab", vehicleOrientation=math.pi, rotationAtEndNodeAllowed="NONE")
    upwards = edge("bc", vehicleOrientation=math.pi / 2, orientationType="GLOBAL")
    lanes = load_layout(lif(backwards, upwards, edge("ca"))).graph.lanes
    assert [(lane.reverse, lane.turns_at_end) for lane in lanes] == [
        (True, False),
        (False, True),
        (None, True),
    ]
