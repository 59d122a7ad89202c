"""Keeping what HiGHS prints out of the user's output.

The HiGHS in some releases of scipy has a debugging `printf` that no option turns off. Redirecting
file descriptor 1 would also lose what other threads print meanwhile. So only the C library's
`stdout` stream is swapped, which Python does not write through. That takes glibc.
"""

import ctypes
import os
import platform
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

_lock = threading.Lock()
_streams: list[int | None] = []  # that were swapped out, the real one first


def quiet_milp(*arguments: Any, **keywords: Any) -> Any:
    from scipy.optimize import milp  # slow to import

    with c_stdout_discarded():
        return milp(*arguments, **keywords)


@contextmanager
def c_stdout_discarded() -> Iterator[None]:
    if (found := _stdout_and_null()) is None:
        yield
        return
    stdout, null = found
    with _lock:
        _streams.append(stdout.value)
        stdout.value = null
    try:
        yield
    finally:
        with _lock:
            stdout.value = _streams.pop()


@cache
def _stdout_and_null() -> tuple[ctypes.c_void_p, int] | None:
    if platform.libc_ver()[0] != "glibc":
        return None
    libc = ctypes.CDLL(None)
    libc.fopen.restype = ctypes.c_void_p
    null = libc.fopen(os.fsencode(os.devnull), b"we")
    return (ctypes.c_void_p.in_dll(libc, "stdout"), null) if null else None
