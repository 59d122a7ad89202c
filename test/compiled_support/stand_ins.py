"""What compiled modules take from `cython` and from libc."""

import contextlib
import ctypes
import math
import os
from types import SimpleNamespace

import numpy as np

from compiled_support.headers import NUMBERS, c_type, zero_of
from compiled_support.memory import NULL, Pointer

_SHORT_NAMES = {
    name.replace("unsigned ", "u").replace("signed ", "s").replace(" ", ""): name
    for name in NUMBERS
}


def _cast(kind, value):
    if not isinstance(kind, str):
        return value  # to a class
    if kind.endswith("*"):
        return value.cast(c_type(kind[:-1].strip()) or ctypes.c_ubyte)
    if kind == "bint":
        return bool(value)
    return float(value) if kind == "double" else c_type(kind)(int(value)).value


def _declare(kind, value=None):
    return zero_of(c_type(kind)) if value is None and isinstance(kind, str) else value


def _sizeof(thing):
    return ctypes.sizeof(c_type(thing) if isinstance(thing, str) else thing)


def _realloc(old, size):
    """New bytes are not zero, so that a read before a write shows."""
    block, kept = np.full(size, 0x55, np.uint8), old.bytes_ahead()[:size]
    block[: len(kept)] = kept
    return Pointer.into(block)


def _memcpy(target, source, count):
    target.bytes_ahead(count)[:] = source.bytes_ahead(count)


def _memset(target, byte, count):
    target.bytes_ahead(count)[:] = byte % 256


def _as_real(rounding):
    return lambda value: float(rounding(value)) if math.isfinite(value) else value


cython = SimpleNamespace(
    compiled=True,
    nogil=contextlib.nullcontext(),
    gil=contextlib.nullcontext(),
    NULL=NULL,
    cast=_cast,
    declare=_declare,
    sizeof=_sizeof,
    **_SHORT_NAMES,
    **{f"p_{short}": f"{name}*" for short, name in _SHORT_NAMES.items()},
)
libc = (
    vars(math)
    | {"ceil": _as_real(math.ceil), "floor": _as_real(math.floor), "INFINITY": math.inf}
    | {"fmin": min, "fmax": max, "memcpy": _memcpy, "memmove": _memcpy, "memset": _memset}
    | {"malloc": lambda size: _realloc(NULL, size), "realloc": _realloc, "abort": os.abort}
    | {
        "calloc": lambda *sizes: Pointer.into(np.zeros(math.prod(sizes), np.uint8)),
        "free": lambda _: 0,
    }
)
