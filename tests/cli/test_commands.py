import json
import re
import subprocess
import sys

import pytest

from tests.published import R2120, R2120_LOCALIZED, WSDOT, WSDOT_DATUM, rows

NC = ["--zone", "3200", "--unit", "m"]
HILLSBORO = "name,northing,easting,elevation,geoid_height\nHILLSBORO,256467.249,598626.165,262,-30.482\n"


def numbers(table, *columns):
    return [float(row[column]) for row in table for column in columns]


def test_zones_lists_the_matches(run):
    assert [row["code"] for row in run("zones", "dakota").rows] == ["3301", "3302", "4001", "4002"]
    assert "No zone" in run("zones", "atlantis").refusal


def test_factors_agree_with_an_ngs_datasheet(run, file):
    (row,) = run("factors", file(HILLSBORO), *NC).rows
    assert float(row["latitude"]) == pytest.approx(36 + 3 / 60 + 42.56888 / 3600, abs=9e-9)
    assert float(row["convergence"]) * 3600 == pytest.approx(-253.1, abs=0.05)
    assert float(row["scale_factor"]) == pytest.approx(0.99997243, abs=1e-8)
    # The datasheet prints its elevation to the meter, and half a meter is 8e-8.
    assert float(row["combined_factor"]) == pytest.approx(0.99993613, abs=8e-8)


def test_factors_leave_three_columns_empty_without_heights(run, file):
    (row,) = run("factors", file("A,841426.30,1963992.68"), "--zone", "EPSG:2264").rows
    assert (row["northing"], row["elevation_factor"], row["combined_factor"], row["distortion_ppm"]) == (
        "841426.3000",
        "",
        "",
        "",
    )


def test_factors_ask_for_the_unit_and_the_geoid_height(run):
    assert "--unit" in run("factors", R2120, "--zone", "3200").refusal
    assert "--geoid-height-m" in run("factors", R2120, *NC).refusal
    assert "sign looks wrong" in run("factors", R2120, *NC, "--geoid-height-m", "33").err


def test_a_unit_that_the_header_contradicts_is_refused(run, file):
    assert (
        "One of them is wrong"
        in run("factors", file("Name,N (usft),E (usft)\nA,841426.3,1963992.7"), *NC).refusal
    )


def test_every_bad_row_is_reported_at_once(run, file):
    text = "A,26411O.168,448635.633\nB,264113.168,inf\nC,448635.633,264113.168\nD,264113.168,448635.633\nd,264000,448000"
    lines = run("datum", file(text), *NC, "--method", "ncdot").refusal
    for words in (
        'Row 1, northing: "26411O.168" has a letter O',
        "Row 2, easting",
        "Row 3, northing and",
        "swapped",
        "Row 5, name",
    ):
        assert words in lines


def test_ncdot_datum_then_convert_gives_the_published_coordinates(run, file):
    system = run("datum", R2120, *NC, "--method", "ncdot", "--nrs", "R-2120-8").out
    assert json.loads(system)["combined_factor"] == "0.999944680"
    ground = run("convert", R2120, "--system", file(system, "s.json"), "--to", "ground").rows
    expected = numbers(rows(R2120_LOCALIZED), "northing", "easting")
    assert numbers(ground, "northing", "easting") == pytest.approx(expected, abs=0.00055)
    assert (ground[0]["elevation"], ground[0]["combined_factor"]) == ("330.3800", "0.99994017")
    (field,) = run(
        "convert", file("BL-83,264080.390,460004.294"), "--system", file(system, "s.json"), "--to", "grid"
    ).rows
    assert numbers([field], "northing", "easting") == pytest.approx([264080.376, 460003.918], abs=0.0005)


def test_wsdot_converts_to_feet_and_archives_back_to_meters(run, file):
    system = file(run("datum", WSDOT, "--zone", "4602", "--unit", "m", "--method", "wsdot").out, "s.json")
    ground = run("convert", WSDOT, "--system", system, "--to", "ground")
    assert numbers(ground.rows, "northing", "easting") == numbers(
        rows(WSDOT_DATUM), "northing_usft", "easting_usft"
    )
    assert float(ground.rows[0]["elevation"]) == pytest.approx(472.118 * 39.37 / 12, abs=0.00005)
    columns = "northing", "easting", "elevation", "geoid_height"
    assert numbers(
        run("convert", file(ground.out), "--system", system, "--to", "grid").rows, *columns
    ) == numbers(rows(WSDOT), *columns)
    geographic = run("convert", file(ground.out), "--system", system, "--to", "geographic").rows
    assert (min(numbers(geographic, "latitude")) + max(numbers(geographic, "latitude"))) / 2 == pytest.approx(
        47.002145, abs=5e-7
    )


def test_an_option_of_the_other_method_is_refused(run):
    assert (
        "--nrs does not apply"
        in run("datum", WSDOT, "--zone", "4602", "--unit", "m", "--method", "wsdot", "--nrs", "WA-1").refusal
    )


def test_a_missing_file_is_bad_input(run):
    assert "cannot be read" in run("factors", "absent.csv", *NC).refusal


def test_calculating_starts_no_django():
    code = "import sys; from surveycalc.cli.main import main; sys.exit(main(sys.argv[1:]) or 'django' in sys.modules)"
    assert (
        subprocess.run(
            [sys.executable, "-c", code, "datum", R2120, *NC, "--method", "ncdot"], capture_output=True
        ).returncode
        == 0
    )


FORMULAS = ["=1+1", "@SUM(1)", "+1+1", "-1+SUM(1)", "-L-cmd|x!A0", "-L-SUM(1)"]


def test_points_guards_formulas_in_any_column_and_keeps_an_alignments_name(run, file):
    texts = [*FORMULAS, "-L-", "-Y1- 10+00", "-5"]
    lines = [f"{text},264000.1,453000.1,{text},{text}" for text in texts]
    printed = run("points", file("\n".join(["name,northing,easting,description,=x", *lines])))
    expected = [*(f"'{text}" for text in FORMULAS), "-L-", "-Y1- 10+00", "-5"]
    for heading in ("name", "description", "'=x"):
        assert [row[heading] for row in printed.rows] == expected
    assert run("points", file(printed.out)).out == printed.out


def test_adjust_guards_names_as_every_other_csv_does(run, file):
    text = ".UNITS Meters\nC =A 0 0 ! !\nB =A-;P 90-00-00 !\nD =A-;P 100"
    assert [row["name"] for row in run("adjust", file(text)).rows] == ["'=A", "';P"]


def test_zones_guards_the_name_in_a_definition(run):
    definition = run("zones", "3200", "--format", "wkt2", "--unit", "m").out.replace("\n", "")
    renamed = re.sub('"[^"]*"', '"=1+1"', definition, count=1)
    assert run("zones", renamed).rows[0]["name"] == "'=1+1"
