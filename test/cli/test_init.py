import re
from pathlib import Path

import pytest

from fleet_design.cli import main
from fleet_design.formats import load_mission, load_plan, mission_schema


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_starter_plans_as_written(caplog):
    assert main(["init"]) == 0
    assert main(["plan", "mission.yaml", "--iterations", "500", "--output", "plan.json"]) == 0
    assert load_plan("plan.json").served == 6
    assert not caplog.text


def test_the_starter_shows_every_key_in_a_form_that_loads():
    main(["init"])
    text = re.sub(r"^( *)# (\w+: )", r"\1\2", Path("mission.yaml").read_text(), flags=re.MULTILINE)
    for schema in (mission_schema.MISSION, mission_schema.ROBOT_TYPE, mission_schema.TASK):
        assert [key for key in schema.keys if f"{key}:" not in text] == []
    without_files = re.sub(r"^ *\w+: \w+\.(yaml|graphml).*", "", text, flags=re.MULTILINE)
    Path("all.yaml").write_text(without_files)
    assert load_mission("all.yaml").robot_types[0].owned == 1


def test_it_may_be_given_a_name_or_a_folder():
    Path("site").mkdir()
    assert main(["init", "site"]) == main(["init", "site/round.yml"]) == 0
    assert load_mission("site/mission.yaml") == load_mission("site/round.yml")
    assert main(["init", "mission.json"]) == 2


def test_nothing_is_overwritten(capsys):
    Path("mission.yaml").write_text("mine")
    assert main(["init"]) == 2
    assert "mission.yaml: cannot be written: it exists already" in capsys.readouterr().err
    assert Path("mission.yaml").read_text() == "mine"
