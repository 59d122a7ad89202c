"""A plan as a picture: the site, tours coloured by type, and unserved tasks marked."""

import io
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from fleet_design.formats.output import write_bytes
from fleet_design.model import InputError, Mission, Plan, Point, RobotPlan
from fleet_design.report.palette import INK, UNSERVED, type_colours
from fleet_design.report.site_drawing import draw_site, frame, literal
from fleet_design.report.table import headline

_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
_LONG_SIDE = 8.0  # inches
_MOST_LABELS = 8  # more names of unserved tasks than this would hide the tours
_CORNERS = ((1, 1), (1, -1), (-1, 1), (-1, -1))
_MOST_ARROWS = 6  # per tour
_LIGHTEST = 0.4  # the share of white in the last robot of a type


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
    site = draw_site(axes, mission, plan)
    dot = float(np.clip(70 / np.sqrt(len(mission.tasks) + 1), 2.0, 7.0))  # points across
    entries = [*_draw_tours(axes, mission, plan, dot), *_draw_unserved(axes, mission, plan, dot)]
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
    for name, colour in type_colours(mission).items():
        robots = [robot for robot in plan.robots if robot.type == name]
        is_aerial = mission.robot_type(name).is_aerial
        lines = [
            _draw_tour(axes, robot, (1 - white) * np.array(to_rgb(colour)) + white, is_aerial, dot)
            for robot, white in zip(robots, np.linspace(0, _LIGHTEST, len(robots)), strict=True)
        ]
        if lines:
            served = sum(len(robot.stops) for robot in robots)
            tasks = "1 task" if served == 1 else f"{served} tasks"
            lines[0].set_label(literal(f"{len(robots)} \N{MULTIPLICATION SIGN} {name}: {tasks}"))
            entries.append(lines[0])
    return entries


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
        markevery=[point.task is not None for point in robot.waypoints],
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
    positions = {task.id: task.position for task in mission.tasks}
    entries: list[Artist] = []
    for is_trade, marker, label in ((True, "o", "traded off"), (False, "X", "cannot be served")):
        ids = [each.task for each in plan.unserved if (each.reason == "traded_off") == is_trade]
        if ids:
            entries += axes.plot(
                *np.transpose([positions[task_id] for task_id in ids]),
                marker,
                markersize=dot * (0.9 if is_trade else 1.4),
                markerfacecolor="none" if is_trade else UNSERVED,
                markeredgecolor=UNSERVED if is_trade else "white",
                markeredgewidth=dot / (4.5 if is_trade else 12),
                zorder=5,
                label=f"{len(ids)} {label}",
            )
    if len(plan.unserved) <= _MOST_LABELS:
        _label(axes, {entry.task: positions[entry.task] for entry in plan.unserved})
    return entries


def _label(axes: Axes, places: dict[str, Point]) -> None:
    """Write each name at the first corner of its marker where it fits and covers no other."""
    taken: list[Bbox] = []
    for name, place in places.items():
        for x, y in _CORNERS:
            label = axes.annotate(
                literal(name),
                place,
                xytext=(6 * x, 4 * y),
                textcoords="offset points",
                horizontalalignment="left" if x > 0 else "right",
                verticalalignment="bottom" if y > 0 else "top",
                color=UNSERVED,
                fontsize=8,
                path_effects=[withStroke(linewidth=2.5, foreground="white")],
                zorder=7,
            )
            box = label.get_window_extent()
            if not box.count_overlaps(taken) and axes.bbox.count_contains(box.corners()) == 4:
                taken.append(box)
                break
            label.remove()
