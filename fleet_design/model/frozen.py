"""What makes the model's dataclasses hashable and unchanging, whatever a script passes in."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from fleet_design.model.places import Place


def freeze(
    instance: object,
    *,
    points: Iterable[str] = (),
    point_lists: Iterable[str] = (),
    names: Iterable[str] = (),
    sequences: Iterable[str] = (),
    mappings: Iterable[str] = (),
) -> None:
    """Let scripts pass lists, sets or a single name, and still get hashable, unchanging values."""
    for key, value in vars(instance).items():
        object.__setattr__(instance, key, _plain(value))
    for key in (*points, *sequences):
        object.__setattr__(instance, key, _as_tuple(getattr(instance, key), _plain))
    for key in point_lists:
        value = _as_tuple(getattr(instance, key), lambda point: _as_tuple(point, _plain))
        object.__setattr__(instance, key, value)
    for key in names:
        if isinstance(value := getattr(instance, key), Iterable):
            chosen = frozenset([value] if isinstance(value, str) else value)
            object.__setattr__(instance, key, chosen)
    for key in mappings:
        if isinstance(value := getattr(instance, key), Mapping):
            object.__setattr__(instance, key, dict(value))


def _as_tuple(value: object, convert: Callable[[object], object]) -> object:
    is_list = isinstance(value, Iterable) and not isinstance(value, str | Place)
    return tuple(map(convert, value)) if is_list else value  # type: ignore[call-overload]


def _plain(value: object) -> object:
    """A numpy scalar as Python's own, since one float32 would coarsen every sum that it enters."""
    return value.item() if isinstance(value, np.generic) else value
