import math
from dataclasses import replace
from pathlib import Path

import pytest

from execution_support import east_and_west, entry, outcomes, run_until
from fleet_design.execution.journal import Journal
from fleet_design.execution.records import Records
from fleet_design.model import InputError, Task
from fleet_design.simulation import Simulation


@pytest.fixture
def interrupted():
    """Just after e1 and w1 were served, with w2 withdrawn and a task added."""
    simulation = Simulation(*east_and_west(requirements=()))
    run_until(simulation, 9)
    simulation.manager.change_tasks([Task("new", (0, 4), deadline=90)], ["w2"])
    return simulation


def test_a_journal_survives_its_file(interrupted, tmp_path):
    journal = interrupted.manager.journal()
    journal.save(tmp_path / "journal.json")
    assert Journal.load(tmp_path / "journal.json") == journal
    assert Journal.load(tmp_path / "none.json") is None


def test_a_later_run_does_only_the_rest_on_the_same_clock_and_batteries(interrupted):
    journal, first = interrupted.manager.journal(), interrupted.manager.status()
    later = Simulation(*east_and_west())
    later.world.time = 30
    for name, robot in later.world.robots.items():
        robot.body.pose = interrupted.world.robots[name].body.pose
        robot.battery_left = interrupted.world.robots[name].battery_left
    later.manager.start(30, journal)
    report = later.run()
    assert report.success
    assert entry(report.tasks, "e1") == entry(first.tasks, "e1")
    assert outcomes(report)["w2"] == ("withdrawn", "")
    assert min(entry(report.tasks, id_).actual_start for id_ in ("e2", "new")) > 30
    for robot in report.robots:
        assert robot.battery_left == pytest.approx(200 - 9 - (robot.actual_end - 30), abs=0.3)


def test_a_journal_concerns_missions_with_its_tasks(interrupted):
    site, journal = interrupted.manager.mission, interrupted.manager.journal()
    edited = replace(site, tasks=site.tasks[:2])
    other = replace(site, tasks=[Task("e1", (9, 9))])
    assert [journal.concerns(each) for each in (site, edited, other)] == [True, True, False]
    finished = replace(journal, state="finished")
    assert [finished.concerns(each) for each in (site, edited, other)] == [True, False, False]


@pytest.mark.parametrize(
    "content", [b"", b"[]", b"\xff", b'{"format_version": 2}', b'{"format_version": 3}']
)
def test_a_damaged_journal_is_never_taken_for_an_empty_one(content, tmp_path):
    (tmp_path / "journal.json").write_bytes(content)
    with pytest.raises(InputError, match=r"journal\.json: is no readable journal"):
        Journal.load(tmp_path / "journal.json")


def test_a_journal_of_the_first_release_is_gone_on_from():
    journal = Journal.load(Path(__file__).parent / "version_1" / "journal.json")
    site, plan = east_and_west()
    assert journal.concerns(site)
    simulation = Simulation(site, plan)
    simulation.restart(site, plan, journal)
    report = simulation.run()
    assert report.success
    assert entry(report.tasks, "e1").actual_start == pytest.approx(4.9)
    assert outcomes(report)["w2"] == ("withdrawn", "")
    assert entry(report.tasks, "new").state == "served"


@pytest.mark.parametrize(
    "damage", [{"started_at": math.nan}, {"aboard": {"e2": "nobody"}}, {"begun": {"e2": 5}}]
)
def test_a_journal_that_makes_no_sense_is_refused(interrupted, damage, tmp_path):
    replace(interrupted.manager.journal(), **damage).save(tmp_path / "journal.json")
    with pytest.raises(InputError, match="is no readable journal"):
        Journal.load(tmp_path / "journal.json")


def test_changes_are_appended_and_a_torn_last_line_is_ignored(tmp_path):
    path, simulation = tmp_path / "journal.json", Simulation(*east_and_west())
    records = Records(path, None)
    records.keep(simulation.manager)
    first = path.read_text()
    simulation.run(lambda _: records.keep(simulation.manager), until=9)
    text, journal = path.read_text(), Journal.load(path)
    assert text.startswith(first) and text != first
    assert journal.records == simulation.manager.journal().records
    path.write_text(text + text.splitlines()[-1][:40])
    assert Journal.load(path) == journal
