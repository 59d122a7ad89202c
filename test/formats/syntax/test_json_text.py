import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet_design.formats import load_mission
from fleet_design.formats.syntax import parse_json

MISSION = """{
  "depot": [0, 0],
  "budget": 1e3,
  "robot_types": [{"name": "a ]}, \\"", "cost": 1, "speed": 1, "battery": 1}],
  "tasks": [
    {"id": 1.10, "position": [0, 0]},
    {"id": "b", "position": [0, 0],
     "deadline": %s}
  ]
}"""


def test_a_number_as_an_id_stays_as_typed_and_null_is_left_out(write):
    mission = load_mission(write("m.json", MISSION % "null"))
    assert [task.id for task in mission.tasks] == ["1.10", "b"]
    assert (mission.budget, mission.tasks[1].deadline) == (1000, float("inf"))


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("NaN", "8: task 'b', deadline: must be a number, not nan"),
        ("true", "8: task 'b', deadline: must be a time"),
        ('1, "deadline": 2', "8: task 'b', deadline: is a repeated key"),
        ("1,", "remove the comma before '}'"),
        ("1 // soon", "JSON has no comments"),
        (r'"C:\maps"', "write a backslash twice"),
    ],
)
def test_faults_have_their_line(write, refusal, value, message):
    found = refusal(load_mission, write("m.json", MISSION % value))
    assert found.startswith("m.json:8:")
    assert message in found


@given(st.lists(st.text('"\\[]{},: a\n'), min_size=1, max_size=60))
def test_punctuation_in_text_is_not_structure(texts):
    document = parse_json(Path("a.json"), json.dumps({"key": texts}, indent=1))
    assert document.data == {"key": texts}
    assert document.line_of(("key", len(texts) - 1)) == len(texts) + 2
