import os
import pickle
import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def interpreted(tmp_path_factory):
    """What the seeded runs did in the interpreter. It takes a process with nothing compiled."""
    output = tmp_path_factory.mktemp("interpreted") / "record"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-m", "compiled_support", output], env=environment, check=True)
    return pickle.loads(output.read_bytes())
