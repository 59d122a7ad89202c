import pytest


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("a.yaml", "image: site.pgm\nresolution: 0.05", "a Nav2 map; name it as 'map'"),
        ("a.json", '{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        ("a.csv", '{"metaInformation": {}, "layouts": [{"x": 1, "y": 2}]}', "a LIF layout"),
        ("a.yaml", "budget: 1\nrobot_types: [{name: a}]", "a mission"),
        ("a.graphml", '<?xml version="1.0"?>\n<graphml></graphml>', "GraphML; name it as 'graph'"),
        ("a.xml", "<orders>\n<order/></orders>", "XML with the root element 'orders'"),
        (
            "a.yaml",
            "speed: 1\nname: b",
            "YAML or JSON without a list of records: it has the keys 'speed', 'name'",
        ),
        ("a.txt", "Dear all,\nhere is the list.\nThanks", "plain text, which begins 'Dear all,'"),
    ],
)
def test_a_file_that_is_no_table_is_told_what_it_is(write, mission_with, refusal, name, text, said):
    message = refusal(mission_with, f"tasks: {write(name, text)}")
    assert message.startswith(f"{name}: is no table, but seems to be {said}")


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("a.csv", "Nr;Ost;Nord\n1;2;3", "line 1 has 'Nr', 'Ost', 'Nord'"),
        ("a.yaml", "- {ost: 1, nord: 2}", "its records have 'ost', 'nord'"),
    ],
)
def test_a_table_without_our_headings_is_told_its_own(
    write, mission_with, refusal, name, text, found
):
    assert refusal(mission_with, f"tasks: {write(name, text)}") == (
        f"{name}: has no header row with the columns x and y, or latitude and longitude, "
        f"or position; {found}"
    )
