"""Calls to HiGHS that can be stopped.

scipy cannot interrupt HiGHS, and HiGHS overruns its time limit on large models. So all but brief
calls run in a child process, which is this file run as a script.
"""

import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from scipy.optimize import OptimizeResult, milp

_POLL_SECONDS = 0.05


def run_here(arguments: dict[str, Any], seconds: float) -> OptimizeResult:
    """`scipy.optimize.milp` with a time limit."""
    options = {**arguments["options"], "time_limit": max(0.0, seconds)}
    return milp(**{**arguments, "options": options})


def run_apart(
    arguments: dict[str, Any], seconds: float, keep_waiting: Callable[[], bool]
) -> OptimizeResult | None:
    """The same in a child process; None if `keep_waiting` turned false first."""
    with TemporaryDirectory(prefix="fleet_design_") as folder:
        exchange = Path(folder, "exchange.pickle")
        exchange.write_bytes(pickle.dumps((arguments, time.time() + seconds)))
        # In a session of its own, Ctrl-C reaches only the parent, which then ends the child.
        with subprocess.Popen(
            [sys.executable, "-P", __file__, exchange],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        ) as child:
            try:
                while child.poll() is None:
                    if not keep_waiting():
                        return None
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(_POLL_SECONDS)
            finally:
                child.kill()
        if child.returncode:
            raise RuntimeError(f"HiGHS's process ended with status {child.returncode}")
        return pickle.loads(exchange.read_bytes())


def _answer(exchange: Path) -> None:
    arguments, end = pickle.loads(exchange.read_bytes())
    exchange.write_bytes(pickle.dumps(run_here(arguments, end - time.time())))


if __name__ == "__main__":
    _answer(Path(sys.argv[1]))
