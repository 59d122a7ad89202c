"""What gazebo.launch.py has the package prepare."""

from pathlib import Path

import pytest
import yaml

from fleet_design import InputError, check, load_mission, load_plan, save_mission, save_plan
from fleet_design.gazebo.launching import prepare_launch
from fleet_design.gazebo.nav2 import NAV2_MARGIN
from fleet_design.gazebo.nav2_stack import prepare_nav2
from fleet_design.gazebo.programs import Gazebo
from support import mission

HARMONIC = Gazebo(("gz", "sim"))
NUMBERS = {"time_margin": "0.5", "real_time_factor": "2"}


def test_a_new_plan_leaves_room_for_the_models_and_the_nodes_are_told_its_files(tmp_path):
    save_mission(mission([(3, 4)]), tmp_path / "m.yaml")
    launch = prepare_launch(HARMONIC, tmp_path / "m.yaml", "", tmp_path / "a: b", **NUMBERS)
    assert launch.gazebo_command == ["gz", "sim", "-r", "-s", str(launch.folder.world)]
    nodes = yaml.safe_load(launch.parameters_file.read_text())
    assert list(nodes) == ["/**/dispatcher", "/**/gazebo_equipment"]
    for values in (each["ros__parameters"] for each in nodes.values()):
        given, plan = load_mission(values["mission"]), load_plan(values["plan"])
        assert not check(given, plan)
        assert (given.robot_types[0].radius, plan.time_margin, plan.served) == (0.15, 0.5, 1)


def test_a_number_that_is_none_is_named(tmp_path):
    with pytest.raises(InputError, match="real_time_factor: 'fast' is not a number"):
        prepare_launch(HARMONIC, "m.yaml", "", tmp_path, time_margin=0, real_time_factor="fast")


@pytest.mark.parametrize(("nav2", "margin"), [(False, 0.25), (True, NAV2_MARGIN)])
def test_the_default_margin_suits_the_navigation(tmp_path, nav2, margin):
    save_mission(mission([(3, 4)]), path := tmp_path / "m.yaml")
    numbers = {"time_margin": "", "real_time_factor": "1"}
    assert (
        prepare_launch(HARMONIC, path, "", tmp_path, nav2=nav2, **numbers).plan.time_margin
        == margin
    )


def stacks(tmp_path, yard, **keys):
    files = tmp_path / "m.yaml", tmp_path / "p.json"
    save_mission(yard[0], files[0])
    save_plan(yard[1], files[1])
    launch = prepare_launch(HARMONIC, *files, tmp_path / "world", nav2=True, **NUMBERS, **keys)
    assert "--headless-rendering" in launch.gazebo_command
    (tmp_path / "params").mkdir()
    defaults = {"amcl": {"ros__parameters": {"alpha1": 0.2}}}
    (tmp_path / "params" / "nav2_params.yaml").write_text(yaml.safe_dump(defaults))
    return [prepare_nav2(launch.folder, robot, tmp_path) for robot in launch.nav2_robots]


def test_by_default_nav2_is_told_the_truth_and_gets_the_map_without_amcl(tmp_path, yard):
    cart, _ = stacks(tmp_path, yard)
    site, manager, origin = cart.servers
    assert cart.arguments["use_localization"] == "False"
    assert site.parameters["yaml_filename"] == cart.arguments["map"]
    assert manager.parameters["node_names"] == [site.name]
    assert cart.managers == (f"/cart_1/{manager.name}", "/cart_1/lifecycle_manager_navigation")
    assert (cart.arguments["autostart"], manager.parameters["autostart"]) == ("false", False)
    assert " ".join(origin.arguments).startswith("--frame-id map --child-frame-id odom")


def test_each_agv_gets_a_stack_and_servers_for_its_masks(tmp_path, yard):
    cart, tug = stacks(tmp_path, yard, localization="amcl")
    assert cart.arguments["use_localization"] == "True"
    assert (cart.arguments["namespace"], cart.servers) == ("cart_1", [])
    *servers, manager = tug.servers
    assert manager.parameters["node_names"] == [server.name for server in servers]
    assert len(servers) == 4
    amcl = yaml.safe_load(Path(tug.arguments["params_file"]).read_text())["amcl"]["ros__parameters"]
    assert amcl["alpha1"] == 0.2 and amcl["set_initial_pose"]
