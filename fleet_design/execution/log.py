"""The loggers of a running mission, which a trial run can silence without silencing others."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_silenced = ContextVar("is_silenced", default=False)


def mission_logger(name: str) -> logging.Logger:
    logger = logging.getLogger(name)
    logger.addFilter(lambda _: not _is_silenced.get())
    return logger


@contextmanager
def silenced() -> Iterator[None]:
    """On this thread alone, as a real mission may be running on another."""
    token = _is_silenced.set(True)
    try:
        yield
    finally:
        _is_silenced.reset(token)
