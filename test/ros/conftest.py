from importlib.util import find_spec

import pytest

if find_spec("rclpy") is None or find_spec("fleet_design.msg") is None:
    collect_ignore_glob = ["*"]

    def pytest_report_collectionfinish():
        return "test/ros is left out: it needs ROS and the built messages, as in `make test`"


@pytest.fixture
def ros(tmp_path):
    """A DDS domain of this test's own, with a spinning node in it."""
    from ros_support import Domain

    with Domain(tmp_path) as domain:
        yield domain
    for process in domain.processes:
        print(process.output)  # pytest shows it if the test failed
