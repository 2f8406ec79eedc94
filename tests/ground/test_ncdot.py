import math
import re
from decimal import Decimal

import pytest

from surveycalc.errors import InputError
from surveycalc.ground.inputs import Station
from tests.ground.cases import NCDOT, WASHINGTON, changed, check, results_of, stations
from tests.published import R2120_LOCALIZED, rows

SHORT = [f"R-2120-{number}" for number in (7, 8, 9, 10)]


def test_r2120_has_the_published_factor_and_localized_coordinates():
    results = results_of(NCDOT)
    assert results["factor"]["value"] == "0.999944680"
    assert results["derivation"]["roles"] == {
        "reference": "R-2120-8",
        "begin": "R-2120-1",
        "middle": "R-2120-8",
        "end": "R-2120-19",
    }
    for ours, published in zip(results["stations"], rows(R2120_LOCALIZED), strict=True):
        assert ours["ground_northing"] == pytest.approx(float(published["northing"]), abs=0.0005)
        assert ours["ground_easting"] == pytest.approx(float(published["easting"]), abs=0.0005)


def test_a_short_project_takes_the_mean_scale_and_the_median_elevation():
    results = results_of(NCDOT, stations(NCDOT, SHORT), reference="R-2120-9")
    steps = {step["title"]: step["result"] for step in results["derivation"]["steps"]}
    assert results["factor"]["value"] == "0.999944415"
    assert float(steps["Project scale factor"]) == pytest.approx(0.9999864765, abs=5e-11)
    assert float(steps["Project ellipsoid factor"]) == pytest.approx(0.9999579381, abs=5e-11)


def test_the_rule_can_be_overruled_and_the_working_says_so():
    results = results_of(NCDOT, stations(NCDOT, SHORT), reference="R-2120-9", rule="long")
    assert results["factor"]["value"] == "0.999944582"  # (0.99994466 + 4 × 0.99994453 + 0.99994471) / 6
    assert "chosen instead" in results["derivation"]["steps"][0]["note"]


def test_without_published_factors_ours_is_014_ppm_lower():
    results = results_of(NCDOT, stations(NCDOT, combined_factor=""))
    assert (float(results["factor"]["value"]) - 0.99994468) * 1e6 == pytest.approx(-0.14, abs=0.01)


@pytest.mark.parametrize(
    "results",
    [
        results_of(NCDOT, stations(NCDOT, combined_factor="")),
        results_of(NCDOT, rule="short", unit="usft"),
        results_of(WASHINGTON, scale_from="stations", height_from="ellipsoid"),
        results_of(WASHINGTON, unit="usft"),
    ],
)
def test_a_hand_calculator_reproduces_every_printed_step(results):
    steps = [
        s
        for s in results["derivation"]["steps"] + results["conversion"]
        if s["numbers"] and "k(" not in s["numbers"]
    ]
    assert len(steps) > 4
    for step in steps:
        keys = step["numbers"].replace("×", "*").replace("−", "-").replace(" m", "").replace(" usft", "")
        printed = Decimal(re.match(r"[-\d.]+", step["result"])[0])
        assert (
            eval(re.sub(r"[\d.]+", r"Decimal('\g<0>')", keys)).quantize(printed, "ROUND_HALF_UP") == printed
        )


def test_the_published_line_check():
    line = results_of(NCDOT, lines=[["R-2120-19", "R-2120-18"]])["lines"][0]
    assert line["bearing"] == "N 62°21′51.3″ W"
    assert [line["grid"], line["localized"], line["ground"]] == pytest.approx(
        [760.595, 760.637, 760.633], abs=0.0005
    )
    assert line["ratio"] == pytest.approx(209_000, abs=500)


def test_the_difference_from_grid_passes_at_0321_and_fails_over_a_meter():
    assert "0.321 m, at R-2120-19" in check(results_of(NCDOT), "1 m")["finding"]
    far = changed(stations(NCDOT), "R-2120-19", easting="475000")
    assert check(results_of(NCDOT, far), "1 m")["status"] == "fail"


def test_the_most_central_station_is_suggested_and_ranked_first():
    results = results_of(NCDOT, reference="")
    assert results["derivation"]["roles"]["reference"] == "R-2120-9"
    ranked = results_of(NCDOT)["candidates"]["reference"]
    assert ranked[0]["name"] == "R-2120-9"
    assert [row["largest_shift_m"] for row in ranked if row["chosen"]] == pytest.approx([0.321], abs=0.0005)


def test_the_least_distortion_factor_lies_midway_between_the_extremes():
    spread = results_of(NCDOT)["distortion"]
    assert spread["best_factor"] == "0.999945720"
    assert (spread["best_worst_ppm"], spread["worst_ppm"]) == pytest.approx((5.55, 6.59), abs=0.005)


FIGURE_2 = """DATUM DESCRIPTION
THE LOCALIZED COORDINATE SYSTEM DEVELOPED FOR THIS PROJECT
IS BASED ON THE STATE PLANE COORDINATES ESTABLISHED BY
NCDOT FOR MONUMENT "B-2803 C-2"
WITH NAD 83 STATE PLANE GRID COORDINATES OF
NORTHING: 999020.219 ft. EASTING: 1378152.105 ft.
THE AVERAGE COMBINED GRID FACTOR USED ON THIS PROJECT
GROUND TO GRID IS: 0.999968993
THE N. C. LAMBERT GRID BEARING AND
LOCALIZED HORIZONTAL DISTANCE FROM
B-2803 C-2 TO -L- STA. 10+00 IS
S 73 DEG 52 MIN 47.4 SEC W 960.14 ft.
ALL LINEAR DIMENSIONS ARE LOCALIZED HORIZONTAL DISTANCES
VERTICAL DATUM USED IS NGVD 1929"""


def b2803(**choices):
    control = [
        Station(
            name, "3200", "usft", north, "1378152.105", elevation="2700.00", combined_factor="0.999968993"
        )
        for name, north in (("B-2803 C-2", "999020.219"), ("B-2803 C-1", "999520.219"))
    ]
    angle = math.radians(73 + 52 / 60 + 47.4 / 3600)
    northing, easting = 999020.219 - 960.14 * math.cos(angle), 1378152.105 - 960.14 * math.sin(angle)
    tie = {
        "tie_alignment": "-L-",
        "tie_station": "10+00",
        "tie_northing": f"{northing:.4f}",
        "tie_easting": f"{easting:.4f}",
    }
    return results_of(NCDOT, control, unit="usft", reference="B-2803 C-2", rule="long", **tie | choices)


def test_the_datum_description_is_figure_2_word_for_word():
    assert "\n".join(b2803()["note"]) == FIGURE_2


def test_a_tie_given_on_the_grid_is_localized_first():
    assert b2803(tie_northing="998753.642", tie_easting="1377229.745", tie_coordinates="grid")["note"][
        11
    ].endswith("W 960.14 ft.")


def test_the_later_form_names_the_elevation_the_realization_and_the_foot():
    note = b2803(note_form="later", datum="NAD 83(2011)", vertical_datum="NAVD 88")["note"]
    assert note[4].startswith("WITH NAD 83/NA 2011 STATE")
    assert note[6] == "ELEVATION: 2700.00 US ft."


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"reference": "R-2120-4"}, "not among the stations"),
        ({"begin": "R-2120-1", "end": "R-2120-1"}, "both"),
        ({"tie_station": "10+00"}, "tie needs"),
        ({"tie_station": "10+00", "tie_northing": "453199", "tie_easting": "263823"}, "swapped"),
        ({"zone": "4602"}, "is for North Carolina"),
        ({"datum": "NAD 27"}, "defined on NAD 83"),
    ],
)
def test_a_choice_that_cannot_work_is_refused(choices, cause):
    with pytest.raises(InputError, match=cause):
        results_of(NCDOT, **choices)


def test_a_missing_height_is_never_zero():
    results = results_of(NCDOT, changed(stations(NCDOT), "R-2120-19", elevation="", combined_factor=""))
    assert "R-2120-19 has no height" in results["lacks"][0]
    assert "system" not in results
