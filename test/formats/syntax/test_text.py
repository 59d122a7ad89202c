import pytest

from fleet_design.formats import load_mission

YAML = """\
depot: [0, 0]
budget: 10
robot_types: [{name: Prüfer, cost: 1, speed: 1, battery: 1}]
tasks: []
"""
JSON = """{"depot": [0, 0], "budget": 10, "tasks": [],
"robot_types": [{"name": "Prüfer", "cost": 1, "speed": 1, "battery": 1}]}
"""
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    ("name", "text"), [("m.yaml", YAML), ("m.json", JSON)], ids=["yaml", "json"]
)
def test_every_encoding_and_line_end_gives_the_same_name(write, name, text, encoding, caplog):
    for line_end in ("\n", "\r\n", "\r"):
        mission = load_mission(write(name, text.replace("\n", line_end), encoding))
        assert mission.robot_types[0].name == "Prüfer"
    assert ("Windows-1252" in caplog.text) == (encoding == "cp1252")


@pytest.mark.parametrize(("name", "page"), [("Погрузчик", "cp1251"), ("搬运机器人", "gbk")])
def test_a_name_in_an_unknown_code_page_is_refused_not_garbled(write, refusal, name, page):
    message = refusal(load_mission, write("m.yaml", YAML.replace("Prüfer", name), page))
    assert message.startswith("m.yaml:3:")
    assert message.endswith("has letters in an unknown encoding; save the file as UTF-8")


def test_a_run_of_umlauts_is_still_western(write):
    mission = load_mission(write("m.yaml", YAML.replace("Prüfer", "äöüß 5€"), "cp1252"))
    assert mission.robot_types[0].name == "äöüß 5€"


def test_a_comment_may_be_in_any_code_page(write):
    mission = load_mission(write("m.yaml", "# Погрузчик\n".encode("cp1251") + YAML.encode()))
    assert mission.robot_types[0].name == "Prüfer"


def test_the_catalogue_tells_a_tables_code_page(write):
    write("tasks.csv", "id;x;y;requirements\n" + ";".join(["Склад", "1", "2", "камера"]), "cp1251")
    text = YAML.replace("[]", "tasks.csv").replace("cost:", "capabilities: камера, cost:")
    (task,) = load_mission(write("m.yaml", text)).tasks
    assert (task.id, task.requirements) == ("Склад", {"камера"})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"# nothing yet\n", "is empty"),
        (b"PK\x03\x04rest", "is a workbook or an archive, where a text file is needed"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "is not a text file"),
        (b"\xff\xfea\0b", "is not a text file, or is cut short"),
    ],
)
def test_what_is_no_mission_at_all_is_named(write, refusal, content, cause):
    assert refusal(load_mission, write("m.yaml", content)).startswith(f"m.yaml: {cause}")


def test_a_missing_file_or_a_folder_is_named(tmp_path, refusal):
    assert refusal(load_mission, tmp_path / "m").endswith("no such file or directory")
    assert refusal(load_mission, tmp_path).endswith("cannot be read: is a directory")
