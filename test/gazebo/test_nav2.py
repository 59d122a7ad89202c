"""Nav2's parameters against the robot's type, and key by key against Nav2's own bringup."""

import os
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from fleet_design import design, load_map
from fleet_design.gazebo.nav2 import nav2_changes, overlaid, whole_parameters
from fleet_design.gazebo.nav2_stack import prepare_nav2
from layout_support import FORK
from support import grid, mission, robot_type

# Keys that Nav2's sources declare but its bringup leaves out: those of AMCL's first pose
# (amcl_node.cpp), of the controller's odometry (odom_subscriber.hpp), of costmaps and their
# filters (costmap_2d_ros.cpp, costmap_filters/) and of the filters' servers.
BEYOND_THE_BRINGUP = (
    "amcl.set_initial_pose",
    "amcl.initial_pose.",
    "controller_server.odom_topic",
    *(
        f"{scope}_costmap.{scope}_costmap.{key}"
        for scope in ("global", "local")
        for key in ("lethal_cost_threshold", "unknown_cost_value")
    ),
    *(f"{scope}_costmap.{scope}_costmap.filters" for scope in ("global", "local")),
    *(f"{scope}_costmap.{scope}_costmap.keepout_filter." for scope in ("global", "local")),
    "global_costmap.global_costmap.speed_filter.",
    *(f"{mask}_{kind}_server." for mask in ("keepout", "speed") for kind in ("mask", "info")),
)


def flat(tree, prefix=""):
    keys = {}
    for key, value in tree.items():
        if isinstance(value, dict):
            keys |= flat(value, prefix if key == "ros__parameters" else f"{prefix}{key}.")
        else:
            keys[prefix + key] = value
    return keys


@pytest.fixture
def tug(write, yard):
    """The folder, the robot that has both masks, and its parameters."""
    folder, _ = write(*yard, nav2=True)
    (robot,) = [each for each in folder.robots if each.name == "tug_1"]
    return folder, robot, yaml.safe_load(folder.nav2_changes(robot).read_text())


@pytest.fixture
def bringup():
    for prefix in filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)):
        if (file := Path(prefix, "share/nav2_bringup/params/nav2_params.yaml")).exists():
            return yaml.safe_load(file.read_text())
    pytest.skip("needs nav2_bringup")


def test_parameters_come_from_the_type_and_the_parking_place(tug):
    _, robot, changes = tug
    keys = flat(changes)
    for scope in ("global", "local"):
        assert keys[f"{scope}_costmap.{scope}_costmap.robot_radius"] == 0.6
        assert keys[f"{scope}_costmap.{scope}_costmap.inflation_layer.inflation_radius"] > 0.6
    speeds = keys["controller_server.FollowPath.vx_max"], keys["velocity_smoother.max_velocity"][0]
    assert [(speed, type(speed)) for speed in speeds] == [(1.0, float)] * 2
    start = [keys[f"amcl.initial_pose.{axis}"] for axis in ("x", "y", "yaw")]
    assert start == [*robot.spot.start, robot.spot.heading]


def test_a_forklift_has_its_outline_and_its_rates(tug):
    keys = flat(nav2_changes(replace(tug[1], type=replace(FORK, deceleration=1)), {}))
    for scope in ("global", "local"):
        corners = yaml.safe_load(keys[f"{scope}_costmap.{scope}_costmap.footprint"])
        assert corners == [[1, 0.5], [-1, 0.5], [-1, -0.5], [1, -0.5]]
    limits = [keys[f"velocity_smoother.max_{key}"] for key in ("velocity", "accel", "decel")]
    assert limits == [[1.6, 0, 0.8], [0.5, 0, 4], [-1, 0, -4]]
    assert {type(value) for limit in limits for value in limit} == {float}
    assert "PurePursuit" in keys["controller_server.FollowPath.plugin"]
    assert "obstacle_layer" not in keys["global_costmap.global_costmap.plugins"]


@pytest.mark.parametrize("speed", [0.2, 1, 1.6, 4])
def test_mppi_can_reach_the_catalogue_s_speed(tug, speed):
    """For the bringup's values, this rule gives the 0.67 m/s that the real one reaches."""

    def top_speed(vx_std, gamma, **_):
        return 5.0 * 0.05 * vx_std**2 / gamma

    _, robot, _ = tug
    changes = nav2_changes(replace(robot, type=robot_type(speed=speed)), {})
    controller = changes["controller_server"]["ros__parameters"]["FollowPath"]
    assert top_speed(vx_std=0.2, gamma=0.015) == pytest.approx(0.67, abs=0.01)
    assert top_speed(**controller) > 2 * speed
    assert controller["prune_distance"] > 56 * 0.05 * speed


def test_the_controller_reads_the_wheels_and_both_costmaps_know_the_kerbs(tug):
    folder, _, changes = tug
    keys, bridged = flat(changes), yaml.safe_load(folder.bridge.read_text())
    assert keys["controller_server.odom_topic"] == "/tug_1/wheel_odom"
    assert "/tug_1/wheel_odom" in [entry["ros_topic_name"] for entry in bridged]
    assert "static_layer" in keys["local_costmap.local_costmap.plugins"]
    for scope in ("global", "local"):  # Nav2 reads a cell of -1 as 255
        assert keys[f"{scope}_costmap.{scope}_costmap.unknown_cost_value"] != 255


@pytest.mark.parametrize(("mask", "reading"), [("keepout", [0, 0, 1]), ("speed", [2, 2, -0.01])])
def test_a_mask_reaches_its_filter(tug, mask, reading):
    _, robot, changes = tug
    keys, costmap = flat(changes), "global_costmap.global_costmap"
    info = f"{mask}_info_server"
    assert load_map(keys[f"{mask}_mask_server.yaml_filename"], is_mask=True) == robot.type.keepout
    assert keys[f"{mask}_mask_server.topic_name"] == keys[f"{info}.mask_topic"]
    assert keys[f"{info}.filter_info_topic"] == keys[f"{costmap}.{mask}_filter.filter_info_topic"]
    assert f"{mask}_filter" in keys[f"{costmap}.filters"]
    assert [keys[f"{info}.{key}"] for key in ("type", "base", "multiplier")] == reading


def test_only_agvs_get_parameters_and_they_get_the_map(tug, yard):
    folder, *_ = tug
    having = [robot.name for robot in folder.robots if folder.nav2_changes(robot).exists()]
    assert having == ["cart_1", "tug_1"]
    assert load_map(folder.nav2_map) == yard[0].map


def test_amcl_gets_thin_walls_with_unknown_behind_them(write):
    given = mission([(0.5, 4.5)], map=grid("...... ..###. ..###. ..###. ......"), depot=(0.5, 0.5))
    folder, _ = write(given, design(given, iterations=1), nav2=True, localization="amcl")
    assert load_map(folder.nav2_map) == grid("...... ..###. ..#?#. ..###. ......")


def test_amcl_on_an_open_plane_is_warned_of(write, yard, caplog):
    write(replace(yard[0], map=None), yard[1], nav2=True, localization="amcl")
    assert "AMCL has nothing to find its pose by" in caplog.text


def test_an_open_plane_becomes_a_blank_map(write, yard):
    site = load_map(write(replace(yard[0], map=None), yard[1], nav2=True)[0].nav2_map)
    left, right, bottom, top = site.extent
    assert not site.cells.any()
    assert all(
        left < x < right and bottom < y < top for x, y in (t.position for t in yard[0].tasks)
    )


def test_changes_leave_their_neighbours_alone():
    defaults = {"node": {"a": 1, "b": [1, 2]}, "other": 3}
    assert overlaid(defaults, {"node": {"b": [3], "c": {"d": 4}}}) == {
        "node": {"a": 1, "b": [3], "c": {"d": 4}},
        "other": 3,
    }


def test_later_releases_take_twist_start_no_masks_of_their_own_and_prune_as_far(tug, tmp_path):
    """The bringup is cut down to what Kilted and Lyrical have changed."""
    folder, robot, _ = tug
    controller = {"path_handler_plugins": ["PathHandler"], "PathHandler": {"prune_distance": 2.0}}
    costmap = {"keepout_filter": {"enabled": "KEEPOUT_ZONE_ENABLED"}}
    defaults = {
        "controller_server": {"ros__parameters": controller},
        "local_costmap": {"local_costmap": {"ros__parameters": costmap}},
    }
    (tmp_path / "params").mkdir()
    (tmp_path / "params" / "nav2_params.yaml").write_text(yaml.safe_dump(defaults))
    arguments = prepare_nav2(folder, robot, tmp_path).arguments
    keys = flat(yaml.safe_load(Path(arguments["params_file"]).read_text()))
    assert arguments["use_keepout_zones"] == arguments["use_speed_zones"] == "False"
    assert keys["local_costmap.local_costmap.keepout_filter.enabled"] is True
    assert keys["controller_server.PathHandler.prune_distance"] == 3.8
    assert "controller_server.FollowPath.prune_distance" not in keys
    for node in ("controller_server", "behavior_server", "velocity_smoother", "collision_monitor"):
        assert keys[f"{node}.enable_stamped_cmd_vel"] is False


def test_each_key_is_in_the_bringup_with_the_same_type(tug, bringup):
    defaults = flat(bringup)
    for key, value in flat(whole_parameters(bringup, tug[2])).items():
        if not key.startswith(BEYOND_THE_BRINGUP) and not key.endswith(
            ("stamped_cmd_vel", "_filter.enabled")
        ):
            assert type(value) is type(defaults[key]), key
            if isinstance(value, list) and not key.endswith("plugins"):
                assert list(map(type, value)) == list(map(type, defaults[key])), key


def test_no_topic_or_frame_of_the_bringup_is_left_pointing_elsewhere(tug, bringup):
    for key, value in flat(overlaid(bringup, tug[2])).items():
        if key.endswith("topic") and value.startswith("/"):
            assert value.startswith("/tug_1/"), key
        if "frame" in key and not key.startswith("loopback_simulator."):
            assert value in ("map", "odom", "base_link"), key
