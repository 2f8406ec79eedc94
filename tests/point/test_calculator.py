"""Expected values are from NGS's datasheet for HILLSBORO, PID FY3210, from NDDOT's report, or from PROJ."""

import numpy as np
import pyproj
import pytest

from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.point.calculator import calculate
from surveycalc.tasks.point.heights import TypedHeight, read_height
from surveycalc.tasks.point.position import read_position
from tests.grids import install, sloping_geoid
from tests.published import ROOT, rows

HILLSBORO = "36 03 42.56888(N) 079 07 18.55999(W)"
PUBLISHED_COMBINED = 0.99993613


@pytest.fixture(autouse=True)
def no_grids(monkeypatch, tmp_path):
    install(monkeypatch, tmp_path)


def results(text, height="", zone=None, unit=None, **given):
    zone = zone and find_zone(zone)
    return calculate(read_position(text, zone, unit), TypedHeight(read_height(height, None), **given), zone)


def names(zones):
    return [each.serving.zone.name.removeprefix("NAD83(2011) / ") for each in zones]


def test_hillsboro_has_its_datasheets_figures():
    point = results(HILLSBORO, "262 m", geoid_height_m=-30.482)
    (zone,) = point.zones
    meters, survey_feet, international_feet = zone.coordinates
    assert (point.county.title, zone.serving.zone.code, point.warnings) == ("Orange County, NC", "3200", [])
    assert (meters.northing, meters.easting) == pytest.approx((256467.249, 598626.165), abs=0.0005)
    # NGS's feet are from its rounded meters, so half of each last digit applies.
    assert (survey_feet.northing, survey_feet.easting) == pytest.approx((841426.30, 1963992.68), abs=0.0067)
    assert international_feet.easting * 0.3048 == pytest.approx(598626.165, abs=0.0005)
    assert [row.unit for row in zone.coordinates if row.is_own_foot] == [Unit.US_FOOT]
    assert zone.scale == pytest.approx(0.99997243, abs=5e-9)
    assert zone.convergence * 3600 == pytest.approx(-(4 * 60 + 13.1), abs=0.05)
    # The elevation is published to a meter, and half a meter is 0.08 ppm.
    assert zone.factors.elevation == pytest.approx(0.99996370, abs=8e-8)
    assert zone.factors.ground_to_grid == pytest.approx(PUBLISHED_COMBINED, abs=8e-8)
    assert zone.factors.grid_to_ground == pytest.approx(1 / PUBLISHED_COMBINED, abs=8e-8)
    assert zone.factors.ppm == pytest.approx(-63.87, abs=0.08)
    assert zone.factors.feet_a_mile == pytest.approx(-63.87e-6 * 5280, abs=0.0005)


def test_a_low_distortion_zone_has_its_reports_figures():
    published = rows(ROOT / "tests/data/ndcrs-centroids.csv")[0]
    height = f"{published['ellipsoid_height_m']} m"
    point = results(f"{published['latitude']}, {published['longitude']}", height, is_ellipsoidal=True)
    state_plane, williston = point.zones
    assert state_plane.serving.zone.code == "3301"
    assert [row.unit for row in state_plane.coordinates if row.is_own_foot] == [Unit.INTERNATIONAL_FOOT]
    assert williston.coordinates[0].easting == pytest.approx(float(published["easting_m"]), abs=0.0001)
    assert williston.factors.ground_to_grid == pytest.approx(float(published["combined_factor"]), abs=1e-9)


@pytest.mark.parametrize(
    ("latitude", "longitude", "served"),
    [
        (39.7684, -86.1581, ["Indiana East", "InGCS Johnson-Marion (ftUS)"]),
        (41.68, -93.57, ["Iowa South", "IaRCS zone 8"]),
        (38.47, -89.93, ["Illinois West", "ICS83-Belleville (ftUS)"]),
        (64.84, -147.72, ["Alaska 3"]),
        (-14.28, -170.70, []),
    ],
)
def test_the_zones_of_a_place_agree_with_proj(latitude, longitude, served):
    point = results(f"{latitude}, {longitude}")
    assert names(point.zones) == served
    for each in point.zones:
        crs = pyproj.CRS(each.serving.zone.crs)
        projection = pyproj.Proj(crs)
        easting, northing = np.multiply(
            projection(longitude, latitude), crs.axis_info[0].unit_conversion_factor
        )
        meters = each.coordinates[0]
        assert (meters.northing, meters.easting) == pytest.approx((northing, easting), abs=0.0005)
        factors = projection.get_factors(longitude, latitude)
        assert each.scale == pytest.approx(factors.meridional_scale, abs=1e-9)
        assert each.convergence == pytest.approx(factors.meridian_convergence, abs=1e-7)


def test_alaska_has_no_foot_of_its_own():
    assert not any(row.is_own_foot for row in results("64.84, -147.72").zones[0].coordinates)


def test_near_a_state_line_the_other_sides_zone_is_given_as_a_neighbors():
    point = results("36.52, -79.39")
    assert (names(point.zones), names(point.neighboring_zones)) == (["North Carolina"], ["Virginia South"])


@pytest.mark.parametrize(
    ("height", "lacks", "widest_ppm"), [("", "height", 70), ("262 m", "geoid_height", 1)]
)
def test_what_is_missing_gives_a_range_that_holds_the_published_factor(height, lacks, widest_ppm):
    point = results(HILLSBORO, height)
    (zone,) = point.zones
    least, most = zone.bounds
    assert (zone.factors, point.height.lacks) == (None, lacks)
    assert least.ground_to_grid < PUBLISHED_COMBINED < most.ground_to_grid
    assert most.ppm - least.ppm < widest_ppm
    assert "Orange County, NC" in point.height.words


def test_where_the_county_has_no_range_there_is_no_factor():
    (zone,) = results("64.84, -147.72", "136 m").zones
    assert (zone.factors, zone.bounds) == (None, None)


def test_an_installed_grid_gives_the_geoid_height(monkeypatch, tmp_path):
    install(monkeypatch, tmp_path, g2018u0=sloping_geoid(35, -81, -31))
    height = results("36.0, -79.1", "200 m").height
    assert height.ellipsoid_m == pytest.approx(170)
    assert "from GEOID18" in height.words


def test_doubtful_heights_and_zones_are_named():
    assert "Check the height and its unit" in results(HILLSBORO, "860 m").warnings[0]
    assert "its sign looks wrong" in results(HILLSBORO, "262 m", geoid_height_m=30.482).warnings[0]
    wrong = results("47.61, -122.33", zone="4602")
    assert "King County, WA, which Washington South (4602) does not serve" in wrong.warnings[-1]
    assert names(wrong.zones) == ["Washington South", "Washington North"]


def test_a_zone_on_another_datum_stands_alone():
    point = results(HILLSBORO, "262 m", zone="EPSG:32019")
    assert (point.datum, len(point.zones), point.zones[0].bounds) == ("NAD 27", 1, None)


def test_a_coarse_position_says_so():
    assert results("36.06, -79.12").coarseness.endswith("3,642 usft.")
    assert results(HILLSBORO).coarseness == ""
