"""What `fleet-design run` refuses. test/robots has it with vehicles."""

import socket

import pytest

from fleet_design import save_mission
from fleet_design.cli import main
from support import mission, robot_type

PAIR = [robot_type(battery=12)]  # each reaches one of the tasks


@pytest.fixture
def run(tmp_path, capsys):
    """Gives the errors of a run with a broker's port that is ours, and takes no connection."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"mqtt://127.0.0.1:{closed.getsockname()[1]}"

        def run(*more, types=PAIR):
            save_mission(mission([(5, 0), (-5, 0)], types, budget=20), tmp_path / "m.yaml")
            given = ["--broker", url, "--iterations", "20", "--ready-timeout", "0", *more]
            assert main(["run", str(tmp_path / "m.yaml"), *map(str, given)]) == 2
            return capsys.readouterr().err

        yield run


def test_without_a_broker_nothing_starts(run, tmp_path):
    assert "rover_2: not ready after 0 s: the broker at 127.0.0.1" in run()
    assert not (tmp_path / "m.yaml.journal").exists()


def test_each_robot_needs_a_ground_vehicle_of_its_own(run):
    assert "rover_1=, rover_2=" in run("--vehicle", "tug=7")
    assert "serial number of two robots" in run("--vehicle", "rover_1=ACME/rover_2")
    assert "serial number: '#'" in run("--vehicle", "rover_1=#")
    assert "flies" in run(types=[robot_type(kind="aerial")])


def test_no_output_replaces_an_input(run, tmp_path):
    assert "overwrite" in run("--journal", tmp_path / "m.yaml")
