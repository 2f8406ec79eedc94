import json
import re

import numpy as np
import pyproj
import pytest

from tests.cli.test_convert import R2120 as SYSTEM
from tests.published import R2120, R2120_LOCALIZED, WSDOT, WSDOT_DATUM, rows

TABLE = rows(R2120)
GRID = np.array([complex(float(row["northing"]), float(row["easting"])) for row in TABLE])
NRS, CF = 263823.350 + 453199.446j, 0.99994468
GROUND = NRS + (GRID - NRS) / CF


def listing(points):
    return "".join(
        f"{row['name']},{point.real:.3f},{point.imag:.3f}\n"
        for row, point in zip(TABLE, points, strict=False)
    )


@pytest.fixture
def compare(run, file):
    def compare(second, *words, system=SYSTEM, first=R2120):
        known = ["--system", file(json.dumps(system), "s.json")] if system else ["--unit", "m"]
        outcome = run("compare", first, file(listing(second), "second.csv"), *known, *words)
        assert outcome.code == 0, outcome.err
        return outcome.out

    return compare


@pytest.mark.parametrize("count", [1, 18])
@pytest.mark.parametrize(
    ("second", "cause"),
    [
        (GROUND, "They match"),
        (GRID, "the factor was not applied."),
        (NRS + (GRID - NRS) * CF, "the factor was inverted."),
        (NRS + (GRID - NRS) / CF**2, "the factor was applied twice."),
        (GRID / CF, "it was scaled about 0, 0."),
        (GRID[10] + (GRID - GRID[10]) / CF, "it was scaled about R-2120-12."),
        (GROUND.imag + 1j * GROUND.real, "northing and easting are swapped."),
        (GROUND * 39.37 / 12, "it is in US survey feet."),
        (GROUND / 0.3048 * 1200 / 3937, "international feet were taken as US survey feet."),
        (GRID * CF / 0.3048, "inverted, it was scaled about 0, 0 and it is in international feet."),
        (GRID + np.arange(1, 19) ** 2, "None of the usual mistakes"),
    ],
)
def test_the_cause_is_named(compare, second, cause, count):
    assert cause in compare(second[:count])


def test_the_wrong_zone_is_named(compare):
    east, north = pyproj.Transformer.from_crs(32119, 32147).transform(GRID.imag, GRID.real)
    assert "Virginia South" in compare(north + 1j * east, "--zone", "3200", system=None)


def test_a_missing_offset_is_named(compare):
    system = SYSTEM | {"offset": {"northing": 100000, "easting": 100000, "unit": "m"}}
    assert "the offset is missing" in compare(GROUND, system=system)


def test_mistakes_on_the_way_back_to_grid_are_named(compare):
    words = ["--first-is", "ground", "--second-is", "grid"]
    assert "the factor was inverted" in compare(NRS + (GROUND - NRS) / CF, *words, first=R2120_LOCALIZED)


def test_an_unlisted_origin_is_located(compare):
    origin = 250000 + 440000j
    north, east, sigma = map(
        float,
        re.search(r"near grid N (\d+), E (\d+) ± (\d+)", compare(origin + (GRID - origin) / CF)).groups(),
    )
    assert abs(complex(north, east) - origin) < 3 * sigma < 10


def test_one_bad_point_is_singled_out(compare):
    assert "look at R-2120-5 alone" in compare(GROUND + (np.arange(18) == 3))


def test_an_undocumented_system_is_recovered_with_its_precision(run):
    text = run("compare", R2120, R2120_LOCALIZED, "--unit", "m").out
    factor, sigma = map(float, re.search(r"factor is ([\d.]+) ± ([\d.]+)", text).groups())
    north, east, spread = map(float, re.search(r"origin is N ([\d.]+), E ([\d.]+) ± ([\d.]+)", text).groups())
    assert abs(factor - 1 / CF) < 3 * sigma < 1e-7
    assert abs(complex(north, east) - NRS) < 3 * spread < 10
    assert "Scaling about R-2120-8 fits" in text


def test_two_close_points_are_said_to_determine_little(compare):
    text = compare(GROUND[:2], system=None)
    assert float(re.search(r"\(([\d.]+) ppm\)", text)[1]) > 1
    assert "almost no check" in text


def test_a_wsdot_datum_is_recognized_in_feet(run, file):
    feet = "".join(
        f"{row['name']},{row['northing_usft']},{row['easting_usft']}\n" for row in rows(WSDOT_DATUM)
    )
    text = run("compare", WSDOT, file(feet), "--unit", "m").out
    assert "in US survey feet" in text
    assert float(re.search(r"as WSDOT does.*?and ([\d.]+) back", text)[1]) == pytest.approx(
        0.99986640, abs=1e-9
    )


def test_a_rotation_is_told_apart(compare):
    assert "rotated by 0.0572" in compare(NRS + (GRID - NRS) * np.exp(0.001j), system=None)


def test_lists_without_a_common_name_are_refused(run, file):
    assert "no point name in common" in run("compare", R2120, WSDOT, "--unit", "m").refusal


@pytest.mark.parametrize(
    ("words", "miss_m", "is_match"),
    [
        ([], 0.002, True),
        ([], 0.004, False),
        (["--tolerance", "0.02"], 0.019, True),
        (["--tolerance", "0.02"], 0.021, False),
    ],
)
def test_lists_match_within_3_mm_or_the_given_tolerance(compare, words, miss_m, is_match):
    second = GRID + miss_m * (np.arange(18) == 5)
    assert compare(second, *words, system=None).startswith("They match") == is_match
