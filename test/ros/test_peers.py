"""Peers that run on the messages of release 0.1, which test/interfaces builds."""

import os
import sys

import pytest
from ament_index_python import PackageNotFoundError, get_package_share_path

from planner_support import Planner, row
from ros_support import wait_for

OLD_NODE = """
import rclpy
from fleet_design.msg import TaskArray
from fleet_design.srv import ChangeTasks

assert not hasattr(TaskArray(), "flows")
rclpy.init()
node = rclpy.create_node("old_client", namespace="wms")
node.create_publisher(TaskArray, "/fleet_design/tasks", 1)
node.create_client(ChangeTasks, "/dispatcher/change_tasks")
rclpy.spin(node)
"""


@pytest.fixture
def old_node(ros, tmp_path):
    try:
        prefix = get_package_share_path("released_fleet_design") / "prefix"
    except PackageNotFoundError:
        pytest.skip("needs the packages in test/interfaces")
    (packages,) = prefix.glob("**/*-packages")
    paths = {"PYTHONPATH": packages, "LD_LIBRARY_PATH": prefix / "lib"}
    first = (f"{name}={path}:{os.environ.get(name, '')}" for name, path in paths.items())
    (tmp_path / "old.py").write_text(OLD_NODE)
    return ros.run("env", *first, sys.executable, tmp_path / "old.py")


def test_an_old_publisher_and_an_old_client_are_named_once_and_no_other_node_is(ros, old_node):
    planner = Planner(ros)
    dispatcher = ros.start("fleet_design.ros.dispatcher", journal="", report="")
    assert planner.design(row(1)).success
    words = "/wms/old_client was built from another version of"
    assert planner.status_with(f"{words} msg/TaskArray,").level == b"\x02"
    wait_for(lambda: f"{words} srv/ChangeTasks," in dispatcher.output, "the dispatcher's error")
    for process in (planner.process, dispatcher):
        assert process.output.count("[ERROR]") == 1
    old_node.stop()
    planner.status_with("1 of 1")
