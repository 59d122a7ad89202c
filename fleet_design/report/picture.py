"""A plan as a picture: the site, tours coloured by type, and unserved tasks marked."""

import io
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from fleet_design.formats.output import write_bytes
from fleet_design.model import InputError, Mission, Plan, RobotPlan
from fleet_design.model.plan import CROWDED_OUT
from fleet_design.report.palette import INK, UNSERVED, type_colours
from fleet_design.report.site_drawing import (
    draw_site,
    draw_stations,
    frame,
    literal,
    outline,
    write_names,
)
from fleet_design.report.table import headline
from fleet_design.report.tally import stations_of, trips_by_stretch
from fleet_design.report.wording import counted
from fleet_design.travel import deploy
from fleet_design.vehicle import vehicle_of

_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
_LONG_SIDE = 8.0  # inches
_MOST_LABELS = 8  # more names of unserved tasks than this would hide the tours
_MOST_ARROWS = 6  # per tour
_LIGHTEST = 0.4  # the share of white in the last robot of a type
_THINNEST, _WIDEST = 0.3, 5.0  # points, for the stretch that is driven least and most


def require_picture_format(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise InputError.at(path, f"a picture's name must end in one of {', '.join(_FORMATS)}")


def write_picture(mission: Mission, plan: Plan, path: str | Path) -> None:
    """Draw the plan into a PNG, SVG, PDF or JPEG file."""
    path = Path(path)
    require_picture_format(path)
    content = io.BytesIO()
    figure = draw_plan(mission, plan)
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=140, bbox_inches="tight")
    write_bytes(path, content.getvalue())


def draw_plan(mission: Mission, plan: Plan) -> Figure:
    left, right, bottom, top = frame(mission, plan)
    scale = _LONG_SIDE / max(right - left, top - bottom)
    figure = Figure(figsize=((right - left) * scale, (top - bottom) * scale))
    axes = figure.add_axes((0, 0, 1, 1))
    site = [*draw_site(axes, mission, plan), *draw_stations(axes, mission)]
    places = len(stations_of(mission) or mission.tasks)
    dot = float(np.clip(70 / np.sqrt(places + 1), 2.0, 7.0))  # points across
    entries = [*_draw_tours(axes, mission, plan, dot), *_draw_unserved(axes, mission, plan, dot)]
    _draw_rectangles(axes, mission, plan)
    axes.set_title(headline(mission, plan), loc="left", color=INK, fontweight="bold", pad=10)
    entries += site
    axes.legend(
        entries,
        [f" {entry.get_label()}" for entry in entries],  # a leading "_" would hide the entry
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        borderaxespad=0,
        frameon=False,
        labelspacing=0.9,
        handlelength=2.6,
    )
    return figure


def _draw_tours(axes: Axes, mission: Mission, plan: Plan, dot: float) -> list[Artist]:
    entries: list[Artist] = []
    busiest = max(trips_by_stretch(plan.robots).values(), default=1)
    has_stations = bool(stations_of(mission))
    for name, colour in type_colours(mission).items():
        if not (robots := [robot for robot in plan.robots if robot.type == name]):
            continue
        if has_stations:
            line = _draw_traffic(axes, robots, colour, busiest)
        else:
            is_aerial = mission.robot_type(name).is_aerial
            whites = np.linspace(0, _LIGHTEST, len(robots))[:, None]
            shades = (1 - whites) * to_rgb(colour) + whites
            pairs = zip(robots, shades, strict=True)
            line, *_ = [_draw_tour(axes, robot, shade, is_aerial, dot) for robot, shade in pairs]
        tasks = counted(sum(len(robot.tasks) for robot in robots), "task")
        line.set_label(literal(f"{len(robots)} \N{MULTIPLICATION SIGN} {name}: {tasks}"))
        entries.append(line)
    return entries


def _draw_rectangles(axes: Axes, mission: Mission, plan: Plan) -> None:
    """Each rectangular robot at its true size, on its parking place."""
    if not any(mission.robot_type(name).length for name in plan.fleet):
        return
    fleet, colours = deploy(mission, plan), type_colours(mission)
    for name, kind in fleet.types.items():
        if kind.length:
            spot = fleet.spots[name]
            corners = outline(vehicle_of(kind).footprint, *spot.start, spot.heading)
            axes.add_patch(Polygon(corners, fc=colours[kind.name], ec=INK, lw=0.6, zorder=6.2))


def _draw_traffic(axes: Axes, robots: list[RobotPlan], colour: str, busiest: int) -> Line2D:
    """Tours between stations lie on top of each other, so a stretch is as wide as it is busy."""
    trips = trips_by_stretch(robots)
    widths = [max(_THINNEST, _WIDEST * count / busiest) for count in trips.values()]
    lines = LineCollection(list(trips), colors=colour, linewidths=widths, capstyle="round")
    axes.add_collection(lines).set(alpha=0.55, zorder=3)
    return Line2D([], [], color=colour, linewidth=_WIDEST / 2)


def _draw_tour(
    axes: Axes, robot: RobotPlan, colour: np.ndarray, is_aerial: bool, dot: float
) -> Line2D:
    points = np.array([point.position for point in robot.waypoints])
    (line,) = axes.plot(
        *points.T,
        color=colour,
        linewidth=dot / 3.6,
        linestyle=(0, (3.5, 1.6)) if is_aerial else "-",
        marker="^" if is_aerial else "o",
        markevery=[(point.task, point.stop) != (None, None) for point in robot.waypoints],
        markersize=dot * (1.2 if is_aerial else 1),
        markeredgecolor="white",
        markeredgewidth=dot / 9,
        solid_joinstyle="round",
        zorder=4 if is_aerial else 3,
    )
    # The longest legs carry arrows that show which way the tour runs.
    steps = np.diff(points, axis=0)
    lengths = np.hypot(*steps.T)
    for leg in np.argsort(-lengths)[:_MOST_ARROWS]:
        if lengths[leg] > np.ptp(axes.get_xlim()) / 20:
            middle = points[leg] + 0.55 * steps[leg]
            style = {"arrowstyle": "-|>", "color": colour, "lw": 0, "mutation_scale": 2.2 * dot}
            axes.annotate("", tuple(middle), tuple(points[leg]), arrowprops=style, zorder=2)
    return line


def _draw_unserved(axes: Axes, mission: Mission, plan: Plan, dot: float) -> list[Artist]:
    positions = {task.id: task.position for task in mission.all_tasks}
    entries: list[Artist] = []
    for is_trade, marker, label in ((True, "o", "left out"), (False, "X", "cannot be served")):
        ids = [each.task for each in plan.unserved if (each.reason in CROWDED_OUT) == is_trade]
        if ids:
            entries += axes.plot(
                *np.transpose(sorted({positions[task_id] for task_id in ids})),
                marker,
                markersize=dot * (0.9 if is_trade else 1.4),
                markerfacecolor="none" if is_trade else UNSERVED,
                markeredgecolor=UNSERVED if is_trade else "white",
                markeredgewidth=dot / (4.5 if is_trade else 12),
                zorder=6.5,
                label=f"{len(ids)} {label}",
            )
    if len(plan.unserved) <= _MOST_LABELS:
        write_names(axes, [(each.task, positions[each.task]) for each in plan.unserved], UNSERVED)
    return entries
