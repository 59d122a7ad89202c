import pytest

from fleet_design.formats.layouts import load_layout
from fleet_design.model import Lane

PLANT = """<?xml version="1.0" encoding="UTF-8"?>
<model version="7.0.0" name="works">
  <point name="A" positionX="0" positionY="0"/>
  <point name="B" positionX="3000" positionY="-4000"/>
  <point name="C" positionX="3000" positionY="0"/>
  <path name="AB" sourcePoint="A" destinationPoint="B" length="5000" maxVelocity="1000"
        maxReverseVelocity="300" locked="false"/>
  <path name="BC" sourcePoint="B" destinationPoint="C" length="4000" maxVelocity="500"
        maxReverseVelocity="0"><property name="tcs:routingCostForwardtug" value="Infinity"/></path>
  <path name="CA" sourcePoint="C" destinationPoint="A" maxVelocity="500" locked="true"/>
  <locationType name="Power"><allowedOperation name="CHARGE"/></locationType>
  <locationType name="Silo"><allowedOperation name="Discharge"/></locationType>
  <location name="Bay 1" positionX="9000" positionY="9000" type="Power"><link point="C"/></location>
  <location name="Grain" type="Silo"><link point="B"/></location>
</model>"""


@pytest.mark.parametrize("names", [("positionX", "positionY"), ("xPosition", "yPosition")])
def test_a_plant_is_in_millimetres_and_its_locations_are_at_their_points(write, names, caplog):
    text = PLANT.replace("positionX", names[0]).replace("positionY", names[1])
    layout = load_layout(write("plant.xml", text))
    assert layout.places == {
        "A": (0, 0),
        "B": (3, -4),
        "C": (3, 0),
        "Bay 1": (3, 0),
        "Grain": (3, -4),
    }
    assert [(each.id, each.position) for each in layout.chargers] == [("Bay 1", (3, 0))]
    assert layout.graph.lanes == (
        Lane("A", "B", speed_limit=1),
        Lane("B", "A", speed_limit=0.3),
        Lane("B", "C", frozenset(["tug"]), 0.5),
        Lane("C", "A", frozenset(["ground", "aerial"])),
    )
    assert not caplog.text


def test_a_stated_length_gives_way_to_the_positions(write, caplog):
    load_layout(write("plant.xml", PLANT.replace('length="5000"', 'length="1"')))
    assert "from 'A' to 'B', stated as 0.001 m for 5 m" in caplog.text


def test_a_location_without_a_link_is_no_place(write, caplog):
    layout = load_layout(
        write("p.xml", PLANT.replace("</model>", '<location name="Door"/></model>'))
    )
    assert "Door" not in layout.places
    assert "locations without a link" in caplog.text


def test_a_locked_location_is_no_place(write, caplog):
    layout = load_layout(
        write("p.xml", PLANT.replace('type="Power"', 'type="Power" locked="true"'))
    )
    assert "Bay 1" not in layout.places
    assert not layout.chargers
    assert "locked locations" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"-4000"', '"south"', "point 'B': positionY: must be a number, not 'south'"),
        ('<point name="C"', '<point name="A"', "point 'A': is a duplicate"),
        ('sourcePoint="B"', 'sourcePoint="Z"', "path 'BC': sourcePoint: there is no point 'Z'"),
        ('<link point="B"', '<link point="Z"', "location 'Grain': point: there is no point 'Z'"),
    ],
)
def test_faults_are_named(write, refusal, old, new, message):
    assert refusal(load_layout, write("p.xml", PLANT.replace(old, new))) == f"p.xml: {message}"


def test_parking_positions_blocks_and_reverse_paths_are_kept(write):
    block = '<block name="gate"><member name="AB"/></block></model>'
    text = PLANT.replace('name="C"', 'name="C" type="PARK_POSITION"').replace("</model>", block)
    lanes = load_layout(write("plant.xml", text)).graph
    assert (lanes.parking, lanes.zones) == (("C",), {"gate": ("A", "B")})
    assert [lane.reverse for lane in lanes.lanes[:2]] == [False, True]
