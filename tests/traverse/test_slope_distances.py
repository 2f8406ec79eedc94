"""Slope distances, against lines laid out on a sphere."""

import math

import pytest

from surveycalc.traverse.shots import level

RADIUS_M = 6_372_000
REFRACTION = 0.13


@pytest.mark.parametrize("face", ["direct", "reverse"])
@pytest.mark.parametrize(("arc_m", "rise_m"), [(1000, 0), (2000, 250), (2000, -250), (300, 150)])
def test_a_slope_distance_is_leveled_for_curvature_and_refraction(face, arc_m, rise_m):
    angle = arc_m / RADIUS_M
    ahead = (RADIUS_M + rise_m) * math.sin(angle)
    up = (RADIUS_M + rise_m) * math.cos(angle) - RADIUS_M
    zenith = math.atan2(ahead, up) - REFRACTION * angle / 2  # refraction makes a target look higher
    if face == "reverse":
        zenith = math.tau - zenith
    at_mean_height = (RADIUS_M + rise_m / 2) * angle

    assert level(math.hypot(ahead, up), zenith) == pytest.approx((at_mean_height, rise_m), abs=0.0001)


def test_a_level_sight_of_a_kilometer_ends_68_mm_higher():
    assert level(1000, math.pi / 2)[1] == pytest.approx(0.068, abs=0.0005)
