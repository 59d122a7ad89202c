import pytest

from compiled_support import SOURCES
from compiled_support.runs import RUNS

pytestmark = pytest.mark.timeout(900)  # the first test waits for all the interpreted runs


@pytest.mark.parametrize("name", RUNS)
def test_a_seeded_run_is_the_same_compiled_and_interpreted(name, interpreted):
    assert RUNS[name]() == interpreted.results[name]


@pytest.mark.parametrize("module", SOURCES)
def test_some_run_uses_the_module(module, interpreted):
    prefix = module.removeprefix("fleet_design.") + "."
    is_used = any(name.startswith(prefix) for name, _ in interpreted.seen)
    assert is_used, "add a run to compiled_support/runs.py"
