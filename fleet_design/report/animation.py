"""A mission as it was carried out, as an animated GIF."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from PIL import Image

from fleet_design.execution import MissionStatus, TaskStatus
from fleet_design.formats.output import write_bytes
from fleet_design.model import Mission, Plan, Point
from fleet_design.report.palette import INK, UNSERVED, type_colours
from fleet_design.report.progress import STATE_COLOURS
from fleet_design.report.site_drawing import draw_site, draw_stations, frame, literal, outline
from fleet_design.vehicle import vehicle_of

_LONG_SIDE = 7.0  # inches, at 100 pixels each
_LEGEND_WIDTH, _TITLE_HEIGHT = 1.9, 0.45
_MOST_FRAMES = 150
_FRAME_MILLISECONDS, _LAST_FRAME_MILLISECONDS = 80, 2500
_MOST_WHOLE_TRAILS = 8  # the trails of more robots, or of a shift, would cover the site
_TAIL_SECONDS = 5.0
_TASK_FILLS = STATE_COLOURS | {"pending": "white", "under_way": "white", "withdrawn": "none"}


def write_animation(
    mission: Mission,
    plan: Plan,
    history: Sequence[MissionStatus],
    path: str | Path,
    *,
    most_frames: int = _MOST_FRAMES,
) -> None:
    """Draw the statuses of a run, given in order, at even steps of the mission's time."""
    scene = _Scene(mission, plan, history)
    times = [status.elapsed for status in history]
    moments = np.linspace(times[0], times[-1], min(most_frames, len(history)))
    frames = [scene.draw(int(np.searchsorted(times, at, side="right")) - 1) for at in moments]
    # With one palette, each frame is stored as the few pixels in which it differs.
    palette = frames[-1].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    content = io.BytesIO()
    durations = [_FRAME_MILLISECONDS] * len(rest) + [_LAST_FRAME_MILLISECONDS]
    duration = durations if rest else durations[0]
    first.save(content, "GIF", save_all=True, append_images=rest, duration=duration, loop=0)
    write_bytes(path, content.getvalue())


class _Scene:
    """The site is drawn once, and only what moves is drawn over it for each frame."""

    def __init__(self, mission: Mission, plan: Plan, history: Sequence[MissionStatus]) -> None:
        self._history = history
        self._footprints = {kind.name: vehicle_of(kind).footprint for kind in mission.robot_types}
        self._work = {task.id: task for task in mission.all_tasks}
        self._times = np.array([status.elapsed for status in history])
        is_busy = mission.shift_keys or len(history[0].robots) > _MOST_WHOLE_TRAILS
        self._tail = _TAIL_SECONDS if is_busy else np.inf
        self._tracks = np.array([[each.position for each in then.robots] for then in history])
        axes = self._axes = _axes_for(mission, plan)
        self._canvas = FigureCanvasAgg(axes.figure)  # type: ignore[arg-type]
        site = [*draw_site(axes, mission, plan), *draw_stations(axes, mission)]
        axes.set(xticks=[], yticks=[], xlabel="", ylabel="")

        colours, entries = type_colours(mission), {}
        self._robots: list[tuple[Line2D, Line2D | Polygon, str]] = []
        for robot in history[0].robots:
            colour, flies = colours[robot.type], mission.robot_type(robot.type).is_aerial
            (trail,) = axes.plot(
                [], [], "--" if flies else "-", color=colour, lw=1.5, animated=True
            )
            marker = "^" if flies else "s" if self._footprints[robot.type].length else "o"
            body: Line2D | Polygon
            if marker == "s":
                axes.add_patch(body := Polygon([(0, 0)], edgecolor=INK, lw=0.6, animated=True))
            else:
                (body,) = axes.plot([], [], marker, color=colour, animated=True)
                body.set(markersize=9 if is_busy else 11, markeredgecolor="white")
            self._robots.append((trail, body, colour))
            entries[robot.type] = Line2D([], [], color=colour, marker=marker, ms=8)
            entries[robot.type].set(linestyle=trail.get_linestyle(), label=literal(robot.type))
        self._tasks = axes.scatter([], [], 30, edgecolors=INK, linewidths=0.8, animated=True)
        self._loads = axes.scatter([], [], 12, marker="s", c=INK, lw=0, animated=True)
        self._title = axes.text(0, 1.02, "", transform=axes.transAxes, color=INK, animated=True)
        self._title.set(fontweight="bold", parse_math=False)

        seen = {task.state for status in history for task in status.tasks if self._mark(task)}
        tasks = [
            Line2D(
                [], [], ls="", marker="o", mfc=_TASK_FILLS[state], mec=INK, label=f"{state} task"
            )
            for state in ("pending", "served", "late", "failed")
            if state in seen
        ]
        if any(robot.loads for status in history for robot in status.robots):
            tasks.append(Line2D([], [], ls="", marker="s", ms=4, color=INK, label="load"))
        legend: list[Artist] = [*entries.values(), *tasks, *site]
        labels = [f" {each.get_label()}" for each in legend]  # a leading "_" would hide the entry
        axes.legend(
            legend, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9
        )
        self._canvas.draw()
        self._backdrop = self._canvas.copy_from_bbox(axes.figure.bbox)

    def draw(self, index: int) -> Image.Image:
        status = self._history[index]
        first = int(np.searchsorted(self._times, status.elapsed - self._tail))
        for number, (trail, body, colour) in enumerate(self._robots):
            x, y, _ = self._tracks[first : index + 1, number].T
            trail.set_data(x, y)
            robot = status.robots[number]
            shade = UNSERVED if robot.state == "failed" else colour
            if isinstance(body, Polygon):
                body.set(
                    xy=outline(self._footprints[robot.type], x[-1], y[-1], robot.yaw),
                    facecolor=shade,
                )
            else:
                body.set(data=(x[-1:], y[-1:]), color=shade)
        marks = {place: task.state for task in status.tasks if (place := self._mark(task))}
        self._tasks.set_offsets(np.reshape(list(marks), (-1, 2)))
        self._tasks.set_facecolor([_TASK_FILLS[state] for state in marks.values()])
        self._loads.set_offsets(np.reshape(self._places_of_loads(status), (-1, 2)))
        minutes, seconds = divmod(round(status.elapsed), 60)
        self._title.set_text(f"{minutes}:{seconds:02}   {status.summary}")

        self._canvas.restore_region(self._backdrop)
        trails, bodies = ([robot[part] for robot in self._robots] for part in (0, 1))
        for artist in (*trails, self._tasks, *bodies, self._loads, self._title):
            self._axes.draw_artist(artist)  # type: ignore[arg-type]
        return Image.fromarray(np.asarray(self._canvas.buffer_rgba())).convert("RGB")

    def _mark(self, task: TaskStatus) -> Point | None:
        """Where it is marked. A transport is only if it goes wrong: its load shows the rest."""
        work = self._work.get(task.id)
        if work is None or (work.pickup and task.state not in ("late", "failed", "stranded")):
            return None
        return task.stranded_at or work.position

    def _places_of_loads(self, status: MissionStatus) -> list[Point]:
        """On robots, and waiting for one."""
        places = [robot.position[:2] for robot in status.robots if robot.loads]
        for task in status.tasks:
            pickup = self._work[task.id].pickup if task.id in self._work else None
            if pickup and task.is_open and task.actual_pickup is None:
                places += [pickup.position] if pickup.release <= status.elapsed else []
        return places


def _axes_for(mission: Mission, plan: Plan) -> Axes:
    left, right, bottom, top = frame(mission, plan)
    scale = _LONG_SIDE / max(right - left, top - bottom)
    width, height = (right - left) * scale, (top - bottom) * scale
    size = width + _LEGEND_WIDTH, height + _TITLE_HEIGHT
    figure = Figure(figsize=size, dpi=100)
    return figure.add_axes((0.05 / size[0], 0.05 / size[1], width / size[0], height / size[1]))
