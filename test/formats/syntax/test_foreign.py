import pytest

from fleet_design.formats import load_graph, load_map, load_mission


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a", b"999\r\nby CAD\r\n  0\r\nSECTION\r\n  2\r\n", "a DXF drawing"),
        ("a", b"AC1032\0\0", "(DWG)"),
        ("a", b'<?xml version="1.0"?>\n<!-- a -->\n<kml xmlns="k">', "a KML"),
        ("a", b"\xef\xbb\xbf<osm version='0.6'>", "Lanelet2"),
        ("a", b"digraph site {a -> b}", "Graphviz"),
        ("a", b"\xd0\xcf\x11\xe0\xa1\xb1", "(.xls)"),
        (
            "a",
            b"PK\3\4" + bytes(26) + b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet",
            "Open",
        ),
        ("a.xlsb", b"PK\3\4\0", "a binary Excel workbook"),
        ("a", b"version https://git-lfs.github.com/spec/v1", "git lfs pull"),
    ],
)
def test_each_reader_names_a_format_that_it_does_not_read(
    write, table, refusal, name, content, words
):
    path = write(name, content)
    for load in (load_mission, load_graph, load_map):
        assert words in refusal(load, path)
    if name == "a":
        assert words in refusal(table, content)


def test_text_is_read_whatever_its_name(write, mission_with):
    assert len(mission_with(f"tasks: {write('tasks.xlsb', 'x,y' + chr(10) + '1,2')}").tasks) == 1
