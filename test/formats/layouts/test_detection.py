import pytest

from fleet_design.formats import load_graph, load_map


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("image: site.pgm\nresolution: 0.05", "is a Nav2 map; name it as 'map'"),
        ('{"multigraph": false, "nodes": [], "links": []}', "node-link JSON"),
        ('{"features": [], "preferred_crs": "EPSG:3414"}', "an Open-RMF building as GeoJSON"),
        ('{"levels": {}, "navigation": {}}', "Open-RMF's site editor"),
        ('{"orderId": "1", "nodes": [], "edges": []}', "a VDA 5050 order"),
        ("<osm version='0.6'></osm>", "OpenStreetMap"),
        ("from,to\na,b", "is not GraphML, GeoJSON, VDMA LIF"),
    ],
)
def test_another_kind_of_file_is_refused_by_its_name(write, refusal, text, cause):
    assert cause in refusal(load_graph, write("lanes.txt", text))


@pytest.mark.parametrize(("name", "text"), [("b.yaml", "levels: {}"), ("plant.xml", "<model/>")])
def test_lanes_are_not_taken_for_a_map(write, refusal, name, text):
    assert refusal(load_map, write(name, text)).endswith("as 'graph'")


def test_a_choice_that_the_format_lacks_is_warned_of(write, caplog):
    text = '<model><point name="A" positionX="0" positionY="0"/></model>'
    assert load_graph(write("lanes", text), level="L1").nodes == {"A": (0, 0)}
    assert "nothing to choose by level" in caplog.text
