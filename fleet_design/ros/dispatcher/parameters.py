"""The dispatcher's parameters. config/dispatcher.yaml lists them with their defaults."""

import math
import os
from dataclasses import fields
from pathlib import Path
from typing import Any

from rclpy.exceptions import InvalidNamespaceException
from rclpy.node import Node
from rclpy.validate_namespace import validate_namespace

from fleet_design.drivers.kinematics import Pose
from fleet_design.drivers.vda5050.vehicle import LOST_AFTER
from fleet_design.execution.settings import Settings
from fleet_design.model import Fault, InputError, RobotType
from fleet_design.ros import plan_source
from fleet_design.ros.drivers.link import DRIVER_NAMES, Link
from fleet_design.ros.parameters import Setting, declare

_HOUR = 3600.0
_DEFAULTS = Settings()

SETTINGS = plan_source.SETTINGS | {
    "auto_execute": Setting(False, "Start on a plan at once, unless the journal has its tasks."),
    "exit_when_done": Setting(False, "Exit after a mission: with 0 if all was served on time."),
    "report": Setting("default", "The JSON file for planned against actual; empty for none."),
    "journal": Setting("default", "The file that remembers what was served; empty for none."),
    "control_rate": Setting(20.0, "Control steps per second.", (10, 200)),
    "ready_timeout": Setting(30.0, "Wall seconds to wait for a plan and the robots.", (0, _HOUR)),
    "retries": Setting(2, "How often a rejected or aborted Nav2 goal is sent again.", (0, 100)),
    "arrival_tolerance": Setting(
        _DEFAULTS.arrival_tolerance, "Metres from a stop that count as there.", (0.1, 100)
    ),
    "pose_timeout": Setting(
        _DEFAULTS.pose_timeout, "Seconds without a pose until a robot is stopped.", (0.1, _HOUR)
    ),
    "lost_timeout": Setting(
        _DEFAULTS.lost_timeout, "Seconds of silence until it is given up.", (0.1, _HOUR)
    ),
    "stall_timeout": Setting(
        _DEFAULTS.stall_timeout, "Seconds without headway until it is given up.", (1, _HOUR)
    ),
    "replan_time_limit": Setting(
        _DEFAULTS.replan_time_limit, "Seconds of search for each new plan.", (0.01, 60)
    ),
    "action_timeout": Setting(
        _DEFAULTS.action_timeout, "Seconds that work or docking may overrun.", (0.1, 24 * _HOUR)
    ),
    "action_retries": Setting(
        _DEFAULTS.action_retries, "How often work or docking that failed is tried again.", (0, 100)
    ),
    "comeback_timeout": Setting(
        _DEFAULTS.comeback_timeout, "Seconds to wait at the end for a robot given up.", (0, _HOUR)
    ),
    "replanning": Setting(_DEFAULTS.replanning, "Plan again for what a robot cannot do."),
    "vda5050.broker": Setting("", "The MQTT broker, such as mqtts://user@host:8883."),
    "vda5050.interface": Setting("uagv", "The first level of the vehicles' topics."),
    "vda5050.password_file": Setting("", "Holds the password; or set FLEET_DESIGN_MQTT_PASSWORD."),
    "vda5050.ca_file": Setting("", "The authority that signed the broker's certificate."),
    "vda5050.cert_file": Setting("", "Our own certificate, if the broker asks for one."),
    "vda5050.key_file": Setting("", "Its private key."),
    "vda5050.lost_after": Setting(
        LOST_AFTER, "Seconds of silence until a vehicle is given up.", (1, _HOUR)
    ),
}
_TEXT = "text, in quotes if it looks like a number"
_LINK_KEYS = {
    "driver": f"one of {', '.join(DRIVER_NAMES)}",
    "namespace": "a ROS namespace",
    "stamped": "true or false",
    "through_poses": "true or false",
    "docking": "true or false",
    "origin": "[x, y, z, yaw]",
    "battery": _TEXT,
    "vehicle": _TEXT,
    "map_id": _TEXT,
}
_OF_RCLPY = ("use_sim_time", "start_type_description_service")
_LINK_GROUPS = ("ground.", "aerial.", "types.", "robots.")


class Parameters:
    """Declares the parameters, all read-only, and gives their values.

    The node must declare its overrides automatically, as the names of robots are not known yet.
    """

    def __init__(self, node: Node) -> None:
        self._node = node
        given = {name: each.value for name, each in node.get_parameters_by_prefix("").items()}
        for name in given.keys() & SETTINGS.keys():
            node.undeclare_parameter(name)
        declare(node, SETTINGS, read_only=True)
        self._links = {name: given[name] for name in given if name.startswith(_LINK_GROUPS)}
        # A misspelt key could send a robot the wrong commands, so none is passed over.
        faults = [
            Fault(f"parameter {name}", cause)
            for name, value in self._links.items()
            if (cause := _link_fault(name, value))
        ]
        if faults:
            raise InputError(faults)
        for name in given.keys() - {*SETTINGS, *self._links, *_OF_RCLPY}:
            node.get_logger().warning(f"There is no parameter {name}; it is ignored.")

    def __getitem__(self, name: str) -> Any:
        return self._node.get_parameter(name).value

    @property
    def settings(self) -> Settings:
        names = {field.name for field in fields(Settings)} & SETTINGS.keys()
        return Settings(**{name: self[name] for name in names})

    @property
    def broker_files(self) -> dict[str, Path]:
        keys = "password_file", "ca_file", "cert_file", "key_file"
        paths = {key: self[f"vda5050.{key}"] for key in keys}
        return {key: Path(path).expanduser() for key, path in paths.items() if path}

    def file(self, name: str) -> Path | None:
        """The report's or journal's path. By default each domain and node has its own."""
        if self[name] != "default":
            return Path(self[name]).expanduser() if self[name] else None
        home = Path(os.environ.get("ROS_HOME") or "~/.ros").expanduser()
        node = self._node.get_fully_qualified_name().strip("/")
        folder = home / "fleet_design" / f"domain_{self._node.context.get_domain_id()}" / node
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError.at(folder, f"cannot be made; set the parameter {name}") from error
        return folder / f"{name}.json"

    def link(self, name: str, robot_type: RobotType) -> Link:
        """A robot's own keys override its type's, and those its kind's."""
        values: dict[str, Any] = {"driver": "velocity"}
        for group in (robot_type.kind, f"types.{robot_type.name}", f"robots.{name}"):
            values |= {
                key: self._links[f"{group}.{key}"]
                for key in _LINK_KEYS
                if f"{group}.{key}" in self._links
            }
        usual = "{robot}/mavros" if values["driver"] == "setpoint" else "{robot}"
        values["namespace"] = _absolute(values.get("namespace", usual), name).rstrip("/")
        if "origin" in values:
            values["origin"] = Pose(*values["origin"])
        values["vehicle"] = values.get("vehicle", "{robot}").replace("{robot}", name)
        return Link(
            frame_id=self["frame_id"].lstrip("/"),
            retries=self["retries"],
            timeout=self["lost_timeout"],
            stall_timeout=self["stall_timeout"],
            **values,
        )

    def unused(self, group: str, names: set[str]) -> set[str]:
        """The robots or types that have keys, but are not among the names."""
        owners = {name.rpartition(".")[0].partition(".") for name in self._links}
        return {owner for kind, _, owner in owners if kind == group} - names


def _absolute(namespace: str, robot: str) -> str:
    return "/" + namespace.replace("{robot}", robot).strip("/")


def _link_fault(name: str, value: Any) -> str | None:
    key = name.rpartition(".")[2]
    if key not in _LINK_KEYS:
        return f"{key!r} is not one of {', '.join(_LINK_KEYS)}"
    if key == "driver":
        is_valid = value in DRIVER_NAMES
    elif key == "namespace":
        is_valid = isinstance(value, str) and _is_namespace(_absolute(value, "robot"))
    elif key == "origin":
        numbers = [] if isinstance(value, str | int | float | None) else list(value)
        is_valid = len(numbers) == 4 and all(
            isinstance(each, int | float) and math.isfinite(each) for each in numbers
        )
    else:
        is_valid = isinstance(value, str if _LINK_KEYS[key] == _TEXT else bool)
    return None if is_valid else f"must be {_LINK_KEYS[key]}, not {value!r}"


def _is_namespace(name: str) -> bool:
    try:
        return bool(validate_namespace(name))
    except InvalidNamespaceException:
        return False
