"""Writing the world, the bridge's configuration and Nav2's files into one folder."""

import logging
import math
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np
import yaml
from scipy.ndimage import binary_erosion

from fleet_design.formats import save_map
from fleet_design.formats.output import write_bytes, write_text
from fleet_design.gazebo import sdf
from fleet_design.gazebo.bridge import bridged_topics
from fleet_design.gazebo.nav2 import masks_of, nav2_changes
from fleet_design.gazebo.robot import LOCALIZATIONS, Robot
from fleet_design.gazebo.scenery import ground_extent
from fleet_design.gazebo.world import WORLD_FILE, world_files
from fleet_design.model import Grid, InputError, Mission, Plan, RobotType
from fleet_design.model.checker.ledger import check_names
from fleet_design.model.site import OCCUPIED, UNKNOWN
from fleet_design.model.validation import rules
from fleet_design.report.palette import type_colours
from fleet_design.travel import deploy
from fleet_design.vehicle import vehicle_of

_log = logging.getLogger(__name__)

_MOST_BLANK_CELLS = 2000  # along a side of the map that Nav2 is given for an open plane


@dataclass(frozen=True)
class WorldFolder:
    """Where the files of a world are."""

    path: Path
    robots: tuple[Robot, ...]

    @property
    def world(self) -> Path:
        return self.path / WORLD_FILE

    @property
    def bridge(self) -> Path:
        return self.path / "bridge.yaml"

    @property
    def nav2_map(self) -> Path:
        return self.path / "nav2" / "site-map.yaml"

    def nav2_changes(self, robot: Robot) -> Path:
        return self.path / "nav2" / f"{robot.name}.yaml"


def write_world(
    mission: Mission,
    plan: Plan,
    folder: str | PathLike[str],
    *,
    fortress: bool = False,
    nav2: bool = False,
    real_time_factor: float = 1.0,
    localization: str = "truth",
) -> WorldFolder:
    """Write a world for Gazebo Harmonic, or Fortress, that holds exactly the plan's fleet.

    With `nav2`, each AGV gets a lidar and Nav2's parameters. `localization` is `truth`, for
    odometry that is the true pose, or `amcl`. Other files in the folder are kept.
    """
    if strangers := list(check_names(mission, plan)):
        raise InputError(strangers)
    if not 0 < real_time_factor < math.inf:
        raise InputError.at("real_time_factor", f"must be above 0, not {real_time_factor:g}")
    if cause := rules.one_of(*LOCALIZATIONS)(localization):
        raise InputError.at("localization", cause)
    _warn_of_collisions(mission, plan)
    robots = _robots(mission, plan, nav2, amcl=localization == "amcl")
    written = WorldFolder(Path(folder).absolute(), robots)
    release = sdf.FORTRESS if fortress else sdf.HARMONIC
    files = world_files(mission, plan, written.robots, release, real_time_factor)
    _make_folder(written.path)
    _refuse_to_overwrite_maps(mission, written)
    for name, content in files.items():
        write_bytes(written.path / name, content)
    _write_yaml(written.bridge, bridged_topics(written.robots, release))
    if nav2:
        _write_nav2(mission, plan, written)
    return written


def with_room_for_bodies(mission: Mission) -> Mission:
    """The mission with no robot smaller than its model, so that planned paths leave it room."""
    types = [
        each if each.length else replace(each, radius=vehicle_of(each).footprint.radius)
        for each in mission.robot_types
    ]
    return replace(mission, robot_types=tuple(types))


def _robots(mission: Mission, plan: Plan, nav2: bool, *, amcl: bool) -> tuple[Robot, ...]:
    spots, colours = deploy(mission, plan).spots, type_colours(mission)

    def robot(name: str, robot_type: RobotType) -> Robot:
        on_nav2 = nav2 and not robot_type.is_aerial
        colour = colours[robot_type.name]
        return Robot(name, robot_type, spots[name], colour, on_nav2, on_nav2 and amcl)

    return tuple(robot(each.name, mission.robot_type(each.type)) for each in plan.robots)


def _warn_of_collisions(mission: Mission, plan: Plan) -> None:
    for name in plan.fleet if mission.map is not None else ():
        robot_type = mission.robot_type(name)
        if not robot_type.is_bound_by_site and not robot_type.is_aerial:
            _log.warning("%r is planned through obstacles, but in Gazebo they stop it", name)
        elif (
            robot_type.is_bound_by_site
            and not robot_type.length
            and robot_type.radius < vehicle_of(robot_type).footprint.radius
        ):
            _log.warning(
                "%r may hit obstacles: its model needs a radius of at least %g m",
                name,
                vehicle_of(robot_type).footprint.radius,
            )


def _refuse_to_overwrite_maps(mission: Mission, written: WorldFolder) -> None:
    grids = [mask.grid for each in mission.robot_types for mask in masks_of(each)]
    sources = {grid.source.resolve() for grid in [mission.map, *grids] if grid and grid.source}
    for path in (written.bridge, *map(written.nav2_changes, written.robots)):
        if path.resolve() in sources:
            raise InputError.at(path, "writing it would overwrite a map; choose another folder")


def _write_nav2(mission: Mission, plan: Plan, written: WorldFolder) -> None:
    folder = written.nav2_map.parent
    _make_folder(folder)
    site = mission.map or _blank_map(mission, plan)
    if any(robot.uses_amcl for robot in written.robots):
        site = _as_scanned(site)
    save_map(site, written.nav2_map)
    for robot in written.robots:
        if robot.uses_nav2:
            files = {}
            for mask in masks_of(robot.type):
                files[mask.name] = folder / f"{robot.name}-{mask.name}.yaml"
                save_map(mask.grid, files[mask.name])
            _write_yaml(written.nav2_changes(robot), nav2_changes(robot, files))


def _as_scanned(site: Grid) -> Grid:
    """Walls one cell thick with unknown behind them, as in the SLAM maps that AMCL is made for."""
    occupied = site.cells == OCCUPIED
    if not occupied.any():
        _log.warning("The site has no walls, so AMCL has nothing to find its pose by")
    hidden = binary_erosion(occupied, np.ones((3, 3)), border_value=1)
    return Grid(np.where(hidden, UNKNOWN, site.cells).astype(np.int8), site.resolution, site.origin)


def _blank_map(mission: Mission, plan: Plan) -> Grid:
    left, right, bottom, top = ground_extent(mission, plan)
    cell = max(0.1, max(right - left, top - bottom) / _MOST_BLANK_CELLS)
    shape = math.ceil((top - bottom) / cell), math.ceil((right - left) / cell)
    return Grid(np.zeros(shape, dtype=np.int8), cell, (left, bottom))


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError.at(folder, f"cannot be made a folder: {error.strerror}") from error


def _write_yaml(path: Path, content: object) -> None:
    write_text(path, yaml.safe_dump(content, sort_keys=False))
