import io
import math
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from PIL.ImageSequence import Iterator
from rich.console import Console

from execution_support import planned, rover, shift, transport
from fleet_design.model import Task
from fleet_design.report.animation import write_animation
from fleet_design.report.progress import print_report
from fleet_design.simulation import Breakdown, Simulation
from layout_support import FORK


def run_with_a_loss():
    """The only robot is lost between its two tasks. The names would upset markup and mathtext."""
    tours = [[Task("first", (2, 0), deadline=10), Task("[/b]$x^$", (9, 0))]]
    mission, plan = planned(tours, [rover(name="$\\bad$")])
    simulation, history = Simulation(mission, plan, [Breakdown(5, "bad_1", silent=True)]), []
    while simulation.manager.is_active:
        simulation.step()
        history.append(simulation.manager.status())
    return mission, plan, history


def test_the_animation_has_a_frame_for_each_moment(tmp_path):
    mission, plan, history = run_with_a_loss()
    write_animation(mission, plan, history[:101:20], tmp_path / "run.gif")
    with Image.open(tmp_path / "run.gif") as animation:
        assert 5 <= animation.n_frames <= 6
    write_animation(mission, plan, history[-1:], tmp_path / "still.gif")
    with Image.open(tmp_path / "still.gif") as still:
        assert still.n_frames == 1


def test_the_report_says_what_went_wrong():
    text = io.StringIO()
    print_report(run_with_a_loss()[2][-1], Console(file=text, width=100))
    assert "1 of 2 tasks served on time, 1 failed, lost bad_1" in text.getvalue()
    assert "bad_1 failed: no pose for 5 s" in text.getvalue()
    assert "[/b]$x^$ failed: no working robot" in text.getvalue()


def test_a_load_shows_on_its_robot_and_is_marked_where_it_is_stranded(tmp_path):
    mission, plan = shift([transport("a", (2, 0), (20, 0))], ["+a a"])
    simulation, history = Simulation(mission, plan, [Breakdown(12, "rover_1", silent=True)]), []
    simulation.run(lambda _: history.append(simulation.manager.status()))
    assert history[-1].tasks[0].state == "stranded"
    write_animation(mission, plan, [history[0], history[100], history[-1]], tmp_path / "run.gif")
    with Image.open(tmp_path / "run.gif") as animation:
        first, *_, last = (np.array(each.convert("RGB"), int) for each in Iterator(animation))
    assert not (abs(first - (0xC6, 0x28, 0x28)).max(axis=2) < 20).any()
    assert (abs(last - (0xC6, 0x28, 0x28)).max(axis=2) < 20).any()


def test_a_forklift_turns_in_the_animation(tmp_path):
    mission, plan = planned([[Task("t", (0, 9))]], [replace(FORK, guided=False)])
    status = Simulation(mission, plan).manager.status()
    sizes = []
    for yaw in 0, math.pi / 2:
        robots = (replace(status.robots[0], position=(0, 4, 0), yaw=yaw),)
        write_animation(mission, plan, [replace(status, robots=robots)], tmp_path / "run.gif")
        with Image.open(tmp_path / "run.gif") as still:
            pixels = np.asarray(still.convert("RGB"), int)[:, : still.width - 190]
        sizes.append(np.ptp(np.argwhere(pixels[..., 2] - pixels[..., 0] > 100), axis=0))
    assert [rows / columns for rows, columns in sizes] == pytest.approx([0.5, 2], rel=0.1)
