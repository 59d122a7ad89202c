from dataclasses import replace

import pytest

from fleet_design import InputError, load_map, save_mission, save_plan
from fleet_design.cli import main
from fleet_design.formats import save_map
from fleet_design.gazebo import write_world
from fleet_design.gazebo.export import with_room_for_bodies


@pytest.fixture
def files(yard, tmp_path):
    save_mission(yard[0], tmp_path / "mission.yaml")
    save_plan(yard[1], tmp_path / "plan.json")
    return [str(tmp_path / "mission.yaml"), str(tmp_path / "plan.json")]


@pytest.mark.parametrize(
    ("flags", "library"), [([], "gz-sim-physics"), (["--fortress"], "ignition-gazebo-physics")]
)
def test_the_command_writes_a_world_and_says_where_robots_park(
    files, tmp_path, capsys, flags, library
):
    folder = tmp_path / "new" / "folder"
    assert main(["world", *files, "--output", str(folder), *flags]) == 0
    assert sorted(path.name for path in folder.iterdir()) == ["bridge.yaml", "world.sdf"]
    assert library in (folder / "world.sdf").read_text()
    assert "drone_1 parks at" in capsys.readouterr().out


def test_a_file_is_no_folder(files, capsys):
    assert main(["world", *files, "--output", files[1]]) == 2
    assert "plan.json: cannot be made a folder" in capsys.readouterr().err


def test_a_mission_or_a_map_that_is_called_bridge_is_not_overwritten(yard, files, tmp_path):
    bridge = tmp_path / "bridge.yaml"
    save_mission(yard[0], bridge)
    assert main(["world", str(bridge), files[1], "--output", str(tmp_path)]) == 2
    save_map(yard[0].map, bridge)
    with pytest.raises(InputError, match="would overwrite a map"):
        write_world(replace(yard[0], map=load_map(bridge)), yard[1], tmp_path)
    assert load_map(bridge) == yard[0].map


def test_the_plan_of_another_mission_is_refused(yard, tmp_path):
    other = replace(yard[0], robot_types=yard[0].robot_types[:3])
    with pytest.raises(InputError, match="mini"):
        write_world(other, yard[1], tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_point_robot_among_obstacles_is_warned_of_unless_it_is_given_room(yard, tmp_path, caplog):
    points = replace(yard[0], robot_types=[replace(t, radius=0) for t in yard[0].robot_types])
    write_world(with_room_for_bodies(points), yard[1], tmp_path)
    assert not caplog.messages
    write_world(points, yard[1], tmp_path)
    assert "'tug' may hit obstacles" in caplog.text
    assert "drone" not in caplog.text
