from nav_msgs.msg import Path
from visualization_msgs.msg import Marker, MarkerArray

import support
from fleet_design.msg import PlannedMission
from fleet_design.ros.conversions import plan_from_msg, planned_mission_from_msg
from planner_support import Planner
from ros_support import wait_for


def test_every_output_follows_the_newest_plan(ros):
    # The battery lasts for only one of the tasks, so each needs a robot.
    cart = support.robot_type("2nd cart/<b>", battery=25)
    tasks = [(10, 0), (-10, 0)]
    planner = Planner(ros, frame_id="site")
    both = planner.design(support.mission(tasks, [cart], budget=20)).plan
    first, second = (robot.name for robot in both.robots)
    smaller = support.mission(tasks, [cart], budget=10)
    plan = planner.design(smaller).plan

    def latched(message_type, topic):
        return wait_for(ros.listen(message_type, topic).copy, topic)[0]

    path = latched(Path, f"/{first}/waypoints")
    assert [abs(pose.pose.position.x) for pose in path.poses] == [0, 10, 0]
    assert path.header == plan.header
    assert path.header.frame_id == "site"
    assert latched(Path, f"/{second}/waypoints").poses == []

    planned = latched(PlannedMission, "/fleet_design/planned_mission")
    assert planned_mission_from_msg(planned) == (smaller, plan_from_msg(plan))

    clear, *markers = latched(MarkerArray, "/fleet_design/markers").markers
    assert clear.action == Marker.DELETEALL
    assert [(marker.ns, len(marker.points), marker.text) for marker in markers] == [
        ("tours", 3, ""),
        ("stops", 1, ""),
        ("names", 0, first),
        ("depots", 1, ""),
        ("unserved", 1, ""),
    ]
