"""What to start for one AGV on Nav2: its own bringup, and the servers of its type's masks."""

from pathlib import Path
from typing import NamedTuple

import yaml

from fleet_design.formats.output import write_text
from fleet_design.gazebo.export import WorldFolder
from fleet_design.gazebo.nav2 import Parameters, masks_of, whole_parameters
from fleet_design.gazebo.robot import Robot


class Server(NamedTuple):
    """A node in the robot's namespace."""

    package: str
    executable: str
    name: str
    parameters: Parameters


class Nav2Stack(NamedTuple):
    launch_file: Path
    arguments: dict[str, str]
    servers: list[Server]


def prepare_nav2(folder: WorldFolder, robot: Robot, bringup: Path) -> Nav2Stack:
    """Writes the robot's whole parameters. `bringup` is the share folder of `nav2_bringup`."""
    defaults = yaml.safe_load((bringup / "params" / "nav2_params.yaml").read_text())
    changes = yaml.safe_load(folder.nav2_changes(robot).read_text())
    params_file = folder.nav2_changes(robot).with_suffix(".full.yaml")
    write_text(params_file, yaml.safe_dump(whole_parameters(defaults, changes)))
    arguments = {
        "namespace": robot.name,
        "use_namespace": "true",
        "use_sim_time": "true",
        # In one process on few cores, Nav2's threads deadlock on Fast DDS's send buffers.
        "use_composition": "False",
        # From Kilted on, the bringup else starts servers for masks that it has no files for.
        "use_keepout_zones": "False",
        "use_speed_zones": "False",
        "map": str(folder.nav2_map),
        "params_file": str(params_file),
    }
    return Nav2Stack(bringup / "launch" / "bringup_launch.py", arguments, _servers(robot, changes))


def _servers(robot: Robot, changes: Parameters) -> list[Server]:
    executables = {}
    for mask in masks_of(robot.type):
        executables[mask.grid_server] = "map_server"
        executables[mask.info_server] = "costmap_filter_info_server"
    servers = [
        Server("nav2_map_server", executable, name, changes[name]["ros__parameters"])
        for name, executable in executables.items()
    ]
    if servers:
        managed = {"autostart": True, "node_names": list(executables)}
        servers.append(
            Server("nav2_lifecycle_manager", "lifecycle_manager", "mask_manager", managed)
        )
    return servers
