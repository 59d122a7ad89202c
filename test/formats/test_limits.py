"""Each limit refuses. How quickly, and in how much memory, is for benchmarks/refusals.py."""

import json
from pathlib import Path

import pytest

from fleet_design.formats import load_graph, load_mission, load_plan
from fleet_design.formats.map_image import read_pixels
from fleet_design.model import limits


def test_the_most_tasks_are_read_and_one_more_is_refused(table, refusal):
    rows = ["id,x,y", *(f"t{number},0,0" for number in range(limits.MAX_TASKS))]
    assert len(table("\n".join(rows))) == limits.MAX_TASKS
    assert refusal(table, "\n".join([*rows, "last,0,0"])) == (
        "tasks.csv:1: tasks: has 10,001 tasks; the limit is 10,000"
    )


@pytest.mark.parametrize("name", ["m.yaml", "m.json"])
@pytest.mark.parametrize(("key", "limit"), [("tasks", 40_000), ("robot_types", 1_000)])
def test_too_many_entries(write, refusal, name, key, limit):
    text = "# YAML\n" * (name == "m.yaml") + json.dumps({key: [{}] * (limit + 1)})
    message = refusal(load_mission, write(name, text))
    assert "limit" in message
    assert f"{limit:,}" in message


@pytest.mark.parametrize(
    ("load", "megabytes"), [(load_mission, 16), (load_plan, 200), (load_graph, 64)]
)
def test_a_large_file_is_not_read(tmp_path, refusal, load, megabytes):
    with (path := tmp_path / "large").open("wb") as file:
        file.truncate(megabytes * 10**6 + 1)
    assert refusal(load, path).endswith(f"is larger than the limit of {megabytes} MB")


@pytest.mark.parametrize(
    ("load", "name", "text"),
    [
        (load_mission, "m.yaml", "[" * 100_000),
        (
            load_mission,
            "m.yaml",
            "- &a0 []\n" + "".join(f"- &a{n + 1} [*a{n}]\n" for n in range(40)),
        ),
        (load_mission, "m.json", '{"a":' * 10_000),
        (load_plan, "p.json", "[" * 33 + "]" * 33),
        (load_graph, "g.graphml", "<a>" * 5_000 + "</a>" * 5_000),
    ],
    ids=["YAML", "aliases", "JSON", "plan", "GraphML"],
)
def test_deep_nesting(write, refusal, load, name, text):
    assert refusal(load, write(name, text)).endswith("nested deeper than the limit of 32 levels")


def test_aliases_count_as_all_that_they_stand_for(write, refusal):
    levels = (f"- &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]\n" for n in range(9))
    assert refusal(load_mission, write("m.yaml", "- &a0 x\n" + "".join(levels))).startswith(
        "m.yaml:7: has more than the limit of 600,000 values, aliases included"
    )


def test_too_many_lists(write, refusal):
    text = "".join(f"k{number}: []\n" for number in range(100_001))
    assert refusal(load_mission, write("m.yaml", text)) == (
        "m.yaml:100001: has more than the limit of 100,000 lists and mappings"
    )


@pytest.mark.parametrize("side", [8193, 100_000])
def test_a_large_image_is_refused_by_its_header(write, refusal, side):
    path = Path(write("map.pgm", f"P5 {side} {side} 255\n"))
    assert "67,108,864" in refusal(read_pixels, path)


def test_too_many_nodes(write, refusal):
    text = "<graphml><graph>" + '<node id=""/>' * 100_001
    assert refusal(load_graph, write("g", text)) == "g: has 100,001 nodes; the limit is 100,000"


def test_too_many_robots(write, refusal):
    text = json.dumps({"reward": 0, "cost": 0, "unserved": [], "robots": [{}] * 10_001})
    assert refusal(load_plan, write("p", text)).endswith("has 10,001 robots; the limit is 10,000")
