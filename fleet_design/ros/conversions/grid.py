"""Maps and `nav_msgs/OccupancyGrid`."""

import logging
from array import array

import numpy as np
from nav_msgs.msg import OccupancyGrid
from std_msgs.msg import Header

from fleet_design.model import Grid, InputError
from fleet_design.model.validation.flaws import label, summarise
from fleet_design.model.validation.site import grid_flaws
from fleet_design.ros.conversions.fields import point_from_msg, point_to_msg

logger = logging.getLogger(__name__)


def grid_to_msg(grid: Grid, header: Header) -> OccupancyGrid:
    message = OccupancyGrid(header=header, data=array("b", grid.cells.astype(np.int8).tobytes()))
    message.info.height, message.info.width = grid.cells.shape
    message.info.resolution = float(grid.resolution)
    message.info.origin.position = point_to_msg(grid.origin)
    return message


def grid_from_msg(message: OccupancyGrid) -> Grid:
    info = message.info
    if len(message.data) != info.width * info.height:
        raise InputError.at(
            "map, data",
            f"has {len(message.data)} cells, which does not fit {info.width} x {info.height}",
        )
    if abs(info.origin.orientation.z) > 1e-6:
        logger.warning("map: the origin's rotation is ignored, as it is by Nav2's costmaps")
    cells = np.array(message.data, dtype=np.int8).reshape(info.height, info.width)
    # The field is a float32: get back the 0.05 that was meant, not 0.05000000074.
    resolution = float(str(np.float32(info.resolution)))
    grid = Grid(cells, resolution, point_from_msg(info.origin.position))
    if faults := summarise(grid_flaws(grid, ("map",)), label):
        raise InputError(faults)
    return grid
