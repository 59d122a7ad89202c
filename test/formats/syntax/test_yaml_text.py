import pytest
import yaml

from fleet_design.formats.syntax import yaml_text


@pytest.fixture(autouse=True, params=["compiled", "pure"])
def _either_parser(request, monkeypatch):
    """PyYAML may have been installed without libyaml."""
    if request.param == "pure":
        monkeypatch.setattr(yaml_text, "_LOADER", yaml.BaseLoader)


def test_ids_stay_as_typed(mission_with):
    ids = ["007", "no", "1:30", "1e3", "1.10", "null", "~", "0x1F", "2024-01-01", "on", "1_000"]
    text = "tasks:\n" + "".join(f"- id: {each}\n  position: [0, 0]\n" for each in ids)
    assert [task.id for task in mission_with(text).tasks] == ids


def test_numbers_are_decimal_however_they_are_written(mission_with):
    text = (
        'tasks: [{id: a, position: [010, "-.5"], deadline: 1e3, release: 0:05:00, reward: 1_000}]'
    )
    (task,) = mission_with(text).tasks
    assert (task.position, task.deadline, task.release, task.reward) == ((10, -0.5), 1e3, 300, 1e3)


def test_merged_keys_give_way_to_the_mappings_own(mission_with):
    first, second = mission_with(
        "tasks:\n- &a {id: a, position: [1, 2], reward: 3}\n- {id: b, <<: *a, reward: 4}"
    ).tasks
    assert (first.reward, second.id, second.position, second.reward) == (3, "b", (1, 2), 4)


def test_text_pasted_with_no_break_spaces_is_read(mission_with):
    (task,) = mission_with(
        "tasks:\n\xa0\xa0-\xa0id:\xa0a\n\xa0\xa0\xa0\xa0position: [1,\xa02]"
    ).tasks
    assert (task.id, task.position) == ("a", (1, 2))


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("tasks: []\nbudget: 20", "6: budget: is a repeated key"),
        ("tasks:\n- id: a\n  position: [0, 0]\n  id: b", "8: task 'b', id: is a repeated key"),
        ("tasks:\n\t- id: a", "6: is indented with a tab"),
        ("tasks: [a,\n  b\nmap: c: d", "7: is not valid YAML"),
        ("tasks: []\n---\ntasks: []", "7: a second document starts here"),
        ("tasks: *others", "5: the alias '*others' has no finished anchor"),
        ("tasks: &loop [*loop]", "5: the alias '*loop' has no finished anchor"),
        ("tasks: []\n[a]: b", "6: a key must be a plain word"),
        ("tasks: []\n<<: 3", "6: '<<' takes the alias of a mapping"),
        ("tasks: []\nmap: a\x07", "6: has a control character"),
    ],
)
def test_broken_yaml_is_refused_at_its_line(mission_with, refusal, text, start):
    assert refusal(mission_with, text).startswith(f"mission.yaml:{start}")


def test_a_windows_path_in_double_quotes_gets_advice(mission_with, refusal):
    assert "single quotes" in refusal(mission_with, r'map: "C:\maps\site.yaml"')


def test_python_tags_build_nothing(mission_with):
    (task,) = mission_with("tasks: [{id: !!python/name:print a, position: [0, 0]}]").tasks
    assert task.id == "a"
