import platform
import subprocess
import sys

import pytest

SCRIPT = """
import ctypes
from fleet_design.solvers.quiet import c_stdout_discarded

libc = ctypes.CDLL(None)
first, second = c_stdout_discarded(), c_stdout_discarded()
first.__enter__(), second.__enter__(), first.__exit__(None, None, None)  # as two threads may
libc.printf(b"stray\\n")
print("Python's", flush=True)
second.__exit__(None, None, None)
libc.printf(b"later\\n")
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs glibc")
def test_only_what_c_prints_meanwhile_is_lost():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, check=True)
    assert done.stdout == b"Python's\nlater\n"
