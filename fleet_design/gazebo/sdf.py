"""Building SDF elements: shapes, inertias and plugins."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

VERSION = "1.9"  # the newest that Fortress reads, and for which `ign sdf --check` can fail

Value = str | float | Sequence[float]


class Release(NamedTuple):
    """What differs between the Gazebo releases that worlds are written for."""

    library_prefix: str
    class_prefix: str
    message_prefix: str
    rotor_index: str

    def plugin(self, library: str, system: str, *children: Element, **values: Value) -> Element:
        plugin = element("plugin", *children, **values)
        plugin.set("filename", f"{self.library_prefix}-{library}-system")
        plugin.set("name", f"{self.class_prefix}::systems::{system}")
        return plugin


HARMONIC = Release("gz-sim", "gz::sim", "gz.msgs", "actuator_number")
FORTRESS = Release("ignition-gazebo", "ignition::gazebo", "ignition.msgs", "motorNumber")


def element(tag: str, /, *children: Element, **values: Value) -> Element:
    """An element with a child for each value, as in <radius>0.3</radius>, then the `children`."""
    parent = Element(tag)
    for key, value in values.items():
        ElementTree.SubElement(parent, key).text = _text(value)
    parent.extend(children)
    return parent


def named(tag: str, name: str, /, *children: Element, **values: Value) -> Element:
    parent = element(tag, *children, **values)
    parent.set("name", name)
    return parent


def typed(tag: str, name: str, kind: str, /, *children: Element, **values: Value) -> Element:
    parent = named(tag, name, *children, **values)
    parent.set("type", kind)
    return parent


def pose(
    x: float = 0, y: float = 0, z: float = 0, *, roll: float = 0, yaw: float = 0
) -> Sequence[float]:
    return x, y, z, roll, 0, yaw


def geometry(shape: str, **sizes: Value) -> Element:
    return element("geometry", element(shape, **sizes))


def visual(name: str, shape: Element, colour: str, at: Sequence[float] = pose()) -> Element:
    """`colour` is written as #RRGGBB."""
    rgba = [*(channel / 255 for channel in bytes.fromhex(colour[1:])), 1]
    return named("visual", name, shape, element("material", ambient=rgba, diffuse=rgba), pose=at)


def collision(
    name: str, shape: Element, at: Sequence[float] = pose(), friction: float = 1.0
) -> Element:
    surface = element("surface", element("friction", element("ode", mu=friction, mu2=friction)))
    return named("collision", name, shape, surface, pose=at)


def inertial(mass: float, moments: Iterable[float], at: Sequence[float] = pose()) -> Element:
    """`moments` are the principal moments of inertia, about x, y and z."""
    ixx, iyy, izz = moments
    inertia = element("inertia", ixx=ixx, iyy=iyy, izz=izz, ixy=0, ixz=0, iyz=0)
    return element("inertial", inertia, mass=mass, pose=at)


def cylinder_moments(mass: float, radius: float, length: float) -> tuple[float, float, float]:
    """Of a solid cylinder along z."""
    across = mass * (3 * radius**2 + length**2) / 12
    return across, across, mass * radius**2 / 2


def box_moments(mass: float, x: float, y: float, z: float) -> tuple[float, float, float]:
    """Of a solid box with these sides."""
    return mass * (y**2 + z**2) / 12, mass * (x**2 + z**2) / 12, mass * (x**2 + y**2) / 12


def axle(name: str, child: str, axis: Sequence[float]) -> Element:
    """A joint about which `child` turns without end on the base link."""
    limit = element("limit", lower=-1e16, upper=1e16)
    turning = element("axis", limit, xyz=axis)
    return typed("joint", name, "revolute", turning, parent="base_link", child=child)


def document(world: Element) -> str:
    root = Element("sdf", version=VERSION)
    root.append(world)
    ElementTree.indent(root)
    return f'<?xml version="1.0"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _text(value: Value) -> str:
    if isinstance(value, str):
        return value
    # Twelve digits keep a tenth of a millimetre in UTM coordinates.
    return " ".join(f"{each:.12g}" for each in (value if isinstance(value, Sequence) else [value]))
