"""The expected cells are those that the conversion in Nav2 1.3.13's map server gives."""

import io
import os

import numpy as np
import pytest
from PIL import Image

from fleet_design.formats import load_map, save_map
from fleet_design.model import Grid

GREYS = np.array([[0, 89, 90, 128], [205, 206, 100, 255]], np.uint8)
CELLS = {  # the bottom row first; 89 is the last grey with an occupancy of 0.65 or more
    "trinary": [[-1, 0, -1, 0], [100, 100, -1, -1]],
    "scale": [[0, 0, 91, 0], [100, 100, 99, 67]],
    "raw": [[-1, -1, 100, -1], [0, 89, 90, -1]],
}


def encoded(image, form="PNG", **options):
    image.save(file := io.BytesIO(), form, **options)
    return file.getvalue()


def paletted():
    image = Image.frombytes("P", (4, 2), bytes(range(8)))
    image.putpalette(GREYS.repeat(3).tobytes())
    return image


GREY = Image.fromarray(GREYS)
DEEP = GREYS.astype(np.uint16) * 257
IMAGES = {
    "binary PGM": b"P5\n# CREATOR: map_saver.cpp\n4 2\n255\n" + GREYS.tobytes(),
    "ASCII PGM": b"P2\r\n# GIMP\r\n4 2\r\n255\r\n0 89 90 128\r\n205 206\r\n100 255",
    "16-bit PGM": b"P5 4 2 65535\n" + DEEP.astype(">u2").tobytes(),
    "grey PNG": encoded(GREY),
    "palette PNG": encoded(paletted()),
    "RGB PNG": encoded(GREY.convert("RGB")),
    "RGBA PNG": encoded(GREY.convert("RGBA")),
    "16-bit PNG": encoded(Image.fromarray(DEEP)),
    "BMP": encoded(GREY, "BMP"),
}


@pytest.fixture
def load(write):
    def load(content=IMAGES["binary PGM"], is_mask=False, **changes):
        settings = {
            "image": write("maps/site.img", content),
            "resolution": "5e-2",
            "origin": [-1, 2, 0],
            "negate": 0,
            "occupied_thresh": 0.65,
            "free_thresh": 0.196,
        }
        lines = [f"{key}: {value}" for key, value in (settings | changes).items()]
        return load_map(write("map.yaml", "\n".join(lines)), is_mask=is_mask)

    return load


@pytest.mark.parametrize("mode", CELLS)
@pytest.mark.parametrize("content", IMAGES.values(), ids=IMAGES)
def test_every_image_form_in_every_mode(load, content, mode):
    grid = load(content, mode=mode)
    assert grid.cells.tolist() == CELLS[mode]
    assert (grid.resolution, grid.origin) == (0.05, (-1, 2))


@pytest.mark.parametrize("negate", ["1", "true", "Yes"])
def test_negate_makes_white_occupied(load, negate):
    assert load(negate=negate).cells.tolist() == [[100, 100, -1, 100], [0, -1, -1, -1]]


def test_the_thresholds_themselves_count_as_free_and_occupied(load):
    content = b"P2 4 1 255 51 52 152 153"  # 51 is 0.2 and 153 is 0.6
    grid = load(content, negate=1, free_thresh=0.2, occupied_thresh=0.6)
    assert grid.cells.tolist() == [[0, -1, -1, 100]]


def test_colour_becomes_grey_rounded_down(load):
    colours = np.array([[(255, 0, 0), (0, 150, 0), (0, 0, 255), (0, 0, 50)]], np.uint8)
    assert load(encoded(Image.fromarray(colours)), mode="raw").cells.tolist() == [[76, 88, 29, 5]]


def test_a_pgm_is_scaled_by_its_own_white(load):
    assert load(b"P2 2 1 15 0 15").cells.tolist() == [[100, 0]]


@pytest.mark.parametrize(
    "content",
    [
        encoded(Image.fromarray(np.dstack([GREYS] * 3 + [255 - (GREYS == 0).astype(np.uint8)]))),
        encoded(GREY, transparency=0),
        encoded(paletted(), transparency=0),
    ],
    ids=["alpha", "grey key", "palette key"],
)
def test_a_pixel_that_is_not_opaque_is_unknown_except_in_raw_mode(load, content):
    corners = [load(content, mode=mode).cells[1, :2].tolist() for mode in CELLS]
    assert corners == [[-1, 100], [-1, 100], [0, 89]]


def test_unexplored_grey_that_becomes_free_is_warned_of_in_maps_only(load, caplog):
    load(free_thresh=0.25, is_mask=True)
    load()
    assert not caplog.text
    assert load(free_thresh=0.25).cells[0, 0] == 0
    assert "map.yaml:6: free_thresh: 0.25 makes" in caplog.text


def test_yaw_is_ignored_with_a_warning(load, caplog):
    assert load(origin=[-1, 2, 0.5]) == load()
    assert caplog.messages == [
        "map.yaml:3: origin: the yaw of 0.5 is ignored, as Nav2's costmaps ignore it"
    ]


def test_other_keys_are_ignored_but_a_misspelt_mode_is_warned_of(load, caplog):
    assert load(floor=2, mdoe="raw") == load()
    assert "did you mean 'mode'?" in caplog.text


@pytest.mark.parametrize(
    "path",
    [r"maps\site.img", r".\maps\site.img", r"C:\Users\me\maps\site.img", "D:/maps/site.img"],
)
def test_a_windows_path_finds_the_image(load, path):
    assert load(image=path) == load()


def test_a_backslash_that_double_quotes_took_for_an_escape_is_restored(load, write):
    write("maps/tb3.pgm", IMAGES["binary PGM"])
    assert load(image=r'"maps\tb3.pgm"') == load()


def test_all_faults_come_at_once(load, refusal):
    changes = {"image": "maps/Site.img", "resolution": 0, "origin": [0, 0], "free_thresh": 25}
    assert refusal(lambda: load(**changes, negate="", mode="binary")).splitlines() == [
        "map.yaml:1: image: there is no file 'maps/Site.img'; did you mean 'site.img'?",
        "map.yaml:2: resolution: must be above 0, not 0",
        "map.yaml:3: origin: must be three numbers, [x, y, yaw], not a list of 2",
        "map.yaml:4: negate: has no value",
        "map.yaml:6: free_thresh: must be at most 1, not 25",
        "map.yaml:7: mode: must be trinary, scale or raw, not 'binary'; did you mean 'trinary'?",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (IMAGES["binary PGM"][:-1], "is damaged"),
        (IMAGES["grey PNG"][:45], "is damaged"),
        (b"P2 2 1 255 0 x", "is damaged"),
        (b"version https://git-lfs", "is a Git LFS pointer"),
    ],
)
def test_a_broken_image_is_named(load, refusal, content, cause):
    assert refusal(load, content).startswith(f"maps/site.img: {cause}")


def test_an_image_in_place_of_its_yaml_file_gets_advice(write, refusal):
    assert "name the map's YAML file" in refusal(load_map, write("map.pgm", IMAGES["binary PGM"]))


def test_a_path_in_a_request_neither_blocks_nor_shows_another_files_text(write, refusal):
    os.mkfifo("pipe")
    assert refusal(load_map, "pipe") == "pipe: is not a regular file"
    assert "private" not in refusal(load_map, write("notes", "private words"))


@pytest.mark.parametrize("mode", CELLS)
def test_a_saved_map_reads_back_the_same(tmp_path, mode):
    grid = Grid(np.array(CELLS[mode], np.int8), 1e-3, (0.1, -1e-5))
    save_map(grid, tmp_path / "saved.yaml")
    assert load_map(tmp_path / "saved.yaml") == grid


def test_nav2s_own_depot_map_is_warned_of(shared, caplog):
    assert (load_map(shared / "maps/depot.yaml").cells >= 0).all()
    assert "free_thresh: 0.25 makes" in caplog.text


@pytest.mark.parametrize(("side", "factor"), [(9_000, 2), (20_000, "n")])
def test_a_map_that_is_too_large_is_told_how_to_shrink(load, refusal, side, factor):
    message = refusal(load, b"P5 %d %d 255\n" % (side, side))
    assert f"each {factor} x {factor} pixels, and multiply 'resolution' by {factor}" in message


@pytest.mark.parametrize("folder", ["/home/ada/maps", "~/no/such/maps", "C:/maps"])
def test_an_image_on_another_computer_is_found_beside_its_map(tmp_path, caplog, folder):
    save_map(grid := Grid(np.array([[0, 100]], np.int8), 0.05), path := tmp_path / "site.yaml")
    path.write_text(path.read_text().replace("site.pgm", f"{folder}/site.pgm"))
    assert load_map(path) == grid
    assert str(tmp_path / "site.pgm") in caplog.text
