import subprocess

import pytest
from scipy.optimize import Bounds

from fleet_design.solvers.milp.highs import run_apart

LARGEST_WHOLE_NUMBER = {"c": [-1], "integrality": [1], "bounds": Bounds(0, 2.5), "options": {}}


def test_the_child_process_answers():
    assert run_apart(LARGEST_WHOLE_NUMBER, 120, lambda: True).x == pytest.approx([2])


def test_ctrl_c_leaves_no_child_behind(monkeypatch):
    children = []

    class Recorded(subprocess.Popen):
        def __enter__(self):
            children.append(self)
            return self

    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    with pytest.raises(KeyboardInterrupt):
        run_apart(LARGEST_WHOLE_NUMBER, 120, interrupt)
    assert children[0].wait(timeout=60) < 0
