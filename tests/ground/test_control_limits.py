"""The limits on control, whatever the method, from just inside and just outside."""

from dataclasses import replace

import pyproj
import pytest

from surveycalc.ground.datum import project_control
from surveycalc.ground.inputs import Station
from tests.ground.cases import GIVEN_FACTOR, NCDOT, YADKIN, results_of, station_at, status
from tests.independent import NORTH_CAROLINA, gaussian_radius_m, geographic, on_grid, scale_at
from tests.limits import refused_if

EXTENT = pyproj.CRS(NORTH_CAROLINA).area_of_use


def results_with(*control, factor="0.9999"):
    return results_of(NCDOT, control, **GIVEN_FACTOR, factor=factor)


@pytest.mark.parametrize("field", ["scale_factor", "combined_factor"])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("ppm", "expected"), [(0.99, "pass"), (1.01, "warning"), (4.99, "warning"), (5.01, "fail")]
)
def test_a_published_factor_warns_past_1_ppm_and_fails_past_5(field, sign, ppm, expected):
    radius = gaussian_radius_m(geographic(YADKIN)[0])
    true = {"scale_factor": scale_at(YADKIN), "combined_factor": scale_at(YADKIN) * radius / (radius + 270)}
    published = {field: f"{true[field] * (1 + sign * ppm * 1e-6):.10f}"}
    sound = station_at("A", YADKIN + 1j, ellipsoid_height=270, **{field: f"{true[field]:.10f}"})
    doubtful = station_at("B", YADKIN, ellipsoid_height=270, **published)
    assert status(results_with(sound, doubtful), "Published factors") == expected


@pytest.mark.parametrize(
    ("gap_m", "expected"), [(-1.51, "fail"), (-1.49, "pass"), (1.49, "pass"), (1.51, "fail")]
)
def test_three_heights_agree_within_a_meter_and_a_half(gap_m, expected):
    station = station_at("A", YADKIN, elevation=300, geoid_height=-33, ellipsoid_height=f"{267 + gap_m:.2f}")
    assert status(results_with(station), "Geoid heights") == expected


@pytest.mark.parametrize(
    ("geoid_m", "expected"), [(-50.01, "fail"), (-49.99, "warning"), (-25.01, "warning"), (-24.99, "fail")]
)
def test_a_geoid_height_that_is_not_the_countys_fails_only_beyond_the_states_range(geoid_m, expected):
    sound = station_at("A", on_grid(35.8, -79), elevation=100, geoid_height=-33)
    doubtful = station_at("B", on_grid(35.8, -79.01), elevation=100, geoid_height=geoid_m)
    assert status(results_with(sound, doubtful), "Geoid heights") == expected


@pytest.mark.parametrize("way", [1, 1j], ids=["north", "east"])
@pytest.mark.parametrize(
    ("places", "gap_m", "expected"),
    [(9, 0.0095, "pass"), (9, 0.0105, "fail"), (5, 1.11, "pass"), (5, 1.13, "fail")],
)
def test_grid_and_geographic_agree_to_a_centimeter_and_the_last_typed_digit(way, places, gap_m, expected):
    typed = {"latitude": f"{36.1:.{places}f}", "longitude": f"{-80.7:.{places}f}"}
    station = station_at("A", on_grid(36.1, -80.7) + gap_m * way, **typed)
    assert status(results_with(station), "Grid and geographic") == expected


def outside(side, degrees):
    return {
        "north": (EXTENT.north + degrees, -79),
        "south": (EXTENT.south - degrees, -79),
        "west": (35, EXTENT.west - degrees),
        "east": (35, EXTENT.east + degrees),
    }[side]


@pytest.mark.parametrize("side", ["north", "south", "west", "east"])
@pytest.mark.parametrize(("degrees", "expected"), [(-0.001, "pass"), (0.001, "warning"), (0.999, "warning")])
def test_a_station_up_to_a_degree_outside_the_zone_is_warned_of(side, degrees, expected):
    inside = station_at("A", YADKIN)
    doubtful = station_at("B", on_grid(*outside(side, degrees)))
    assert status(results_with(inside, doubtful), "Stations within the zone") == expected


@pytest.mark.parametrize("side", ["north", "south", "west", "east"])
@pytest.mark.parametrize(("degrees", "is_refused"), [(0.999, False), (1.001, True)])
def test_a_station_over_a_degree_outside_the_zone_is_refused(side, degrees, is_refused):
    latitude, longitude = outside(side, degrees)
    by_angles = Station("A", "3200", "m", latitude=f"{latitude:.6f}", longitude=f"{longitude:.6f}")
    for station in (by_angles, station_at("A", on_grid(latitude, longitude))):
        with refused_if(is_refused, "1.0° outside"):
            results_with(station)


@pytest.mark.parametrize(
    ("field", "last_accepted", "first_refused"),
    [
        ("elevation", "-1000", "-1000.001"),
        ("elevation", "9000", "9000.001"),
        ("elevation", "29527 usft", "29528 usft"),
        ("ellipsoid_height", "-1000", "-1000.001"),
        ("ellipsoid_height", "9000", "9000.001"),
        ("geoid_height", "-400", "-400.001"),
        ("geoid_height", "400", "400.001"),
        ("scale_factor", "0.998", "0.997999999"),
        ("scale_factor", "1.002", "1.002000001"),
        ("combined_factor", "0.998", "0.997999999"),
        ("combined_factor", "1.002", "1.002000001"),
    ],
)
def test_an_impossible_height_or_factor_is_refused(field, last_accepted, first_refused):
    assert results_with(station_at("A", YADKIN, **{field: last_accepted}))["lacks"] == []
    with refused_if(True, f"Station A, {field.replace('_', ' ')}"):
        results_with(station_at("A", YADKIN, **{field: first_refused}))


@pytest.mark.parametrize(("length", "is_refused"), [(60, False), (61, True)])
def test_a_name_has_up_to_60_characters(length, is_refused):
    with refused_if(is_refused, "up to 60 characters"):
        results_with(station_at("A" * length, YADKIN))


@pytest.mark.parametrize(("count", "is_refused"), [(5000, False), (5001, True)])
def test_a_project_has_up_to_5000_stations(count, is_refused):
    one = station_at("A", YADKIN)
    with refused_if(is_refused, "limit of 5,000"):
        project_control(NCDOT, [replace(one, name=str(number)) for number in range(count)])
