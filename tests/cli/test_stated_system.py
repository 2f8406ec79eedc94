"""Our own workbooks and LandXML files are read back only in the ground system that they were written in.

The files in data/formats give their system only as a sentence. Each holds one point, at GRID on the grid.
"""

import io
import json
from pathlib import Path

import openpyxl
import pytest

from surveycalc.formats.reading import read_points
from surveycalc.formats.system_file import read_system
from surveycalc.formats.table.model import Hints
from surveycalc.formats.write.writers import WRITERS
from surveycalc.ground.frame import Frame
from surveycalc.tasks.convert.conversion import convert

FILES = Path(__file__).parent.parent / "data" / "formats"
GRID = 264113.168, 448635.633
COMMON = {"format": 1, "zone": "3200", "datum": "NAD 83(2011)", "grid_unit": "m", "ground_unit": "m"}
ORIGIN = {"northing": 263823.35, "easting": 453199.446}
OFFSET = {"northing": 100000, "easting": -2500.5, "unit": "usft"}
SHIFTED = COMMON | {"combined_factor": "0.99994468", "origin": ORIGIN, "offset": OFFSET}
ABOUT_ZERO = COMMON | {"grid_to_ground_factor": "1.00005532"}
SYSTEMS = {"ground-1": SHIFTED, "ground-1-about-zero": ABOUT_ZERO}


def written(system, format_name, kind="ground"):
    ground = read_system(json.dumps(system).encode())
    points = read_points(f"name,northing,easting\nA,{GRID[0]},{GRID[1]}\n".encode(), Hints())
    stream = io.BytesIO()
    WRITERS[format_name].write(convert(points, Frame.of(ground, "grid"), Frame.of(ground, kind)), stream)
    return stream.getvalue()


def sentence_only(name, format_name):
    return (FILES / f"{name}.{WRITERS[format_name].suffix}").read_bytes()


@pytest.fixture(params=["xlsx", "landxml", "xlsx with the sentence only", "landxml with the sentence only"])
def ground_file(request):
    format_name, _, is_sentence_only = request.param.partition(" ")
    if is_sentence_only:
        return lambda name: sentence_only(name, format_name)
    return lambda name: written(SYSTEMS[name], format_name)


@pytest.fixture
def to_grid(run, file):
    def to_grid(content, system):
        return run("convert", file(content), "--system", file(json.dumps(system), "s.json"), "--to", "grid")

    return to_grid


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("ground-1", {}),
        ("ground-1", {"combined_factor": "0.9999446800", "origin": ORIGIN | {"name": "Renamed"}}),
        ("ground-1-about-zero", {}),
        ("ground-1-about-zero", {"offset": {"northing": 0, "easting": 0, "unit": "ift"}}),
    ],
)
def test_a_file_reads_back_in_its_own_system(ground_file, to_grid, name, changes):
    (row,) = to_grid(ground_file(name), SYSTEMS[name] | changes).rows
    assert (float(row["northing"]), float(row["easting"])) == pytest.approx(GRID, abs=0.0001)


def test_an_origin_of_zero_is_the_same_in_any_unit(ground_file, to_grid):
    (row,) = to_grid(ground_file("ground-1-about-zero"), ABOUT_ZERO | {"grid_unit": "usft"}).rows
    assert float(row["northing"]) == pytest.approx(GRID[0] * 3937 / 1200, abs=0.0004)


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("ground-1", SHIFTED | {"combined_factor": "0.99994469"}),
        ("ground-1", SHIFTED | {"origin": ORIGIN | {"northing": 263823.351}}),
        ("ground-1", SHIFTED | {"origin": ORIGIN | {"easting": 453199.447}}),
        ("ground-1", SHIFTED | {"grid_unit": "usft"}),
        ("ground-1", SHIFTED | {"offset": OFFSET | {"northing": 100001}}),
        ("ground-1", SHIFTED | {"offset": OFFSET | {"easting": 2500.5}}),
        ("ground-1", SHIFTED | {"offset": OFFSET | {"unit": "ift"}}),
        ("ground-1-about-zero", COMMON | {"combined_factor": "1.00005532"}),
        ("ground-1-about-zero", ABOUT_ZERO | {"origin": ORIGIN}),
        ("ground-1-about-zero", ABOUT_ZERO | {"offset": OFFSET}),
    ],
)
def test_a_file_is_refused_in_another_system(ground_file, to_grid, name, other):
    refusal = to_grid(ground_file(name), other).refusal
    assert "another ground system. Ground coordinates: in" in refusal
    assert "origin_northing" not in refusal


def test_the_values_decide_whatever_the_sentence_says(to_grid):
    book = openpyxl.load_workbook(io.BytesIO(written(SHIFTED, "xlsx")))
    book["System"]["A1"] = "Reworded"
    workbook = io.BytesIO()
    book.save(workbook)
    landxml = written(SHIFTED, "landxml").replace(b"Ground coordinates:", b"").replace(b"Factor, ", b"")
    for content in (workbook.getvalue(), landxml):
        assert to_grid(content, SHIFTED).rows
        assert "another ground system" in to_grid(content, ABOUT_ZERO).refusal


def test_a_system_that_cannot_be_read_matches_none(to_grid):
    bad_value = written(SHIFTED, "landxml").replace(b'value="0.99994468"', b'value="O.99994468"')
    cut_sentence = sentence_only("ground-1", "landxml").replace(b"; offset N 100000", b"")
    for content in (bad_value, cut_sentence):
        assert "another ground system" in to_grid(content, SHIFTED).refusal


def test_grid_landxml_is_refused_as_ground(to_grid):
    reworded = written(SHIFTED, "landxml", "grid").replace(b"Grid coordinates:", b"")
    for content in (reworded, sentence_only("grid-1", "landxml")):
        assert "holds grid coordinates" in to_grid(content, SHIFTED).refusal
