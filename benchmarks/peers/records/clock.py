"""Every solver is timed in processor seconds, so a busy machine takes nothing from any of them."""

import time
from contextlib import AbstractContextManager
from types import ModuleType, SimpleNamespace
from unittest.mock import patch


class Deadline:
    """It starts at once. Called, it is a stopping criterion for PyVRP."""

    def __init__(self, seconds: float) -> None:
        self._end = time.process_time() + seconds

    @property
    def left(self) -> float:
        return self._end - time.process_time()

    def __call__(self, best_cost: int = 0) -> bool:
        return self.left <= 0


def on_processor_time(module: ModuleType) -> AbstractContextManager[object]:
    """Make a module that reads the wall clock read the processor's."""
    clock = SimpleNamespace(time=time.process_time, monotonic=time.process_time)
    return patch.object(module, "time", clock)
