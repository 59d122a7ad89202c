import pytest

from fleet_design.formats import load_mission
from fleet_design.model import InputError

CATALOGUE = """\
depot: [0, 0]
budget: 10
robot_types:
  - {name: rover, cost: 10, speed: 1, battery: 100, capabilities: [thermal, heavy lift, gas]}
"""


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file in the working folder, so that messages name it without a long path."""
    monkeypatch.chdir(tmp_path)

    def write(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return name

    return write


@pytest.fixture
def mission_with(write):
    """Loads a mission whose own text starts on line 5, after a catalogue of one rover."""
    return lambda text: load_mission(write("mission.yaml", CATALOGUE + text))


@pytest.fixture
def table(write, mission_with):
    """Loads the tasks of a CSV file."""

    def load(content, encoding="utf-8"):
        return mission_with(f"tasks: {write('tasks.csv', content, encoding)}").tasks

    return load


@pytest.fixture
def refusal():
    """The message with which a call is refused."""

    def refusal(function, *args):
        with pytest.raises(InputError) as caught:
            function(*args)
        return str(caught.value)

    return refusal
