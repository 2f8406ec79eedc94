"""The limits on a calibration, from just inside and just outside."""

from decimal import Decimal

import numpy as np
import pytest

from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.system import Factor, GroundSystem
from surveycalc.tasks.calibration.checks import area_check, common_point_checks
from surveycalc.tasks.calibration.fit import calibrate, calibrate_geographic
from tests.ground.cases import YADKIN
from tests.independent import MILE_M, geographic, scale_at
from tests.limits import refused_if

DIAMOND = np.array([1, 1j, -1, -1j])
FOOT_M = 0.3048


def system_with(factor):
    return GroundSystem(find_zone("3200"), Factor(Decimal(factor)), Unit.METER, Unit.METER)


def judged(calibration, title):
    (found,) = (check for check in common_point_checks(calibration, system_with(1)) if title in check.title)
    return found


def fitted(local, ground):
    return calibrate(list("ABCD"), local, YADKIN + ground)


def fitted_to_angles(grid, ground):
    latitude, longitude = np.array([geographic(point) for point in grid]).T
    return calibrate_geographic(list("ABCD"), latitude, longitude, ground, find_zone("3200").ellipsoid)


@pytest.mark.parametrize(("beyond_m", "expected"), [(-0.01, "pass"), (0.01, "warning")])
def test_the_points_span_up_to_three_miles(beyond_m, expected):
    points = DIAMOND * (3 * MILE_M + beyond_m) / 2
    assert judged(fitted(points, points), "3 miles").status == expected


@pytest.mark.parametrize(("feet", "expected"), [(0.0499, "pass"), (0.0501, "warning")])
class TestFiveHundredthsOfAFoot:
    def test_limits_the_residuals(self, feet, expected):
        """A stretch along one axis and a squeeze along the other: no conformal fit takes up any of it."""
        calibration = fitted(500 * DIAMOND, 500 * DIAMOND + feet * FOOT_M * DIAMOND.conjugate())
        assert judged(calibration, "Residuals").status == expected

    def test_limits_the_worst_error_over_the_area(self, feet, expected):
        assert area_check(np.array([0, 0, feet * FOOT_M * (0.6 - 0.8j)]), Unit.US_FOOT).status == expected

    def test_limits_a_shift_that_the_fit_would_hide(self, feet, expected):
        grid = YADKIN + 500 * DIAMOND
        assert judged(fitted_to_angles(grid, grid + feet * FOOT_M), "Projection agrees").status == expected


@pytest.mark.parametrize(("share", "expected"), [(0.0501, "pass"), (0.0499, "warning")])
def test_the_points_spread_across_at_least_a_twentieth_as_far_as_along(share, expected):
    points = 500 * (DIAMOND.real + 1j * share * DIAMOND.imag)
    assert judged(fitted(points, points), "spread").status == expected


@pytest.mark.parametrize(
    ("ppm", "expected"), [(-100.1, "warning"), (-99.9, "pass"), (99.9, "pass"), (100.1, "warning")]
)
def test_the_scale_from_a_plane_is_within_100_ppm(ppm, expected):
    assert judged(fitted(500 * DIAMOND, 500 * DIAMOND * (1 + ppm * 1e-6)), "Scale").status == expected


@pytest.mark.parametrize(("ppm", "expected"), [(999, "pass"), (1001, "warning")])
def test_the_scale_from_latitudes_and_longitudes_is_within_1000_ppm(ppm, expected):
    ground = YADKIN + 500 * DIAMOND / scale_at(YADKIN) * (1 + ppm * 1e-6)
    assert judged(fitted_to_angles(YADKIN + 500 * DIAMOND, ground), "Scale").status == expected


@pytest.mark.parametrize("ratio", [FOOT_M, 1 / FOOT_M])
@pytest.mark.parametrize(("percent", "blames_the_unit"), [(0.99, True), (1.01, False)])
def test_a_scale_within_a_percent_of_a_foot_blames_the_unit(ratio, percent, blames_the_unit):
    calibration = fitted(500 * DIAMOND, 500 * DIAMOND * ratio * (1 + percent / 100))
    assert ("were read as" in judged(calibration, "Scale").finding) == blames_the_unit


@pytest.mark.parametrize(("apart_m", "is_refused"), [(0.0101, False), (0.0099, True)])
def test_points_within_a_centimeter_are_one_point(apart_m, is_refused):
    points = np.array([0, apart_m, 500, 500j])
    with refused_if(is_refused, "A and B are the same point"):
        fitted(points, points)


@pytest.mark.parametrize(("count", "is_refused"), [(3, False), (2, True)])
def test_a_fit_needs_three_points(count, is_refused):
    with refused_if(is_refused, "three or more"):
        calibrate(list("ABC")[:count], DIAMOND[:count], DIAMOND[:count])
