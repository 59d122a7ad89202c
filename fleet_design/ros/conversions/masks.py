"""Keepout and speed masks, which a message names by their files. Faults are added to a list."""

from fleet_design import msg
from fleet_design.formats import load_map
from fleet_design.model import Fault, Grid, InputError, SpeedMask


def mask_to_msg(mask: Grid | None) -> str:
    if mask is None:
        return ""
    if mask.source is None:
        raise ValueError("a mask goes into a message as its file's path, and this one has no file")
    return str(mask.source.absolute())


def mask_from_msg(path: str, place: str, faults: list[Fault]) -> Grid | None:
    try:
        return load_map(path, is_mask=True) if path else None
    except InputError as error:
        faults.extend(Fault(place, str(fault)) for fault in error.faults)
        return None


def speed_mask_to_msg(mask: SpeedMask | None) -> msg.SpeedMask:
    if mask is None:
        return msg.SpeedMask()
    return msg.SpeedMask(
        path=mask_to_msg(mask.grid),
        base=float(mask.base),
        multiplier=float(mask.multiplier),
        unit="percent" if mask.percent else "m/s",
    )


def speed_mask_from_msg(mask: msg.SpeedMask, place: str, faults: list[Fault]) -> SpeedMask | None:
    if mask.unit not in ("percent", "m/s"):
        faults.append(Fault(f"{place}, unit", f"must be 'percent' or 'm/s', not {mask.unit!r}"))
    elif mask == msg.SpeedMask(path=mask.path, unit="m/s"):
        faults.append(Fault(f"{place}, unit", "m/s needs both base and multiplier"))
    grid = mask_from_msg(mask.path, place, faults)
    if grid is None:
        return None
    return SpeedMask(grid, mask.base, mask.multiplier, percent=mask.unit == "percent")
