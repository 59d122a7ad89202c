import subprocess
import sys

import pytest
from nav_msgs.msg import OccupancyGrid, Path
from std_msgs.msg import Header

import support
from fleet_design.examples import PLANT_MISSION
from fleet_design.formats import load_mission, save_plan
from fleet_design.msg import PlannedMission
from fleet_design.ros.conversions import (
    grid_from_msg,
    grid_to_msg,
    plan_from_msg,
    planned_mission_from_msg,
)
from planner_support import VOLATILE, Planner, publish_mission, request, row
from ros_support import PATIENCE, result_of, wait_for


def corridor(drawing):
    return grid_to_msg(support.grid(drawing, origin=(-0.5, -0.5)), Header(frame_id="map"))


@pytest.mark.parametrize("way_in", ["service", "topics"])
def test_the_warehouse_mission_reaches_subscribers_that_join_late(ros, shared, tmp_path, way_in):
    file = shared / "maps" / "warehouse-mission.yaml"
    mission = load_mission(file)
    if way_in == "service":
        planner = Planner(ros, map=mission.map.source)
        answer = planner.design(mission)
        assert answer.success, answer.message
    else:
        publish_mission(ros, mission)
        ros.publish("/map", grid_to_msg(mission.map, Header(frame_id="map")))
        planner = Planner(ros, require_map=True)
    plan = plan_from_msg(wait_for(lambda: planner.plans, "a plan")[0])

    assert len(plan.robots) > 1
    for robot in plan.robots:
        paths = ros.listen(Path, f"/{robot.name}/waypoints")
        (path,) = wait_for(paths.copy, f"the path of {robot.name}")
        places = [pose.pose.position for pose in path.poses]
        assert path.header.frame_id == "map"
        assert [(at.x, at.y, at.z) for at in places] == [(w.x, w.y, w.z) for w in robot.waypoints]

    save_plan(plan, tmp_path / "plan.json")
    checker = [
        sys.executable,
        shared / "benchmarks" / "check_plan.py",
        file,
        tmp_path / "plan.json",
    ]
    subprocess.run(checker, check=True, timeout=PATIENCE)


def test_a_request_waits_for_an_expected_map_and_a_new_map_starts_a_design(ros):
    maps = ros.node.create_publisher(OccupancyGrid, "/map", VOLATILE)
    planner = Planner(ros)
    planner.status_with(site="a map to come on /map")
    wait_for(maps.get_subscription_count, "the planner to subscribe")
    call = planner.service.call_async(request(row(4)))
    planner.status_with(running=1)
    maps.publish(corridor("...#."))
    assert result_of(call).plan.served == 2

    publish_mission(ros, row(3))
    maps.publish(corridor("..#.."))
    planner.plan_that_serves(1)
    maps.publish(corridor("....."))
    planner.plan_that_serves(3)
    shown = ros.listen(OccupancyGrid, "/fleet_design/map")
    assert grid_from_msg(wait_for(shown.copy, "the map")[0]) == grid_from_msg(corridor("....."))


def test_a_bad_map_is_never_planned_on_nor_taken_for_an_open_plane(ros):
    short, elsewhere = corridor("..#.."), corridor(".....")
    short.data.pop()
    elsewhere.header.frame_id = "odom"
    maps = ros.publish("/map", short)
    planner = Planner(ros)
    planner.status_with("does not fit 5 x 1")
    answer = planner.design(row(3))
    assert not answer.success
    assert answer.message == "map, data: has 4 cells, which does not fit 5 x 1"

    maps.publish(corridor("..#.."))
    planner.status_with(site="a map of 5 x 1 cells from /map")
    maps.publish(elsewhere)
    planner.status_with("'odom' is not the map's frame")
    assert planner.design(row(3)).plan.served == 1  # on the last good map


def test_a_lif_file_s_lanes_are_closed_to_the_types_that_it_does_not_list(ros):
    """Also as the dispatcher reads the file again."""
    layout = PLANT_MISSION.with_name("layout.json")
    plant = load_mission(PLANT_MISSION)
    types = [
        support.robot_type(name, cost=cost, battery=1e4)
        for name, cost in (("agv", 9), ("other", 1))
    ]
    site = support.mission([tuple(plant.flows[0].origin)], types, depot=tuple(plant.depot))
    planned = ros.listen(PlannedMission, "/fleet_design/planned_mission")
    answer = Planner(ros, graph=layout).design(site)
    assert [robot.type for robot in answer.plan.robots] == ["agv"]
    mission, _ = planned_mission_from_msg(wait_for(lambda: planned)[0])
    assert {lane.closed_to for lane in mission.graph.lanes} == {frozenset({"other"})}
