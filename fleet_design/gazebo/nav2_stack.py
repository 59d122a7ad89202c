"""What to start for one AGV on Nav2: its own bringup, and the servers that this lacks."""

from pathlib import Path
from typing import NamedTuple

import yaml

from fleet_design.formats.output import write_text
from fleet_design.gazebo.export import WorldFolder
from fleet_design.gazebo.nav2 import Parameters, masks_of, whole_parameters
from fleet_design.gazebo.robot import Robot

# The heartbeats of bonds take a large share of the processor, and the dispatcher watches anyway.
# These are set for every node, as the bringup gives its lifecycle managers no file.
NO_BONDS = {"bond_timeout": 0.0, "bond_heartbeat_period": 0.0}
_MAP_MANAGER = "map_manager"


class Server(NamedTuple):
    """A node in the robot's namespace."""

    package: str
    executable: str
    name: str
    parameters: Parameters
    arguments: tuple[str, ...] = ()


class Nav2Stack(NamedTuple):
    launch_file: Path
    arguments: dict[str, str]
    servers: list[Server]
    managers: tuple[str, ...] = ()  # of its lifecycle, which wait to be started in this order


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
        "autostart": "false",
        # In one process on few cores, Nav2's threads deadlock on Fast DDS's send buffers.
        "use_composition": "False",
        # From Kilted on, the bringup else starts servers for masks that it has no files for.
        "use_keepout_zones": "False",
        "use_speed_zones": "False",
        "use_localization": str(robot.uses_amcl),
        "map": str(folder.nav2_map),
        "params_file": str(params_file),
    }
    servers = _map_servers(folder, robot, changes)
    managers = [
        *([_MAP_MANAGER] if servers else []),
        *(["lifecycle_manager_localization"] if robot.uses_amcl else []),
        "lifecycle_manager_navigation",
    ]
    if not robot.uses_amcl:
        frames = "--frame-id", "map", "--child-frame-id", "odom"
        remap = "--ros-args", "--remap", "/tf_static:=tf_static"
        servers.append(
            Server(
                "tf2_ros",
                "static_transform_publisher",
                "true_origin",
                {"use_sim_time": False},
                (*frames, *remap),
            )
        )
    launch_file = bringup / "launch" / "bringup_launch.py"
    return Nav2Stack(launch_file, arguments, servers, tuple(map(robot.topic, managers)))


def _map_servers(folder: WorldFolder, robot: Robot, changes: Parameters) -> list[Server]:
    """Those of the masks, and that of the site, which the bringup starts only along with AMCL."""
    served = []
    if not robot.uses_amcl:
        served.append(("map_server", "map_server", {"yaml_filename": str(folder.nav2_map)}))
    for mask in masks_of(robot.type):
        names = {"map_server": mask.grid_server, "costmap_filter_info_server": mask.info_server}
        served += [(each, name, changes[name]["ros__parameters"]) for each, name in names.items()]
    servers = [Server("nav2_map_server", *each) for each in served]
    if servers:
        managed = {"autostart": False, "node_names": [server.name for server in servers]}
        servers.append(Server("nav2_lifecycle_manager", "lifecycle_manager", _MAP_MANAGER, managed))
    return servers
