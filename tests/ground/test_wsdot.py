from dataclasses import replace
from decimal import Decimal

import pytest

from tests.ground.cases import WASHINGTON, changed, check, results_of, stations
from tests.published import WSDOT_DATUM, rows

INSIDE, OUTSIDE = "184100, 494800\n187000, 499000", "184100, 494800\n187000, 502000"


def test_the_worked_example():
    results = results_of(WASHINGTON)
    figures = results["derivation"]["figures"]
    assert (figures["scale_factor"], figures["elevation_factor"]) == ("0.99994107", "0.99992533")
    assert (figures["mean_elevation"], figures["mean_geoid_height"]) == ("496.1635", "-20.354")
    assert results["factor"]["value"] == "0.99986640"
    for ours, expected in zip(results["stations"], rows(WSDOT_DATUM), strict=True):
        keys = "ground_northing_m", "ground_easting_m", "ground_northing", "ground_easting"
        assert [f"{ours[key]:.4f}" for key in keys] == list(expected.values())[1:]


def test_the_answers_name_the_stations():
    figures = results_of(WASHINGTON)["derivation"]["figures"]
    assert "Minimum: WA-4" in figures["answer_latitudes"]
    assert "Minimum geoid height: WA-1" in figures["answer_heights"]


def test_the_scale_factor_can_be_the_mean_of_published_ones():
    control = changed(stations(WASHINGTON, scale_factor="0.99994100"), "WA-5", scale_factor="0.99994600")
    figures = results_of(WASHINGTON, control, scale_from="stations")["derivation"]["figures"]
    assert figures["scale_factor"] == "0.99994200"
    assert "WA-5 0.99994600 (published)" in figures["answer_scale_factors"]


def test_ellipsoid_heights_stand_in_for_elevation_and_geoid():
    control = [
        replace(
            s,
            elevation="",
            geoid_height="",
            ellipsoid_height=str(Decimal(s.elevation) + Decimal(s.geoid_height)),
        )
        for s in stations(WASHINGTON)
    ]
    figures = results_of(WASHINGTON, control)["derivation"]["figures"]
    assert figures["mean_ellipsoid_height"] == "475.8165"  # (440.847 + 510.786) / 2
    assert figures["answer_ellipsoid"].startswith("Yes")


def test_a_missing_geoid_height_is_asked_for():
    bare = stations(WASHINGTON, geoid_height="")
    assert "geoid height is missing" in results_of(WASHINGTON, bare)["lacks"][0]
    assert results_of(WASHINGTON, bare, geoid_height_m="-20.354")["factor"]["value"] == "0.99986640"


def test_a_station_from_the_other_zone_is_brought_into_the_projects():
    import pyproj

    east, north = pyproj.Transformer.from_crs(32149, 32148).transform(500095.013, 188522.526)
    values = {"zone": "4601", "northing": f"{north:.5f}", "easting": f"{east:.5f}", "scale_factor": "1.0001"}
    row = results_of(WASHINGTON, changed(stations(WASHINGTON), "WA-5", **values))["stations"][4]
    assert (row["grid_northing"], row["grid_easting"]) == ("188522.5260", "500095.0130")
    assert not row["scale_published"]


@pytest.mark.parametrize(
    ("title", "choices", "status"),
    [
        ("enclose", {"survey_method": "rtk", "limits": INSIDE}, "pass"),
        ("enclose", {"survey_method": "rtk", "limits": OUTSIDE}, "fail"),
        ("enclose", {"survey_method": "rtk"}, "unchecked"),
        ("each end", {"limits": "183900, 493400\n188400, 500000"}, "pass"),
        ("each end", {"limits": "183900, 493400\n195000, 505000"}, "fail"),
        ("6 miles", {}, "pass"),
        ("6 miles", {"limits": "183900, 493400\n195000, 505000"}, "warning"),
        ("Height range", {}, "pass"),
        ("Height range", {"tolerance_ratio": 200_000}, "warning"),
        ("NAVD 88", {"vertical_datum": "NGVD 29"}, "fail"),
        (
            "NAVD 88",
            {"vertical_datum": "NGVD 29", "vertical_datum_reason": "Adjoins an NGVD 29 project."},
            "pass",
        ),
        ("Horizontal datum", {"datum": "NAD 83(2011)"}, "warning"),
    ],
)
def test_the_manuals_rules(title, choices, status):
    assert check(results_of(WASHINGTON, **choices), title)["status"] == status


def test_rtk_needs_four_stations():
    three = stations(WASHINGTON, ["WA-1", "WA-4", "WA-5"])
    assert (
        check(results_of(WASHINGTON, three, survey_method="rtk", limits=INSIDE), "enclose")["status"]
        == "fail"
    )
