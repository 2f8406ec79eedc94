"""The checks against the county. Travis County's ground is at 112 to 414 m, and its geoid at −26.1 to −24.4 m."""

import random
from dataclasses import replace

import pytest

from surveycalc.errors import InputError
from surveycalc.ground.inputs import Settings
from tests.blunders import BLUNDERS, alarms, clean_project, grid_points, trial
from tests.ground.cases import NCDOT, WASHINGTON, changed, check, results_of, station_at, stations, status

TRAVIS = Settings(
    "mean",
    "4203",
    "m",
    "NAD 83(2011)",
    "NAVD 88",
    geoid_height_m="-25.5",
    counties=["Travis, TX"],
    origin="zero",
)
(AUSTIN,) = grid_points([(-97.74, 30.27)], "4203", "m")
KITTITAS = replace(WASHINGTON, counties=["Kittitas, WA"])


def in_austin(*elevations, spacing=300):
    return [
        station_at(f"P{number}", AUSTIN + number * spacing, "4203", elevation=elevation)
        for number, elevation in enumerate(elevations)
    ]


def words(found):
    return f"{found['status']}: {found['finding']} {found['remedy']}"


def test_clean_control_raises_nothing_and_says_what_was_not_checked():
    results = results_of(TRAVIS, in_austin(150, 155, 161))
    assert {each["status"] for each in results["checks"]} == {"pass", "unchecked"}
    assert [each["title"] for each in results["checks"] if each["status"] == "unchecked"] == [
        "Published factors within 1 ppm of computed",
        "One datum, realization and geoid model",
        "Grid and geographic coordinates agree",
        "Field checks within tolerance",
    ]


def test_without_a_county_the_place_is_not_checked_but_is_named():
    results = results_of(TRAVIS, in_austin(150, 155, 161), counties=[])
    assert words(check(results, "near the county")).startswith("unchecked: No county is named")
    assert "in Travis County, TX" in check(results, "near the county")["finding"]
    assert status(results, "county's range") == status(results, "zone is the county's") == "unchecked"


def test_control_in_the_other_washington_zone_fails_and_the_right_zone_is_named():
    control = [replace(station, zone="4601") for station in stations(WASHINGTON)]
    results = results_of(KITTITAS, control, zone="4601")
    found = words(check(results, "near the county"))
    assert found.startswith("fail: The stations land in Whatcom County, WA")
    assert "if the zone were Washington South (4602)" in found
    assert status(results, "zone is the county's") == "warning"


def test_control_that_is_refused_names_the_unit_that_would_put_it_in_the_county():
    control = [replace(station, unit="usft") for station in in_austin(150, 155)]
    with pytest.raises(InputError, match=r"in Travis County, TX if the unit were meters"):
        results_of(TRAVIS, control, unit="usft")


@pytest.mark.parametrize(("south_m", "expected"), [(9_500, "pass"), (10_500, "fail")])
def test_control_may_lie_ten_kilometers_over_the_line(south_m, expected):
    """Laramie County's south line is the 41st parallel."""
    (on_the_line,) = grid_points([(-104.7, 41.0)], "4901", "m")
    control = [station_at("A", on_the_line - south_m, "4901", elevation=1800)]
    results = results_of(TRAVIS, control, zone="4901", counties=["Laramie, WY"], geoid_height_m="-15.5")
    assert status(results, "near the county") == expected


def test_one_station_in_another_county_warns_until_that_county_is_named():
    (san_marcos,) = grid_points([(-97.98, 29.90)], "4203", "m")
    control = [*in_austin(150, 155), station_at("FAR", san_marcos, "4203", elevation=180)]
    assert "warning: FAR lands in Hays County" in words(check(results_of(TRAVIS, control), "near the county"))
    assert (
        status(results_of(TRAVIS, control, counties=["Travis, TX", "Hays, TX"]), "near the county") == "pass"
    )


@pytest.mark.parametrize(
    ("elevation", "expected"), [(72.1, "pass"), (71.9, "fail"), (613.9, "pass"), (614.1, "fail")]
)
def test_an_elevation_may_be_40_m_below_the_countys_ground_or_200_above(elevation, expected):
    assert status(results_of(TRAVIS, in_austin(elevation)), "county's range") == expected


def test_elevations_in_meters_in_a_job_in_feet_are_named():
    control = in_austin("150 usft", "155 usft", "161 usft")
    found = words(check(results_of(TRAVIS, control, unit="usft"), "county's range"))
    assert found.startswith("fail: The elevations are 150 to 161 usft.")
    assert "367 to 1,358 usft" in found
    assert "would fit as meters" in found


def test_a_pass_says_when_the_other_unit_would_fit_too():
    assert "unit is not proven" in check(results_of(TRAVIS, in_austin(300, 305)), "county's range")["finding"]
    assert "not proven" not in check(results_of(TRAVIS, in_austin(200, 205)), "county's range")["finding"]


def test_in_a_low_county_the_allowance_does_not_hide_the_wrong_unit():
    """Sumter County, Florida, lies under 60 m. These are 30 m, written in feet."""
    (place,) = grid_points([(-82.08, 28.7)], "0902", "m")
    control = [station_at(f"P{n}", place + 300 * n, "0902", elevation=98 + n) for n in range(3)]
    results = results_of(TRAVIS, control, zone="0902", counties=["Sumter, FL"], geoid_height_m="-27.5")
    assert "would fit as feet" in check(results, "county's range")["remedy"]


def test_elevations_of_zero_are_named_even_without_a_county():
    results = results_of(TRAVIS, in_austin(0, 0, 0), counties=[])
    assert status(results, "county's range") == "warning"
    assert "All 3 elevations are alike" in check(results, "one another")["finding"]


@pytest.mark.parametrize(
    ("elevations", "expected"),
    [
        ((150, 151, 180.9), "pass"),
        ((150, 151, 181.1), "warning"),
        ((150, 155, 160, 259), "pass"),
        ((150, 155, 160, 261), "warning"),
        ((150, 160, 309), "pass"),
        ((150, 160, 311), "warning"),
        ((150, 150, 150), "warning"),
        ((150, 150), "unchecked"),
        ((150, 0), "warning"),
    ],
)
def test_one_elevation_may_differ_from_the_rest_by_a_multiple_of_their_range(elevations, expected):
    assert status(results_of(TRAVIS, in_austin(*elevations)), "one another") == expected


@pytest.mark.parametrize(
    ("count", "gap_m", "expected"),
    [
        (8, 4190, "pass"),
        (8, 4210, "warning"),
        (2, 5990, "pass"),
        (2, 6010, "warning"),
        (1, 16_000, "unchecked"),
        (1, 16_200, "warning"),
    ],
)
def test_one_station_may_stand_off_by_a_multiple_of_the_span_of_the_rest(count, gap_m, expected):
    control = [*in_austin(*range(150, 150 + count)), station_at("FAR", AUSTIN - gap_m, "4203", elevation=152)]
    found = check(results_of(TRAVIS, control), "far from the rest")
    assert found["status"] == expected
    assert "FAR" in found["finding"] or expected == "unchecked"


@pytest.mark.parametrize(
    ("geoid", "expected"),
    [("-27.09", "pass"), ("-27.11", "warning"), ("-23.41", "pass"), ("-23.39", "warning"), ("25.5", "fail")],
)
def test_a_geoid_height_is_within_a_meter_of_the_countys(geoid, expected):
    found = check(results_of(TRAVIS, in_austin(150), geoid_height_m=geoid), "Geoid heights")
    assert found["status"] == expected
    assert "-26.1 to -24.4 m in Travis County" in found["finding"]


def test_ncdots_statewide_geoid_height_is_no_blunder_and_no_pass_on_the_coast():
    (manteo,) = grid_points([(-75.68, 35.91)], "3200", "m")
    control = [station_at("A", manteo, elevation=2), station_at("B", manteo + 500, elevation=3)]
    found = words(check(results_of(NCDOT, control, reference="", counties=["Dare, NC"]), "Geoid heights"))
    assert found.startswith("unchecked: -33.0 m is NCDOT's statewide value")


def given(factor, direction, control, **choices):
    results = results_of(
        TRAVIS, control, method="custom", factor=factor, factor_direction=direction, **choices
    )
    return words(check(results, "Factor plausible"))


@pytest.mark.parametrize(
    "control", [[], in_austin("", ""), in_austin(150, 155)], ids=["none", "no heights", "heights"]
)
def test_a_surface_factor_entered_as_ground_to_grid_fails_and_its_reciprocal_is_named(control):
    found = given("1.00012", "ground_to_grid", control)
    assert found.startswith("fail")
    assert "reciprocal fits: 1.00012 is probably grid to ground" in found
    assert not given("1.00012", "grid_to_ground", control).startswith("fail")


def test_a_given_factor_is_held_to_25_ppm_of_the_controls():
    control = [replace(station, combined_factor="0.99994") for station in in_austin(150)]
    assert given("0.9999649", "ground_to_grid", control).startswith("pass")
    assert "warning" in given("0.9999651", "ground_to_grid", control)
    assert "whole county" in given("0.9999651", "ground_to_grid", control)
    assert given("0.9994", "ground_to_grid", control).startswith("fail")


def test_a_reversed_factor_near_one_warns_though_its_lines_pass():
    control = [replace(station, combined_factor="0.999992") for station in in_austin(150)]
    assert given("0.999992", "grid_to_ground", control).startswith("warning")
    assert "direction is not proven" in given("0.999992", "ground_to_grid", control)


@pytest.mark.parametrize(("north_m", "expected"), [(1600, "pass"), (1620, "warning"), (18_000, "fail")])
def test_the_tie_is_near_the_control(north_m, expected):
    control = stations(NCDOT, only=("R-2120-7", "R-2120-8"))
    top = max(control, key=lambda station: float(station.northing))
    tie = {
        "tie_station": "10+00",
        "tie_northing": str(float(top.northing) + north_m),
        "tie_easting": top.easting,
    }
    assert (
        status(results_of(NCDOT, control, tie_alignment="-L-", tie_coordinates="grid", **tie), "tie is near")
        == expected
    )


@pytest.mark.parametrize(("south_m", "expected"), [(40_200, "pass"), (40_300, "warning")])
def test_a_typed_origin_is_within_25_miles_of_the_control(south_m, expected):
    origin = {"origin_northing": f"{AUSTIN.real + south_m:.3f}", "origin_easting": f"{AUSTIN.imag:.3f}"}
    assert status(results_of(TRAVIS, in_austin(150), origin="point", **origin), "origin is near") == expected


def test_points_from_a_traverse_do_not_make_a_stray_of_the_control():
    control = in_austin(*range(150, 160), spacing=10)
    control = [control[0], *(replace(station, adjusted_by="Loop") for station in control[1:])]
    control = changed(control, "P0", northing=f"{AUSTIN.real - 3000:.3f}")
    assert status(results_of(TRAVIS, control), "far from the rest") == "unchecked"


@pytest.mark.sweep
def test_nine_planted_blunders_in_ten_are_named():
    chance = random.Random(1)
    named = [trial(blunder, chance)[2] for blunder in BLUNDERS for _ in range(10)]
    assert sum(named) >= 0.9 * len(named)


@pytest.mark.sweep
def test_at_most_one_clean_project_in_forty_raises_an_alarm():
    chance = random.Random(1)
    assert sum(bool(alarms(clean_project(chance))) for _ in range(160)) <= 4
