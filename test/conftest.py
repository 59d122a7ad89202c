import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Property tests are seeded and never timed, so a busy machine cannot fail them.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_is_heard():
    """A shell starts a background job with SIGINT ignored, and children inherit that. With a
    handler here, this process hears Ctrl-C and each child starts with the default."""
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared():
    """Outside maps, benchmarks and an independent checker, in a folder beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "benchmarks").is_dir():
        pytest.skip("the outside data is not in ../shared")
    return folder
