"""The limits on a study of distortion, from just inside and just outside."""

from dataclasses import replace

import pyproj
import pytest
import shapely

from surveycalc.distortion.area import buffered, extent_of
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import project_control
from surveycalc.tasks.distortion.study import ground_of, require_near, station_checks
from surveycalc.tasks.project.compute import compute
from tests.ground.cases import GIVEN_FACTOR, NCDOT, YADKIN, station_at, status
from tests.independent import MILE_M, NORTH_CAROLINA, on_grid, scale_at
from tests.limits import refused_if

NORTH_EDGE = pyproj.CRS(NORTH_CAROLINA).area_of_use.north


@pytest.mark.parametrize(("percent", "expected"), [(95.4, "pass"), (94.6, "warning")])
def test_95_percent_of_the_area_is_within_the_tolerance(percent, expected):
    """A strip on the ellipsoid, whose scale grows to the south. The factor puts 50 ppm at one latitude."""
    south, north, west, east = 34.2, 34.4, -78.51, -78.5
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    last_within = north - (north - south) * percent / 100
    factor = scale_at(on_grid(last_within, east)) / (1 + 50e-6)
    settings = replace(NCDOT, **GIVEN_FACTOR, factor=f"{factor:.10f}", tolerance_ratio=20_000)
    control = [station_at("A", on_grid(34.3, -78.505), ellipsoid_height=0)]

    results = compute(settings, control, study={"area": "strip.geojson", "buffer": "", "rings": [[ring]]})

    assert results["area"]["percent_within_tolerance"] == pytest.approx(percent, abs=0.2)
    assert status(results, "95% of the area") == expected


@pytest.mark.parametrize(
    ("gap_m", "expected"), [(-30.2, "fail"), (-29.8, "pass"), (29.8, "pass"), (30.2, "fail")]
)
def test_a_terrain_model_agrees_with_the_stations_within_30_m(gap_m, expected):
    def control(height_m):
        return project_control(NCDOT, [station_at("A", YADKIN, ellipsoid_height=height_m)])

    (check,) = station_checks(ground_of({}, control(300 + gap_m)), control(300), Unit.METER, has_terrain=True)
    assert check.status == expected


def area_north_of_the_zone(degrees):
    return shapely.box(-80, NORTH_EDGE + degrees, -79.9, NORTH_EDGE + degrees + 0.1)


@pytest.mark.parametrize(("miles", "is_warned_of"), [(5.98, False), (6.02, True)])
def test_an_area_over_six_miles_outside_the_zone_is_warned_of(miles, is_warned_of):
    area = area_north_of_the_zone(miles * MILE_M / 110_970)  # a degree of latitude there
    assert bool(require_near(find_zone("3200"), area)) == is_warned_of


@pytest.mark.parametrize(("degrees", "is_refused"), [(0.999, False), (1.001, True)])
def test_an_area_over_a_degree_outside_the_zone_is_refused(degrees, is_refused):
    with refused_if(is_refused, "69 miles outside"):
        require_near(find_zone("3200"), area_north_of_the_zone(degrees))


@pytest.mark.parametrize(
    ("meters", "is_refused"),
    [(0.99, True), (1, False), (50 * MILE_M - 0.1, False), (50 * MILE_M + 0.1, True)],
)
def test_a_buffer_is_from_a_meter_to_50_miles(meters, is_refused):
    with refused_if(is_refused, r"between 1 m \(3\.3 feet\) and 50 miles"):
        buffered(shapely.Point(-80, 36), meters)


@pytest.mark.parametrize(
    ("last_accepted", "first_refused"),
    [
        ((-110, 30, -80, 31), (-110.01, 30, -80, 31)),
        ((-81, 10, -80, 40), (-81, 10, -80, 40.01)),
        ((-81, 84, -80, 85), (-81, 84, -80, 85.01)),
        ((-81, -85, -80, -84), (-81, -85.01, -80, -84)),
    ],
)
def test_an_area_is_up_to_30_degrees_across_and_5_from_a_pole(last_accepted, first_refused):
    extent_of(shapely.box(*last_accepted))
    with refused_if(True, "over 30° across"):
        extent_of(shapely.box(*first_refused))
