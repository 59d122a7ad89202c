"""Two sites of our own: a campus of 160 m by 120 m with visits, and a plant with a shift."""

from pathlib import Path

_FOLDER = Path(__file__).parent

CAMPUS_MAP = _FOLDER / "campus.yaml"
NO_FLY_MASK = _FOLDER / "no_fly.yaml"
DEMO_MISSION = _FOLDER / "campus-mission.yaml"
PLANT_MISSION = _FOLDER / "plant" / "mission.yaml"
