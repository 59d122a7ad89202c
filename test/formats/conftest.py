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


PLANT = """\
depot: dock
budget: 100
shift: 8 h
robot_types:
  - {name: tug, cost: 10, speed: 1, battery: 1 h, charge_time: 1 h, capabilities: [cold]}
"""
PLACES = "places: {dock: [0, 0], inbound: [3, 4], press: [20, 8], Paint Shop: [9, 9]}\n"


@pytest.fixture
def plant_with(write):
    """Loads a shift with four places, unless the text has its own. That starts on line 6."""

    def load(text):
        rest = "" if "places:" in text else PLACES
        rest += "" if "flows:" in text or "tasks:" in text else "tasks: []"
        return load_mission(write("mission.yaml", f"{PLANT}{text}\n{rest}"))

    return load
