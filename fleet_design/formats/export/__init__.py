"""A plan in the files of other programs: spreadsheets, a GIS and QGroundControl."""

from pathlib import Path

from fleet_design.formats.export.geojson import tours_as_geojson
from fleet_design.formats.export.qgc import AUTOPILOTS, flights_as_qgc
from fleet_design.formats.export.schedule import schedule_as_csv, schedule_as_xlsx
from fleet_design.formats.geo import NEEDS_ORIGIN
from fleet_design.formats.output import make_folder, require_writable, write_bytes
from fleet_design.formats.paths import PathLike, as_path
from fleet_design.model import InputError, Mission, Plan, validate
from fleet_design.model.checker import check
from fleet_design.model.validation import rules

__all__ = ["AUTOPILOTS", "FORMATS", "export_plan", "files_of", "write_files"]

FORMATS = {"qgc": ".plan", "geojson": ".geojson", "csv": ".csv", "xlsx": ".xlsx"}


def export_plan(
    mission: Mission,
    plan: Plan,
    path: PathLike,
    *,
    file_format: str | None = None,
    autopilot: str = "generic",
) -> list[Path]:
    """Write a valid plan as qgc, geojson, csv or xlsx, by default as the path's ending says.

    It returns the files: for qgc, one for each flight, in the folder `path` or named after it.
    Those are for the `autopilot` px4 or ardupilot, or with generic for either.
    """
    files = files_of(mission, plan, as_path(path), file_format, autopilot)
    write_files(files)
    return list(files)


def files_of(
    mission: Mission, plan: Plan, path: Path, file_format: str | None, autopilot: str = "generic"
) -> dict[Path, bytes]:
    by_suffix = {suffix: name for name, suffix in FORMATS.items()}
    file_format = file_format or by_suffix.get(path.suffix.lower())
    if cause := rules.one_of(*FORMATS)(file_format):
        raise InputError.at(path, f"the format {cause}")
    if cause := rules.one_of(*AUTOPILOTS)(autopilot):
        raise InputError.at(path, f"the autopilot {cause}")
    validate(mission)
    if violations := check(mission, plan):
        cause = f"does not suit the mission: {violations[0]}; 'fleet-design check' tells all"
        raise InputError.at("the plan", cause)
    if file_format in ("qgc", "geojson") and mission.geo_origin is None:
        raise InputError.at(path, f"{file_format} is in degrees; {NEEDS_ORIGIN}")
    try:
        if file_format == "qgc":
            return _placed(flights_as_qgc(mission, plan, autopilot), path)
        writers = {"geojson": tours_as_geojson, "csv": schedule_as_csv, "xlsx": schedule_as_xlsx}
        return {path: writers[str(file_format)](mission, plan)}
    except ValueError as error:
        raise InputError.at(path, str(error)) from error


def write_files(files: dict[Path, bytes]) -> None:
    """All or, as far as can be foreseen, none."""
    for path in files:
        if path.suffix == FORMATS["qgc"]:
            make_folder(path.parent)
        require_writable(path)
    for path, content in files.items():
        write_bytes(path, content)


def _placed(flights: dict[str, bytes], path: Path) -> dict[Path, bytes]:
    suffix = FORMATS["qgc"]
    if path.suffix.lower() != suffix:
        return {path / f"{name}{suffix}": content for name, content in flights.items()}
    return {
        path.with_stem(f"{path.stem}-{name}") if len(flights) > 1 else path: content
        for name, content in flights.items()
    }
