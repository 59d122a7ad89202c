"""Finding Gazebo, and saying what to install where it or its company is missing."""

import os
import shutil
import subprocess
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

_ANSWER_TIMEOUT = 60  # seconds


class Gazebo(NamedTuple):
    """An installed Gazebo."""

    command: tuple[str, str]
    is_fortress: bool = False

    def command_for(self, world: Path, *, headless: bool, has_lidars: bool) -> list[str]:
        """Runs the world at once. Lidars are rendered, with or without a window."""
        no_window = ["-s", "--headless-rendering"] if has_lidars else ["-s"]
        return [*self.command, "-r", *(no_window if headless else []), str(world)]


def find_gazebo() -> Gazebo | None:
    """Harmonic or later if there is one, or else Fortress."""
    candidates = Gazebo(("gz", "sim")), Gazebo(("ign", "gazebo"), is_fortress=True)
    return next((each for each in candidates if _answers(each.command)), None)


def what_to_install(gazebo: Gazebo | None, packages: Container[str], *, nav2: bool) -> str | None:
    """One line about all that is missing, given the ROS packages that are there; or None."""
    needs = [
        ("Gazebo", "ros-gz-sim", gazebo is not None),
        ("the ros_gz bridge", "ros-gz-bridge", "ros_gz_bridge" in packages),
        ("Nav2", "nav2-bringup", not nav2 or "nav2_bringup" in packages),
    ]
    missing = {name: package for name, package, is_met in needs if not is_met}
    if not missing:
        return None
    distro = os.environ.get("ROS_DISTRO") or "jazzy"
    debs = " ".join(f"ros-{distro}-{package}" for package in missing.values())
    return f"cannot find {' or '.join(missing)}: sudo apt install {debs}"


def _answers(command: tuple[str, str]) -> bool:
    """`gz` and `ign` come with other tools too, so their presence proves nothing."""
    if shutil.which(command[0]) is None:
        return False
    try:
        asked = subprocess.run(
            [*command, "--versions"], capture_output=True, timeout=_ANSWER_TIMEOUT, check=False
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return asked.returncode == 0
