from functools import partial

import pytest

pytest.importorskip("nav2_msgs")

from nav2_msgs.srv import ManageLifecycleNodes

from fleet_design.ros.nav2_starter import Starter
from ros_support import wait_for


@pytest.mark.parametrize(("failing", "asked", "status"), [("", "abc", 0), ("b", "ab", 1)])
def test_managers_are_started_in_order_once_all_are_there(stage, caplog, failing, asked, status):
    started = []

    def serve(name, node):
        def on_request(request, response):
            started.append((name, len(stage.nodes), request.command))
            response.success = name != failing
            return response

        node.create_service(ManageLifecycleNodes, "~/manage_nodes", on_request)

    starter = stage.add("nav2_starter", Starter, managers=["/a", "/b", "/c"])
    for name in "abc":
        stage.add(name, partial(serve, name))
    wait_for(lambda: starter.exit_status is not None)
    assert (started, starter.exit_status) == ([(name, 4, 0) for name in asked], status)
    assert ("/b could not start its nodes" in caplog.text) == bool(failing)
