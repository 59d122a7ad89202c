import math

import pytest
from nav_msgs.msg import MapMetaData, OccupancyGrid
from rclpy.serialization import deserialize_message, serialize_message
from std_msgs.msg import Header

import support
from fleet_design.model import InputError
from fleet_design.ros.conversions import check_frame, grid_from_msg, grid_to_msg


def test_a_map_is_the_same_after_the_wire():
    grid = support.grid("#.. ..?", resolution=0.05, origin=(-1.5, 2.0))
    message = deserialize_message(serialize_message(grid_to_msg(grid, Header())), OccupancyGrid)
    assert (message.info.width, message.info.height) == (3, 2)
    assert list(message.data) == [0, 0, -1, 100, 0, 0]  # the bottom row first
    assert grid_from_msg(message) == grid


@pytest.mark.parametrize(
    ("size", "resolution", "data", "words"),
    [
        ((2, 2), 1.0, [0, 0, 0], "has 3 cells, which does not fit 2 x 2"),
        ((2**31, 2**31), 1.0, [], "has 0 cells, which does not fit"),
        ((0, 0), 1.0, [], "must not be empty"),
        ((1, 1), 0.0, [0], "resolution: must be above 0"),
        ((1, 1), math.nan, [0], "resolution: must be a number"),
        ((1, 1), 1.0, [101], "must be 0 to 100"),
    ],
)
def test_a_bad_map_is_refused(size, resolution, data, words):
    info = MapMetaData(width=size[0], height=size[1], resolution=resolution)
    with pytest.raises(InputError, match=words):
        grid_from_msg(OccupancyGrid(info=info, data=data))


def test_a_rotated_origin_is_ignored_with_a_warning(caplog):
    grid = support.grid(".#")
    message = grid_to_msg(grid, Header())
    message.info.origin.orientation.z = message.info.origin.orientation.w = math.sqrt(0.5)
    assert grid_from_msg(message) == grid
    assert "rotation is ignored" in caplog.text


def test_only_the_frame_of_the_map_is_accepted():
    for frame in ("", "map", "/map"):
        check_frame(Header(frame_id=frame), "map", "tasks")
    with pytest.raises(InputError, match="'odom' is not the map's frame, 'map'"):
        check_frame(Header(frame_id="odom"), "map", "tasks")
