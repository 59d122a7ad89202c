import re
from pathlib import Path

import pytest

from fleet_design.cli import main
from fleet_design.formats import load_mission, load_plan


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_starter_plans_as_written(caplog):
    assert main(["init"]) == 0
    assert main(["plan", "mission.yaml", "--iterations", "500", "--output", "plan.json"]) == 0
    assert load_plan("plan.json").served == 6
    assert not caplog.text


def test_the_starters_optional_keys_load():
    main(["init"])
    text = re.sub(r"^( *)# (\w+: )", r"\1\2", Path("mission.yaml").read_text(), flags=re.MULTILINE)
    without_files = re.sub(r"^ *\w+: \w+\.(yaml|graphml).*", "", text, flags=re.MULTILINE)
    Path("all.yaml").write_text(without_files)
    assert load_mission("all.yaml").robot_types[0].owned == 1


def test_the_plant_is_served_in_full_and_charges(caplog):
    assert main(["init", "--example", "plant"]) == 0
    assert main(["plan", "mission.yaml", "--iterations", "2000", "--output", "plan.json"]) == 0
    plan = load_plan("plan.json")
    assert (plan.unserved, list(plan.chargers)) == ((), ["north"])
    assert not caplog.text


def test_an_example_is_written_whole_or_not_at_all():
    Path("flows.csv").write_text("mine")
    assert main(["init", "--example", "plant"]) == 2
    assert [path.name for path in Path().iterdir()] == ["flows.csv"]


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
