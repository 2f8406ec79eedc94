import io
import json
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pyproj
import pytest

from surveycalc.cli.main import main
from tests.published import R2120_LOCALIZED, rows

R2120 = {
    "format": 1,
    "zone": "3200",
    "datum": "NAD 83(2011)",
    "combined_factor": "0.99994468",
    "grid_unit": "m",
    "ground_unit": "m",
}
R2120["origin"] = {"name": "R-2120-8", "northing": 263823.350, "easting": 453199.446}
AWKWARD = ["-L-", "=1+1", "007", "#5", "'-x", "@a <&> é", 'a, "b"']
GRID = "name,northing,easting,elevation,description,code\n" + "".join(
    f'"{name.replace(chr(34), 2 * chr(34))}",264113.168,448635.633,{"330.38" if index else ""},+5 RT,{index}\n'
    for index, name in enumerate(AWKWARD)
).replace("'-x", "''-x")


@pytest.fixture
def system(file):
    return file(json.dumps(R2120), "s.json")


@pytest.fixture
def written(file, system, capfdbinary):
    def written(format_name):
        assert (
            main(
                [
                    "convert",
                    str(file(GRID)),
                    "--system",
                    str(system),
                    "--to",
                    "ground",
                    "--format",
                    format_name,
                ]
            )
            == 0
        )
        return capfdbinary.readouterr().out

    return written


def position(row):
    return float(row["northing"]), float(row["easting"])


def test_between_zones_and_units_by_way_of_latitude_and_longitude(run, file):
    text = "name,northing,easting,elevation,scale_factor\nA,188522.526,500095.013,1200,0.99994465"
    outcome = run(
        "convert",
        file(text),
        "--zone",
        "4602",
        "--unit",
        "m",
        "--to",
        "grid",
        "--to-zone",
        "4601",
        "--to-unit",
        "usft",
    )
    east, north = pyproj.Transformer.from_crs(32149, 32148).transform(500095.013, 188522.526)
    assert position(outcome.rows[0]) == pytest.approx((north * 39.37 / 12, east * 39.37 / 12), abs=0.0001)
    assert (outcome.rows[0]["elevation"], outcome.rows[0]["scale_factor"]) == ("3937.0000", "")


def test_from_one_projects_ground_to_the_next(run, file, system):
    other = R2120 | {
        "combined_factor": "0.9999",
        "origin": {"northing": 0, "easting": 0},
        "datum": "NAD 83(HARN)",
    }
    outcome = run(
        "convert",
        R2120_LOCALIZED,
        "--system",
        system,
        "--to",
        "ground",
        "--to-system",
        file(json.dumps(other), "t.json"),
    )
    assert position(outcome.rows[0]) == pytest.approx((264113.168 / 0.9999, 448635.633 / 0.9999), abs=0.0005)
    assert "NAD 83(2011) and NAD 83(HARN) are mixed" in outcome.err


def test_a_row_with_only_angles_does_not_move_the_others(run, file, system):
    text = (
        "name,northing,easting,latitude,longitude\nA,264113.168,448635.633,36.1177,-80.7880\nB,,,36.1,-80.7"
    )
    table = run("convert", file(text), "--system", system, "--to", "ground").rows
    assert position(table[0]) == pytest.approx((264113.184, 448635.381), abs=0.00055)
    assert table[1]["northing"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,northing,easting,datum\nA,264113.168,448635.633,NAD27", "NAD 27"),
        ("name,ground_northing_m,ground_easting_m\nA,264113.168,448635.633", "holds ground coordinates"),
        ("A,264113.168,448635.633,-99999", "elevation"),
    ],
)
def test_points_that_are_not_this_grid_are_refused(run, file, system, text, cause):
    assert cause in run("convert", file(text), "--system", system, "--to", "ground").refusal


@pytest.mark.parametrize("format_name", ["csv", "xlsx", "landxml"])
def test_our_own_file_reads_back_as_it_was_and_knows_its_system(
    written, file, system, capfdbinary, format_name
):
    path = str(file(written(format_name), "ground"))
    assert main(["points", path]) == 0
    output = capfdbinary.readouterr()
    table = rows(output.out.decode())
    assert [row["name"] for row in table] == ["-L-", "'=1+1", "007", "#5", "''-x", "'@a <&> é", 'a, "b"']
    assert {row["description"] for row in table} == {"'+5 RT"}
    assert [row["elevation"] for row in table[:2]] == ["", "330.3800"]
    assert position(table[0]) == pytest.approx((264113.184, 448635.381), abs=0.00055)
    assert b"in m." in output.err
    assert main(["convert", path, "--system", str(system), "--to", "ground"]) == 2


def test_no_spreadsheet_cell_is_a_formula(written):
    assert [row["name"] for row in rows(written("csv").decode("utf-8-sig"))][:3] == ["'-L-", "'=1+1", "007"]
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx")))
    assert [(cell.value, cell.data_type) for cell in book["Points"]["A"][1:]] == [
        (name, "s") for name in AWKWARD
    ]
    assert book["Points"]["F3"].value == "1"
    assert "0.99994468" in book["System"]["A1"].value


def test_pnezd_has_five_plain_cells(written):
    assert written("pnezd").decode().splitlines()[-1] == 'a "b",264113.1840,448635.3805,330.3800,+5 RT'


def test_dxf_has_x_east_its_unit_and_its_system(written):
    drawing = ezdxf.read(io.StringIO(written("dxf").decode()))
    points = drawing.modelspace().query("POINT")
    assert tuple(points[1].dxf.location) == (448635.3805, 264113.184, 330.38)
    assert (points[0].dxf.layer, drawing.units) == ("POINTS-NO-ELEVATION", 6)
    assert "0.99994468" in " ".join(text.dxf.text for text in drawing.modelspace().query("TEXT"))
    assert not drawing.audit().has_errors


def test_maps_are_in_longitude_and_latitude(written):
    expected = pyproj.Transformer.from_crs(32119, 4269, always_xy=True).transform(448635.633, 264113.168)
    feature = json.loads(written("geojson"))["features"][0]
    assert feature["geometry"]["coordinates"] == pytest.approx(expected, abs=1e-9)
    assert (feature["properties"]["name"], feature["properties"]["ground_northing_m"]) == ("-L-", 264113.184)
    kml = ElementTree.fromstring(written("kml"))
    assert [float(x) for x in kml.find(".//{*}coordinates").text.split(",")] == pytest.approx(
        expected, abs=1e-9
    )
    assert [name.text for name in kml.findall(".//{*}name")] == AWKWARD


def read_back(capture, file, format_name, writer, reader):
    """The exit code and errors of converting to ground in one system, and back in another."""

    def convert(data, system, *words):
        system = {key: value for key, value in (R2120 | system).items() if value}
        return main(
            [
                "convert",
                str(file(data, "points")),
                "--system",
                str(file(json.dumps(system), "s.json")),
                *words,
            ]
        )

    assert (
        convert(
            GRID.replace("northing,easting", "northing_m,easting_m"),
            writer,
            "--to",
            "ground",
            "--format",
            format_name,
        )
        == 0
    )
    return convert(capture.readouterr().out, reader, "--to", "grid"), capture.readouterr().err


def offset(unit):
    return {"offset": {"northing": 100000, "easting": 100000, "unit": unit}}


@pytest.mark.parametrize("format_name", ["xlsx", "landxml"])
@pytest.mark.parametrize(
    ("writer", "reader"),
    [
        ({}, {"combined_factor": "0.99987"}),
        ({}, {"combined_factor": None, "grid_to_ground_factor": "0.99994468"}),
        ({}, {"origin": None}),
        ({}, offset("m")),
        (offset("usft"), offset("ift")),
    ],
)
def test_our_file_is_refused_as_another_projects_ground(file, capfdbinary, format_name, writer, reader):
    code, errors = read_back(capfdbinary, file, format_name, writer, reader)
    assert code == 2
    assert b"another ground system" in errors


def test_our_file_is_read_in_the_same_system_written_otherwise(file, capfdbinary):
    other = {"origin": None, "grid_unit": "usft", "combined_factor": "0.999944680"}
    assert read_back(capfdbinary, file, "landxml", {"origin": None}, other)[0] == 0


def test_heights_beside_angles_need_their_unit_where_the_system_has_two(run, file):
    system = file(json.dumps(R2120 | {"ground_unit": "usft"}), "s.json")
    words = (
        "convert",
        file("name,latitude,longitude,elevation\nA,36,-80,1200"),
        "--system",
        system,
        "--to",
        "ground",
    )
    assert "unit is not known" in run(*words).refusal
    assert run(*words, "--unit", "m").rows[0]["elevation"] == "3937.0000"


def test_two_positions_in_one_row_that_disagree_get_a_warning(run, file, system):
    text = "name,northing,easting,latitude,longitude\nA,263923.350,453299.446,35.5,-79.5"
    assert (
        "from its latitude and longitude"
        in run("convert", file(text), "--system", system, "--to", "ground").err
    )
