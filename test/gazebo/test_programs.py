from pathlib import Path

import pytest

from fleet_design.gazebo.programs import Gazebo, find_gazebo, what_to_install

HARMONIC = Gazebo(("gz", "sim"))


@pytest.mark.parametrize(
    ("statuses", "found"),
    [
        ({}, None),
        ({"gz": 255, "ign": 255}, None),  # the tools, as sdformat installs them, with no simulator
        ({"gz": 255, "ign": 0}, Gazebo(("ign", "gazebo"), is_fortress=True)),
        ({"gz": 0, "ign": 0}, HARMONIC),
    ],
)
def test_the_newest_gazebo_that_answers_is_taken(tmp_path, monkeypatch, statuses, found):
    monkeypatch.setenv("PATH", str(tmp_path))
    for name, status in statuses.items():
        (tmp_path / name).write_text(f"#!/bin/sh\nexit {status}\n")
        (tmp_path / name).chmod(0o755)
    assert find_gazebo() == found


def test_one_line_names_all_that_is_missing_and_nothing_else(monkeypatch):
    monkeypatch.setenv("ROS_DISTRO", "kilted")
    assert what_to_install(HARMONIC, {"ros_gz_bridge"}, nav2=False) is None
    assert what_to_install(HARMONIC, set(), nav2=False) == (
        "cannot find the ros_gz bridge: sudo apt install ros-kilted-ros-gz-bridge"
    )
    assert what_to_install(None, {"ros_gz_bridge"}, nav2=True) == (
        "cannot find Gazebo or Nav2: sudo apt install ros-kilted-ros-gz-sim ros-kilted-nav2-bringup"
    )


@pytest.mark.parametrize(
    ("headless", "has_lidars", "flags"),
    [(False, True, []), (True, False, ["-s"]), (True, True, ["-s", "--headless-rendering"])],
)
def test_headless_runs_only_the_server(headless, has_lidars, flags):
    command = HARMONIC.command_for(Path("a b.sdf"), headless=headless, has_lidars=has_lidars)
    assert command == ["gz", "sim", "-r", *flags, "a b.sdf"]
