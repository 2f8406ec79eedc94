import numpy as np
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st

from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone, search_zones
from surveycalc.geodesy.placement import place_geographic, place_grid
from surveycalc.geodesy.proj import by_proj
from surveycalc.geodesy.units import Unit
from tests.published import rows, sample

ZONES = [zone for zone in search_zones("") if zone.state_plane]
# From NGS's Coordinate Conversion and Transformation Tool: one zone of each kind, and the oddest two.
NGS = """zone,latitude,longitude,northing_m,easting_m,scale_factor,convergence_deg
3200,36.5,-81.5,307904.529985,385622.483919,1.00011011,-1.44292564
0901,28.0,-80.75,406234.170874,224589.064445,0.99994864,0.11736848
5001,59.5,-135.75,855336.983937,700642.791273,0.99996644,-1.75676917
1600,37.5,-85.0,1129746.482883,1566313.487934,0.99992640,0.46047053
5400,13.302777777777779,144.66555555555556,178182.078199,90850.294681,1.00000104,-0.01943042
"""


def one(value):
    return np.array([float(value)])


def assert_agrees_with_ngs(row):
    zone = find_zone(row["zone"])
    placed = place_geographic(zone, one(row["latitude"]), one(row["longitude"]), str)
    scale, convergence = zone.projection.scale_and_convergence(placed.latitude, placed.longitude)
    back = place_grid(zone, one(row["northing_m"]), one(row["easting_m"]), Unit.METER, str)
    assert placed.northing_m == pytest.approx(float(row["northing_m"]), abs=0.001)
    assert placed.easting_m == pytest.approx(float(row["easting_m"]), abs=0.001)
    assert scale == pytest.approx(float(row["scale_factor"]), abs=1e-8)
    assert convergence == pytest.approx(float(row["convergence_deg"]), abs=0.01 / 3600)
    assert back.latitude == pytest.approx(placed.latitude, abs=9e-9)
    assert back.longitude == pytest.approx(placed.longitude, abs=9e-9)


@pytest.mark.parametrize("row", rows(NGS), ids=lambda row: row["zone"])
def test_each_kind_of_zone_agrees_with_ngs(row):
    assert_agrees_with_ngs(row)


def test_every_sampled_zone_agrees_with_ngs():
    table = rows(sample("ngs/ncat-state-plane.csv"))
    assert len(table) > 60
    for row in table:
        assert_agrees_with_ngs(row)


@pytest.mark.parametrize("zone", ZONES, ids=lambda zone: zone.code)
def test_closed_formulas_agree_with_proj_at_every_zones_corners(zone):
    box = zone.extent
    latitude, longitude = np.array([box.south, box.north] * 2), np.array([box.west] * 2 + [box.east] * 2)
    factors = pyproj.Proj(zone.crs).get_factors(longitude, latitude)
    scale, convergence = zone.projection.scale_and_convergence(latitude, longitude)
    gap = np.subtract(
        zone.projection.to_grid(latitude, longitude), by_proj(zone.crs).to_grid(latitude, longitude)
    )
    assert np.abs(gap).max() < 0.001
    assert scale == pytest.approx(factors.meridional_scale, abs=1e-8)
    assert convergence == pytest.approx(factors.meridian_convergence, abs=0.01 / 3600)


@given(st.sampled_from(ZONES), st.floats(0, 1), st.floats(0, 1))
def test_geographic_to_grid_and_back_returns_the_point(zone, up, across):
    box = zone.extent
    latitude, longitude = one(box.south + up * (box.north - box.south)), one(box.west + across * box.width)
    back = zone.projection.to_geographic(*zone.projection.to_grid(latitude, longitude))
    assert back[0] == pytest.approx(latitude, abs=1e-10)
    assert (back[1] - longitude + 180) % 360 - 180 == pytest.approx(0, abs=1e-10)


def test_all_125_zones_are_found_by_code_name_and_label():
    assert len(ZONES) == 125
    for zone in ZONES:
        assert find_zone(zone.code) is find_zone(zone.name) is find_zone(zone.label) is zone


@pytest.mark.parametrize(
    ("text", "code"),
    [("101", "0101"), ("WA S", "4602"), ("nc", "3200"), ("California zone III", "0403"), ("ND N", "3301")],
)
def test_a_zone_is_found_by_its_usual_short_forms(text, code):
    assert find_zone(text).code == code


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Washington", "several zones"),
        ("9999", "No zone"),
        ("", "No zone"),
        ("EPSG:4326", "not a map projection"),
        ("EPSG:5070", "not conformal"),
        ("EPSG:3857", "not conformal"),
        ("EPSG:2048", "westward"),
        ("EPSG:1", "cannot use"),
    ],
)
def test_what_is_not_one_conformal_zone_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        find_zone(text)


def test_an_epsg_zone_knows_its_unit_realization_and_state_plane_zone():
    zone = find_zone("epsg:6543")
    assert (zone.unit, zone.datum, zone.state_plane) == ("usft", "NAD 83(2011)", "3200")
    assert find_zone("EPSG:2265").unit == "ift"
    assert find_zone("ESRI:102720").unit == "usft"
    assert find_zone("EPSG:32115").state_plane == "3101"


def test_a_conformal_projection_without_closed_formulas_works_through_proj():
    # The worked example for the oblique stereographic in IOGP's Guidance Note 7-2.
    zone = find_zone("EPSG:28992")
    assert zone.projection.to_grid(one(53), one(6)) == pytest.approx((557057.739, 196105.283), abs=0.001)
    origin = one(52.15616055555555), one(5.38763888888889)
    assert zone.projection.scale_and_convergence(*origin)[0] == pytest.approx(0.9999079, abs=1e-9)


@pytest.mark.parametrize(
    ("northing", "easting", "unit", "cure"),
    [
        (453199.446, 263823.350, "m", "swapped"),
        (865560.441, 1486871.849, "m", "unit were feet"),
        (1100000, 3500000, "m", "another zone as they are: Virginia South"),
        (4e7 + 263823, 453199, "m", "Check the zone"),
    ],
)
def test_a_point_far_outside_is_refused_with_what_would_fit(northing, easting, unit, cure):
    with pytest.raises(InputError, match=cure):
        place_grid(find_zone("3200"), one(northing), one(easting), Unit(unit), str)


def test_a_point_within_a_degree_of_the_zone_gets_a_warning():
    zone = find_zone("3200")
    assert "0.91° outside" in place_geographic(zone, one(37.5), one(-80), str).warning
    assert not place_geographic(zone, one(36), one(-80), str).warning
    with pytest.raises(InputError, match="Virginia"):
        place_geographic(zone, one(37.7), one(-79), str)
    with pytest.raises(InputError, match="other sign"):
        place_geographic(zone, one(36), one(80), str)


def test_a_long_array_gives_the_same_as_its_parts():
    projection, latitude = find_zone("1202").projection, np.linspace(37, 42, 40_000)
    northing = projection.to_grid(latitude, latitude * 0 - 90)[0]
    assert northing[::100] == pytest.approx(
        projection.to_grid(latitude[::100], np.full(400, -90.0))[0], abs=1e-8
    )
