"""A campus of our own, 160 m by 120 m, and a mission on it."""

from pathlib import Path

_FOLDER = Path(__file__).parent

CAMPUS_MAP = _FOLDER / "campus.yaml"
NO_FLY_MASK = _FOLDER / "no_fly.yaml"
DEMO_MISSION = _FOLDER / "campus-mission.yaml"
