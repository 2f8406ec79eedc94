"""NCDOT's limits, from just inside and just outside."""

from statistics import fmean

import pytest

from tests.ground.cases import NCDOT, YADKIN, results_of, station_at, status
from tests.independent import scale_at

RADIUS_M = 6_370_944
ROLES = {"begin": "A", "reference": "B", "end": "C"}


def corridor(back, ahead, **values):
    """Three stations, of which B is the reference and the middle."""
    points = {"A": YADKIN - back, "B": YADKIN, "C": YADKIN + ahead}
    return [station_at(name, point, **values) for name, point in points.items()]


@pytest.mark.parametrize(("second_leg", "rule"), [(2414.0, "Short-project rule"), (2414.1, "1/6 rule")])
def test_the_rule_changes_at_three_miles_along_the_legs(second_leg, rule):
    """Three miles is 4828.032 m. The legs are at right angles, so the ends are much nearer than that."""
    points = [YADKIN - 2414j, YADKIN, YADKIN + second_leg]
    elevations = [300, 420, 310]
    control = [station_at(n, p, elevation=h) for n, p, h in zip("ABC", points, elevations, strict=True)]
    scales = [scale_at(point) for point in points]
    a, b, c = (k * RADIUS_M / (RADIUS_M + h - 33) for k, h in zip(scales, elevations, strict=True))
    factors = {
        "Short-project rule": fmean(scales) * RADIUS_M / (RADIUS_M + 310 - 33),
        "1/6 rule": (a + 4 * b + c) / 6,
    }

    results = results_of(NCDOT, control, **ROLES)

    assert results["derivation"]["rule"] == rule
    assert float(results["factor"]["value"]) == pytest.approx(factors[rule], abs=1e-9)


@pytest.mark.parametrize("way", [1, -1j, 1 + 1j], ids=["north", "west", "each axis by itself"])
@pytest.mark.parametrize(("shift_m", "expected"), [(0.999, "pass"), (1.001, "fail")])
def test_localized_coordinates_stay_within_a_meter_of_the_grid(way, shift_m, expected):
    reach = shift_m / (1 / 0.9999 - 1)
    control = corridor(9000 * way, reach * way, combined_factor="0.9999")
    assert status(results_of(NCDOT, control, **ROLES), "within 1 m") == expected


@pytest.mark.parametrize(
    ("share", "expected"), [(0.249, "warning"), (0.251, "pass"), (0.749, "pass"), (0.751, "warning")]
)
def test_the_middle_station_lies_from_25_to_75_percent_of_the_way(share, expected):
    control = corridor(8000j * share, 8000j * (1 - share), elevation=300)
    assert status(results_of(NCDOT, control, **ROLES), "Middle station") == expected


@pytest.mark.parametrize(("count", "is_lacking"), [(1, True), (2, False)])
def test_a_factor_needs_two_stations(count, is_lacking):
    control = corridor(1000, 1000, elevation=300)[:count]
    assert bool(results_of(NCDOT, control, reference="")["lacks"]) == is_lacking
