"""The limits on a project's factor, from just inside and just outside."""

import cmath
import math
from decimal import Decimal

import pytest

from surveycalc.geodesy.conformal import Lambert
from surveycalc.geodesy.spcs83 import geoid_range_m
from surveycalc.ground.hand_check import require_agreement
from surveycalc.ground.system import Factor, GroundSystem
from tests.ground.cases import GIVEN_FACTOR, NCDOT, YADKIN, results_of, station_at, status
from tests.independent import on_grid, scale_at
from tests.limits import refused_if


@pytest.mark.parametrize(
    ("factor", "is_refused"),
    [("0.997999999", True), ("0.998", False), ("1.002", False), ("1.002000001", True)],
)
def test_a_given_factor_lies_between_0_998_and_1_002(factor, is_refused):
    with refused_if(is_refused, "beyond 0.998"):
        results_of(NCDOT, **GIVEN_FACTOR, factor=factor)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("spread", [[0], [-40e-6, 40e-6]], ids=["one station", "the mean of two"])
@pytest.mark.parametrize(
    ("choices", "ratio", "expected"),
    [
        ({}, 40_002, "pass"),
        ({}, 39_998, "fail"),
        ({"tolerance_ratio": 50_000}, 50_002, "pass"),
        ({"tolerance_ratio": 50_000}, 49_998, "fail"),
    ],
)
def test_a_line_is_better_than_1_in_40000_or_the_projects_own_ratio(sign, spread, choices, ratio, expected):
    line_factor = 0.9999 * (1 + sign / ratio)
    control = [
        station_at(f"S{number}", YADKIN + 500 * number, combined_factor=f"{line_factor + part:.12f}")
        for number, part in enumerate(spread)
    ]
    assert status(results_of(NCDOT, control, **GIVEN_FACTOR, factor="0.9999", **choices), "Lines") == expected


@pytest.mark.parametrize(
    ("longitude", "highest_m"), [(-77.99, 200), (-78.01, 400), (-79.99, 400), (-80.01, 2040)]
)
@pytest.mark.parametrize("side", ["low", "high"])
@pytest.mark.parametrize(("ppm", "is_doubted"), [(24.9, False), (25.1, True)])
def test_without_heights_a_factor_is_within_25_ppm_of_what_the_ground_there_allows(
    longitude, highest_m, side, ppm, is_doubted
):
    origin = on_grid(35.8, longitude)
    lowest_geoid, highest_geoid = geoid_range_m(35.8, longitude)
    factors = {
        "low": scale_at(origin) / (1 + (highest_m + highest_geoid) / 6_372_000) - ppm * 1e-6,
        "high": scale_at(origin) / (1 + lowest_geoid / 6_372_000) + ppm * 1e-6,
    }
    choices = GIVEN_FACTOR | {"origin": "station", "origin_station": "A", "factor": f"{factors[side]:.9f}"}
    checks = results_of(NCDOT, [station_at("A", origin)], **choices)["checks"]
    assert [check["status"] for check in checks if "plausible" in check["title"]] == [
        "fail" if is_doubted else "unchecked"
    ]


@pytest.mark.parametrize(
    ("own", "refusal"),
    [
        ("0.999944404", "differs"),
        ("0.999944405", ""),
        ("0.999944425", ""),
        ("0.999944426", "differs"),
        ("0.99994442", ""),
        ("1.00005559", "reciprocal"),
        ("1.00005561", "Find the cause"),
    ],
)
def test_a_checkers_own_factor_agrees_to_one_in_the_eighth_decimal(own, refusal):
    with refused_if(bool(refusal), refusal):
        require_agreement(Decimal(own), Factor(Decimal("0.999944415")))


@pytest.mark.parametrize(("own", "is_refused"), [("0.99994440", False), ("0.9999444", True)])
def test_a_checkers_own_factor_has_eight_decimals(own, is_refused):
    with refused_if(is_refused, "eight decimals"):
        require_agreement(Decimal(own), Factor(Decimal("0.999944401")))


def second_computation():
    results = results_of(NCDOT, [station_at("A", YADKIN)], **GIVEN_FACTOR, factor="0.9999")
    return status(results, "Second computation")


@pytest.mark.parametrize(
    ("stretch", "turn_seconds", "expected"),
    [(0.9e-8, 0, "pass"), (1.1e-8, 0, "fail"), (0, 0.009, "pass"), (0, 0.011, "fail")],
)
def test_the_second_computation_allows_1e_8_in_scale_and_a_hundredth_of_a_second(
    monkeypatch, stretch, turn_seconds, expected
):
    derivative = Lambert._derivative
    error = cmath.rect(1 + stretch, math.radians(turn_seconds / 3600))
    monkeypatch.setattr(Lambert, "_derivative", lambda self, w: derivative(self, w) * error)
    assert second_computation() == expected


@pytest.mark.parametrize(
    ("north", "east", "expected"),
    [(8e-9, 0, "pass"), (10e-9, 0, "fail"), (0, 17e-9, "pass"), (0, 19e-9, "fail")],
)
def test_the_second_computation_allows_a_millimeter_or_two_in_position(monkeypatch, north, east, expected):
    to_geographic = Lambert.to_geographic

    def displaced(self, *grid):
        latitude, longitude = to_geographic(self, *grid)
        return latitude + north, longitude + east

    monkeypatch.setattr(Lambert, "to_geographic", displaced)
    assert second_computation() == expected


@pytest.mark.parametrize(("error_m", "expected"), [(0.00019, "pass"), (0.00021, "fail")])
def test_the_second_computation_allows_two_in_a_ground_coordinates_fourth_decimal(
    monkeypatch, error_m, expected
):
    to_ground = GroundSystem.to_ground
    monkeypatch.setattr(
        GroundSystem, "to_ground", lambda self, north, east: to_ground(self, north, east + error_m)
    )
    assert second_computation() == expected
