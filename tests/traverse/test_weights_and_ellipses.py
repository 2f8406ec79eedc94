"""Weights from the instrument, and error ellipses, against plain error propagation."""

import cmath
import math

import numpy as np
import pytest

from surveycalc.traverse import statistics
from surveycalc.traverse.least_squares import adjust
from surveycalc.traverse.network import Given, Instrument, Network, Observation

SECOND = math.radians(1 / 3600)
INSTRUMENT = Instrument(angle_seconds=3, centering_m=0.002)
POINTS = np.array([0, 60, cmath.rect(40, 2.0)])  # the instrument, the backsight and the foresight


def sigmas_of(*observations):
    control = {"A": Given(POINTS[0], 0, 0), "B": Given(POINTS[1], 0, 0), "P": Given(POINTS[2])}
    network = Network(control, [*observations, Observation("distance", "A", "P", 40)])
    return adjust(network, INSTRUMENT).sigmas


def centering_error(quantity):
    """What 2 mm in each coordinate of each point does to a quantity, by numerical derivatives."""
    steps = 1e-6 * np.vstack([np.eye(3), 1j * np.eye(3)])
    return 0.002 * math.hypot(*((quantity(POINTS + step) - quantity(POINTS - step)) / 2e-6 for step in steps))


def test_an_angle_is_weighted_for_centering_at_its_three_points():
    centering = centering_error(lambda p: cmath.phase((p[2] - p[0]) / (p[1] - p[0])))
    sigma = sigmas_of(Observation("angle", "A", "P", 2.0, back="B"))[0]
    assert sigma == pytest.approx(math.hypot(3 * SECOND, centering), rel=1e-6)


def test_a_direction_has_half_the_variance_of_an_angle():
    centering = centering_error(lambda p: cmath.phase(p[2] - p[0]))
    back = Observation("direction", "A", "B", 0, group="1")
    ahead = Observation("direction", "A", "P", 2.0, group="1")
    expected = math.hypot(3 * SECOND / math.sqrt(2), centering)
    assert sigmas_of(back, ahead)[1] == pytest.approx(expected, rel=1e-6)


def ellipse_of(azimuth_degrees, *errors_m):
    """Of a point 100 m off, whose direction is good to 1 mm and each of whose distances to 10 mm."""
    azimuth = Observation("azimuth", "A", "P", math.radians(azimuth_degrees), 0.001 / 100)
    distances = [Observation("distance", "A", "P", 100 + error, 0.01) for error in errors_m]
    adjustment = adjust(Network({"A": Given(0j, 0, 0)}, [azimuth, *distances]), INSTRUMENT)
    return statistics.ellipses(adjustment, adjustment.covariances)[1]


@pytest.mark.parametrize("azimuth", [30, 110])
def test_an_ellipse_lies_along_the_weaker_measurement(azimuth):
    assert ellipse_of(azimuth, 0) == pytest.approx([0.01 * 2.4477, 0.001 * 2.4477, azimuth], abs=1e-5)


@pytest.mark.parametrize(("error_m", "variance"), [(0.01, 2), (0.001, 1)])
def test_an_ellipse_grows_with_the_reference_variance_but_never_shrinks(error_m, variance):
    """Two distances, ±e from their mean, give a reference variance of 2e²/σ²."""
    major = ellipse_of(30, error_m, -error_m)[0]
    assert major == pytest.approx(2.4477 * 0.01 / math.sqrt(2) * math.sqrt(variance), abs=1e-5)
