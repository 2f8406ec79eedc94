"""The limits on angles, distances and zones, from just inside and just outside."""

import pyproj
import pytest

from surveycalc.geodesy.angles import parse_angle, parse_bearing, parse_coordinate
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.ecef import Position
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.distance.steps import between_positions
from tests.independent import GRS80, MILE_M, NORTH_CAROLINA
from tests.limits import refused_if


@pytest.mark.parametrize(
    ("axis", "last_accepted", "degrees", "first_refused"),
    [
        ("latitude", "90", 90, "90.000001"),
        ("latitude", "-90", -90, "-90.000001"),
        ("longitude", "-180", -180, "-180.000001"),
        ("longitude", "360", 0, "360.000001"),
        ("latitude", "35 59 00 N", 35 + 59 / 60, "35 60 00 N"),
        ("latitude", "35 00 59.99 N", 35 + 59.99 / 3600, "35 00 60.00 N"),
    ],
)
def test_a_latitude_or_longitude_keeps_to_its_range(axis, last_accepted, degrees, first_refused):
    assert parse_coordinate(last_accepted, axis) == pytest.approx(degrees, abs=1e-12)
    with refused_if(True, "beyond|under 60"):
        parse_coordinate(first_refused, axis)


@pytest.mark.parametrize(
    ("text", "is_refused"), [("1 59 59.99", False), ("1 60 00", True), ("1 00 60", True)]
)
def test_an_angles_minutes_and_seconds_are_under_60(text, is_refused):
    with refused_if(is_refused, "not an angle"):
        parse_angle(text)


@pytest.mark.parametrize(("text", "is_refused"), [("N 90 00 00 E", False), ("N 90 00 00.1 E", True)])
def test_a_bearing_is_up_to_90_degrees(text, is_refused):
    with refused_if(is_refused, "not a bearing"):
        parse_bearing(text)


def distance_of(length_m):
    longitude, latitude, _ = GRS80.fwd(-100.78, 46.81, 60, length_m)
    return between_positions(Position(46.81, -100.78, 500), Position(latitude, longitude, 500), Unit.METER)


@pytest.mark.parametrize(("beyond_m", "is_warned_of"), [(-0.01, False), (0.01, True)])
def test_a_ground_distance_over_100_miles_is_warned_of(beyond_m, is_warned_of):
    assert bool(distance_of(100 * MILE_M + beyond_m).warnings) == is_warned_of


@pytest.mark.parametrize(("length_m", "is_refused"), [(0.00011, False), (0.00009, True)])
def test_positions_within_a_tenth_of_a_millimeter_are_the_same(length_m, is_refused):
    with refused_if(is_refused, "same latitude and longitude"):
        distance_of(length_m)


@pytest.mark.parametrize(("shift_m", "state_plane"), [(0.0019, "3200"), (0.0021, "")])
def test_a_definition_within_2_mm_of_a_state_plane_zone_is_that_zone(shift_m, state_plane):
    text = pyproj.CRS(NORTH_CAROLINA).to_wkt().replace("609601.22", f"{609601.22 + shift_m:.4f}")
    assert find_zone(text).state_plane == state_plane
