import pytest

from fleet_design.formats.layouts import load_layout
from fleet_design.model import GeoOrigin, Lane

# L2 is drawn at twice the size, and turned a quarter.
BUILDING = """\
name: works
lifts: {lift_1: {x: 0, y: 0}}
levels:
  L1:
    vertices:
      - [0, 0, 0, ""]
      - [100, 0, 0, dock, {is_charger: [4, true]}]
      - [100, 40, 0, "007", {is_charger: [4, false]}]
      - [0, 40, 0, other fleet]
    measurements: [[0, 1, {distance: [3, 4.9]}], [1, 2, {distance: [3, 2.04]}]]
    fiducials: [[0, 0, f], [100, 0, g]]
    doors: [[0, 3, {name: [1, gate]}]]
    lanes:
      - [0, 1, {bidirectional: [4, true], graph_idx: [2, 0], speed_limit: [3, 0]}]
      - [1, 2, {bidirectional: [4, false], graph_idx: [2, 0], speed_limit: [3, 0.5]}]
      - [2, 3, {bidirectional: [4, true], graph_idx: [2, 3]}]
  L2:
    vertices: [[10, 210, 0, above dock], [-70, 210, 0, above 007]]
    fiducials: [[10, 210, g], [10, 10, f]]
    lanes: [[0, 1, {graph_idx: [2, 0]}]]
"""


def test_pixels_are_scaled_by_the_measurements_and_y_runs_upwards(write, caplog):
    layout = load_layout(write("b.yaml", BUILDING), level="L1", index=0)
    assert layout.places == {"dock": pytest.approx((5, 0)), "007": pytest.approx((5, -2))}
    assert layout.graph.lanes == (Lane("0", "1"), Lane("1", "0"), Lane("1", "2", speed_limit=0.5))
    assert [charger.id for charger in layout.chargers] == ["dock"]
    assert (layout.graph.level, layout.graph.index) == ("L1", 0)
    assert caplog.messages == ["b.yaml: plans take no account of its other floors, doors, lifts"]


def test_fiducials_tie_a_level_to_the_first(write):
    places = load_layout(write("b.yaml", BUILDING), level="L2").places
    assert places == {"above dock": pytest.approx((5, 0)), "above 007": pytest.approx((5, -2))}


def test_an_ambiguous_file_is_refused_with_the_choices(write, refusal):
    path = write("b.yaml", BUILDING)
    on_l1 = "level: 'L1', index: 0; level: 'L1', index: 3"
    assert refusal(load_layout, path).endswith(f"{on_l1}; level: 'L2', index: 0")
    assert refusal(lambda: load_layout(path, level="L1")).endswith(on_l1)
    assert "no graph of that level" in refusal(lambda: load_layout(path, level="L2", index=3))
    assert "other fleet" in load_layout(path, index=3).places


def test_a_navigation_graph_is_in_metres_and_one_way(write, caplog):
    text = """levels: {L1: {lanes: [[0, 1, {speed_limit: 0.2}], [1, 2, {door_name: d}]], vertices: [
        [1, -2, {name: a, is_charger: true}], [3, -2, {name: ''}], [3, 5, {name: a}]]}}"""
    layout = load_layout(write("0.yaml", text))
    assert layout.graph.lanes == (Lane("0", "1", speed_limit=0.2), Lane("1", "2"))
    assert layout.places == {"a": (1, -2)}
    assert "share a name, which stands for the first: 'a'" in caplog.text


def test_a_building_may_be_in_metres_or_in_degrees(write, refusal):
    level = "levels: {L1: {vertices: [[4.37, 52, 0, a], [4.37, 52.001, 0, b]], lanes: [[0, 1]]}}"
    path = write("b.yaml", f"coordinate_system: wgs84\n{level}")
    assert "geo_origin" in refusal(load_layout, path)
    north = load_layout(path, geo_origin=GeoOrigin(52, 4.37)).places["b"]
    assert north == pytest.approx((0, 111.27), abs=0.01)
    path = write("b.yaml", f"coordinate_system: cartesian_meters\n{level.replace('52.001', '60')}")
    assert load_layout(path).places["b"] == (4.37, 60)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("measurements", "notes", "b.yaml:4: levels, L1: has no measurement"),
        ("[0, 1, {dist", "[1, 1, {dist", "b.yaml:10: levels, L1, measurements[0]: must join two"),
        ("[2, 3, {bi", "[2, 9, {bi", "b.yaml:16: levels, L1, lanes[2]: has no vertex 9"),
        ("[2, 3, {bi", "[2, -1, {bi", "b.yaml:16: levels, L1, lanes[2]: must be the numbers"),
        ("[100, 40,", "[100, far,", "b.yaml:8: levels, L1, vertices[2]: must be a number"),
        ("name: works", "coordinate_system: web_mercator", "b.yaml:1: coordinate_system: must be"),
    ],
)
def test_faults_are_named(write, refusal, old, new, message):
    path = write("b.yaml", BUILDING.replace(old, new))
    assert refusal(lambda: load_layout(path, index=3)).startswith(message)


@pytest.mark.parametrize(
    ("place", "where"),
    [("above dock", "on the level 'L2'"), ("other fleet", "in the graph of index 3")],
)
def test_a_place_of_another_level_or_graph_is_said_to_be_there(
    write, mission_with, refusal, place, where
):
    graph = f"graph: {{path: {write('b.yaml', BUILDING)}, level: L1, index: 0}}"
    tasks = write("tasks.csv", f"id,place\nt,{place}")
    message = refusal(mission_with, f"{graph}\ntasks: {tasks}")
    assert message.startswith(f"tasks.csv:2: task 't', position: the place '{place}' is {where}")


def test_parking_spots_mutex_groups_and_orientations_are_kept(write):
    text = BUILDING.replace("{is_charger: [4, false]", "{is_parking_spot: [4, true]")
    text = text.replace("speed_limit: [3, 0]", "mutex: [1, hall], orientation: [1, forward]")
    lanes = load_layout(write("b.yaml", text), level="L1", index=0).graph
    assert (lanes.parking, lanes.zones) == (("2",), {"hall": ("0", "1")})
    assert [lane.reverse for lane in lanes.lanes] == [False, True, None]
