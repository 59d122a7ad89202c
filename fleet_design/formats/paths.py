"""Paths that one file gives of another."""

import logging
import os
import re
from pathlib import Path, PureWindowsPath

from fleet_design.model.validation.flaws import closest, shown

logger = logging.getLogger(__name__)

PathLike = str | os.PathLike[str]

# What YAML's double quotes and JSON make of the backslash in "maps\tb3.pgm".
_ESCAPES = str.maketrans(
    dict(zip("\a\b\t\n\v\f\r\x1b", [f"\\{c}" for c in "abtnvfre"], strict=True))
)
_SCHEME = re.compile(r"^(file|package|model)://+")


def as_path(path: PathLike) -> Path:
    """With `~` expanded, as no shell has done that to a ROS parameter or a path in a file."""
    return Path(os.path.expanduser(path))  # noqa: PTH111, as pathlib raises on an unknown user


def find_file(typed: object, referrer: Path) -> Path:
    """The file that `referrer` names, even if it was written on Windows; else a `ValueError`."""
    if not isinstance(typed, str):
        raise ValueError(f"must be the path of a file, not {shown(typed)}")
    folder = referrer.parent
    if _is_file(path := folder / as_path(typed)):
        return path
    windows = PureWindowsPath(_SCHEME.sub("/", typed.strip().translate(_ESCAPES)))
    if not windows.drive and _is_file(plain := folder / as_path(windows.as_posix())):
        return plain
    if windows.anchor or windows.parts[:1] == ("~",):
        # That is on another computer, but the files were probably copied over together.
        for start in range(max(1, len(windows.parts) - 8), len(windows.parts)):
            if _is_file(path := folder.joinpath(*windows.parts[start:])):
                why = "is a Windows path" if windows.drive else "is not on this computer"
                logger.warning("%s: %s %s; using %s", referrer, shown(typed), why, path)
                return path
    missing = folder / (windows.name if windows.drive else as_path(windows.as_posix()))
    raise ValueError(f"there is no file {str(missing)[:300]!r}{_suggestion(missing, folder)}")


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113, as pathlib raises on a name that is too long


def _suggestion(missing: Path, folder: Path) -> str:
    try:
        neighbours = [path.name for path in missing.parent.iterdir() if _is_file(path)]
    except (OSError, ValueError):
        neighbours = []
    if guess := closest(missing.name, neighbours, likeness=0.85):
        return f"; did you mean {guess!r}?"
    if _is_file(folder / missing.name):
        return f"; did you mean {missing.name!r}, in this file's folder?"
    return ""
