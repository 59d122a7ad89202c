"""The backdrop of a picture: map, lanes, zones, parking places, depots, stations and chargers."""

import math
from collections.abc import Iterable

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox
from numpy.typing import NDArray

from fleet_design.model import Grid, Mission, Plan, Point, SiteGraph
from fleet_design.model.mission import marked_parking
from fleet_design.model.site import FREE, OCCUPIED
from fleet_design.report.palette import CHARGER, FLOOR, INK, OBSTACLE, UNMAPPED, type_colours
from fleet_design.report.tally import stations_of
from fleet_design.travel.layout.zones import zones_of
from fleet_design.vehicle import Footprint

_MOST_PIXELS = 2400  # along one side; no picture of ours shows more
_ZONE_OPACITY = 0.16
_PARKING, _ZONE = "#b8d4ee", "#fbe3b0"
_MOST_NAMES = 60  # of stations; more would hide the site
_CORNERS = ((1, 1), (1, -1), (-1, 1), (-1, -1))


def draw_site(axes: Axes, mission: Mission, plan: Plan, more: Iterable[Point] = ()) -> list[Artist]:
    """Draw the site, framed to hold the plan and `more`. Returns the legend's entries."""
    axes.set_facecolor(FLOOR if mission.map is None else UNMAPPED)
    if mission.map is not None:
        _paint(axes, mission.map, mission.map.cells == FREE, FLOOR)
        _paint(axes, mission.map, mission.map.cells == OCCUPIED, OBSTACLE)
    if mission.graph is not None:
        _draw_lanes(axes, mission.graph)
    entries: list[Artist] = [_draw_depots(axes, mission), *_draw_keepouts(axes, mission)]
    entries += [*_draw_zones(axes, mission), *_draw_parking(axes, mission)]

    left, right, bottom, top = frame(mission, plan, more)
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    axes.set_xlabel("x (m)", color=OBSTACLE, fontsize=9)
    axes.set_ylabel("y (m)", color=OBSTACLE, fontsize=9)
    axes.tick_params(colors=OBSTACLE, labelsize=8, length=2)
    for spine in axes.spines.values():
        spine.set_color(UNMAPPED)
    return entries


def draw_stations(axes: Axes, mission: Mission) -> list[Artist]:
    """Draw the stations and chargers on a site. Returns the legend's entries."""
    stations, entries = stations_of(mission), []
    chargers = [charger.position for charger in mission.chargers]
    for label, points, style in (
        ("station", list(stations), {"marker": "s", "ms": 6, "mfc": "white", "mec": INK}),
        ("charger", chargers, {"marker": "P", "ms": 9, "mfc": CHARGER, "mec": "white"}),
    ):
        if points:
            entries.append(Line2D(*np.transpose(points), ls="", zorder=6, label=label))
            axes.add_line(entries[-1]).set(**style)
    if len(stations) <= _MOST_NAMES:
        write_names(axes, [(name, point) for point, name in stations.items() if name], INK)
    return list(entries)


def write_names(axes: Axes, places: Iterable[tuple[str, Point]], colour: str) -> None:
    """Write each name at the first corner of its marker where it fits and covers no other."""
    taken: list[Bbox] = [text.get_window_extent() for text in axes.texts if text.get_text()]
    for name, place in places:
        for x, y in _CORNERS:
            label = axes.annotate(
                literal(name),
                place,
                xytext=(6 * x, 4 * y),
                textcoords="offset points",
                horizontalalignment="left" if x > 0 else "right",
                verticalalignment="bottom" if y > 0 else "top",
                color=colour,
                fontsize=8,
                path_effects=[withStroke(linewidth=2.5, foreground="white")],
                zorder=7,
            )
            box = label.get_window_extent()
            if not box.count_overlaps(taken) and axes.bbox.count_contains(box.corners()) == 4:
                taken.append(box)
                break
            label.remove()


def frame(
    mission: Mission, plan: Plan, more: Iterable[Point] = ()
) -> tuple[float, float, float, float]:
    """Left, right, bottom and top of all there is to see. SLAM maps are mostly blank margin."""
    points = [*_depots(mission), *stations_of(mission), *mission.parking_places, *more]
    points += [work.position for task in mission.tasks for work in (task, task.pickup) if work]
    points += [charger.position for charger in mission.chargers]
    points += {point.position for robot in plan.robots for point in robot.waypoints}
    if mission.graph is not None:
        points += mission.graph.nodes.values()
    if mission.map is not None and (free := mission.map.cells == FREE).any():
        rows, columns = np.flatnonzero(free.any(axis=1)), np.flatnonzero(free.any(axis=0))
        corners = np.array([[columns[0], rows[0]], [columns[-1] + 1, rows[-1] + 1]])
        points += list(corners * mission.map.resolution + mission.map.origin)
    low, high = np.min(points, axis=0), np.max(points, axis=0)
    longest = max(float((high - low).max()), 1.0)
    # Tasks in a row would otherwise give a picture with no height.
    margin = np.maximum(0.025 * longest, (longest / 4 - (high - low)) / 2)
    (left, bottom), (right, top) = (low - margin).tolist(), (high + margin).tolist()
    return left, right, bottom, top


def outline(footprint: Footprint, x: float, y: float, yaw: float) -> NDArray[np.float64]:
    """A rectangular robot as one polygon: its sides, and then an arrow inside its front."""
    front_left, back_left, back_right, front_right = footprint.corners(x, y, yaw)
    back = (back_left - front_left) * min(footprint.width / footprint.length, 1) / 2
    nose, left, right = (front_left + front_right) / 2, front_left + back, front_right + back
    return np.array([nose, front_left, back_left, back_right, front_right, nose, left, nose, right])


def literal(text: str) -> str:
    """Users' text, with the dollar signs that matplotlib would read as mathematics escaped."""
    return text.replace("$", r"\$")


def _depots(mission: Mission) -> list[Point]:
    ends = [(mission.start_of(each), mission.end_of(each)) for each in mission.robot_types]
    return sorted({point for pair in ends for point in pair} or {mission.depot})


def _draw_depots(axes: Axes, mission: Mission) -> Line2D:
    x, y = zip(*_depots(mission), strict=True)
    (squares,) = axes.plot(x, y, "s", color=INK, mec="white", ms=10, zorder=6, label="depot")
    return squares


def _draw_lanes(axes: Axes, graph: SiteGraph) -> None:
    segments = [(graph.nodes[lane.start], graph.nodes[lane.end]) for lane in graph.lanes]
    axes.add_collection(LineCollection(segments, colors=UNMAPPED, linewidths=4, capstyle="round"))


def _draw_parking(axes: Axes, mission: Mission) -> list[Patch]:
    if not (places := marked_parking(mission)):
        return []
    x, y = np.transpose(places)
    axes.scatter(x, y, 60, _PARKING, marker="s", linewidths=0, zorder=2.2)
    return [Patch(color=_PARKING, linewidth=0, label="parking")]


def _draw_zones(axes: Axes, mission: Mission) -> list[Patch]:
    if not (lines := [line for zone in zones_of(mission) for line in zone.lines]):
        return []
    axes.add_collection(
        LineCollection(lines, colors=_ZONE, linewidths=9, capstyle="round", zorder=1)
    )
    return [Patch(color=_ZONE, linewidth=0, label="zone for few robots")]


def _draw_keepouts(axes: Axes, mission: Mission) -> list[Patch]:
    """Each mask once, in the colour of the first type that it keeps out."""
    colours, entries = type_colours(mission), []
    for mask in dict.fromkeys(each.keepout for each in mission.robot_types):
        if mask is not None:
            barred = [each for each in mission.robot_types if each.keepout == mask]
            colour = to_rgba(colours[barred[0].name], _ZONE_OPACITY)
            _paint(axes, mask, mask.as_keepout(), colour)
            word = "no-fly zone" if all(each.is_aerial for each in barred) else "keepout"
            names = ", ".join(each.name for each in barred) if len(barred) < 3 else "several types"
            entries.append(Patch(color=colour, linewidth=0, label=literal(f"{word}: {names}")))
    return entries


def _paint(
    axes: Axes,
    grid: Grid,
    cells: NDArray[np.bool_],
    colour: str | tuple[float, float, float, float],
) -> None:
    step = math.ceil(max(cells.shape) / _MOST_PIXELS)
    for axis in (0, 1):  # any marked cell marks its pixel, so that thin walls survive
        cells = np.logical_or.reduceat(cells, np.arange(0, cells.shape[axis], step), axis)
    image = np.empty((*cells.shape, 4), np.uint8)
    image[:] = np.multiply(to_rgba(colour), 255)
    image[~cells, 3] = 0
    axes.imshow(image, origin="lower", extent=grid.extent)
