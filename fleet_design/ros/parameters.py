"""Declaring parameters with a description and a range."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.node import Node

from fleet_design.model import InputError


class Setting(NamedTuple):
    default: str | bool | int | float
    description: str
    limits: tuple[float, float] | None = None


def declare(node: Node, settings: Mapping[str, Setting], *, read_only: bool) -> None:
    for name, setting in settings.items():
        value = node.declare_parameter(name, setting.default, _descriptor(setting, read_only)).value
        if isinstance(value, float) and math.isnan(value):  # which passes any range
            raise InputError.at(f"parameter {name}", "must be a number, not NaN")


def _descriptor(setting: Setting, read_only: bool) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(description=setting.description, read_only=read_only)
    if setting.limits:
        least, most = map(type(setting.default), setting.limits)
        if isinstance(setting.default, float):
            descriptor.floating_point_range = [FloatingPointRange(from_value=least, to_value=most)]
        else:
            descriptor.integer_range = [IntegerRange(from_value=least, to_value=most, step=1)]
    return descriptor
