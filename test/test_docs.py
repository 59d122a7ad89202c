"""The docs' examples run as written, and their links and names lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import fleet_design
from fleet_design.cli import main
from fleet_design.examples import PLANT_MISSION

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def test_the_python_examples_run():
    names = {}
    for block in blocks(DOCS / "python-api.md", "python"):
        exec(block, names)
    assert names["plan"].served == 2


def test_every_public_name_exists_and_is_documented():
    page = (DOCS / "python-api.md").read_text()
    for name in fleet_design.__all__:
        assert getattr(fleet_design, name).__name__ == name
        assert f"`{name}" in page


def test_the_tutorial_quotes_its_files():
    for language, name in (("yaml", "mission.yaml"), ("csv", "flows.csv")):
        quoted = blocks(DOCS / "tutorial.md", language)[0]
        assert quoted in PLANT_MISSION.with_name(name).read_text()


def test_the_tutorials_commands_run(tmp_path, monkeypatch):
    """On a quarter of the plant's shift, which is quicker to simulate."""
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(DOCS / "tutorial.md", "bash")).splitlines():
        assert main(shlex.split(line)[1:]) == 0, line
        mission = Path("mission.yaml")
        mission.write_text(mission.read_text().replace("shift: 1 h", "shift: 15 min"))
    assert fleet_design.load_plan("plan.json").unserved == ()


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
