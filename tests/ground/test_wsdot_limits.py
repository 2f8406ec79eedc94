"""WSDOT's limits, from just inside and just outside."""

import pytest

from tests.ground.cases import WASHINGTON, results_of, station_at, status
from tests.independent import MILE_M

KITTITAS = 184_000 + 494_000j
NORTHEAST = 0.6 + 0.8j


def control_at(*offsets, elevations=None):
    return [
        station_at(f"S{number}", KITTITAS + offset, "4602", elevation=elevation, geoid_height=-20)
        for number, (offset, elevation) in enumerate(
            zip(offsets, elevations or [500] * len(offsets), strict=True)
        )
    ]


def limits_at(*offsets):
    return "\n".join(f"{(KITTITAS + offset).real:.4f}, {(KITTITAS + offset).imag:.4f}" for offset in offsets)


@pytest.mark.parametrize(("beyond_m", "expected"), [(-0.01, "pass"), (0.01, "warning")])
def test_a_project_spans_up_to_six_miles(beyond_m, expected):
    far_end = (6 * MILE_M + beyond_m) * NORTHEAST
    by_control = results_of(WASHINGTON, control_at(0, far_end, 3000))
    by_limits = results_of(WASHINGTON, control_at(0, 3000), limits=limits_at(0, far_end))
    assert status(by_control, "6 miles") == expected
    assert status(by_limits, "6 miles") == expected


@pytest.mark.parametrize(("range_m", "expected"), [(318.5, "pass"), (318.7, "warning")])
def test_half_the_height_range_may_cost_the_tolerance(range_m, expected):
    """6,372,000 m / 40,000 is 159.3 m each side of the mean."""
    control = control_at(0, 1000, 2000, elevations=[500, 500 + range_m, 510])
    assert status(results_of(WASHINGTON, control), "Height range") == expected


@pytest.mark.parametrize("end", ["beginning", "end"])
@pytest.mark.parametrize(("length_m", "reach_m"), [(8000, 2000), (2000, MILE_M / 2)])
@pytest.mark.parametrize(("beyond_m", "expected"), [(-0.01, "pass"), (0.01, "fail")])
def test_an_end_station_is_within_a_quarter_of_the_length_or_half_a_mile(
    end, length_m, reach_m, beyond_m, expected
):
    aside = (reach_m + beyond_m) * 1j
    control = control_at(aside, length_m) if end == "beginning" else control_at(0, length_m + aside)
    assert status(results_of(WASHINGTON, control, limits=limits_at(0, length_m)), "each end") == expected


@pytest.mark.parametrize(("beyond_m", "expected"), [(-0.01, "pass"), (0.01, "fail")])
def test_rtk_control_encloses_every_point_of_the_limits(beyond_m, expected):
    square = control_at(0, 2000, 2000 + 2000j, 2000j)
    limits = limits_at(500 + 500j, 2000 + beyond_m + 1000j, 500 + 1500j)
    assert status(results_of(WASHINGTON, square, survey_method="rtk", limits=limits), "enclose") == expected


@pytest.mark.parametrize(("count", "expected"), [(3, "fail"), (4, "pass")])
def test_three_stations_are_too_few_for_rtk_though_they_enclose_the_project(count, expected):
    control = control_at(0, 2000, 2000j, 2000 + 2000j)[:count]
    limits = limits_at(100 + 100j, 500 + 500j)
    assert status(results_of(WASHINGTON, control, survey_method="rtk", limits=limits), "enclose") == expected
