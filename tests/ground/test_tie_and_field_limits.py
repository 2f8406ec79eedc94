"""The limits on ties, alignments and field checks, from just inside and just outside."""

from dataclasses import replace

import pytest

from surveycalc.alignment.typed import read_typed
from surveycalc.ground.inputs import FieldCheck
from surveycalc.tasks.project.compute import compute
from tests.ground.cases import NCDOT, YADKIN, results_of, station_at, status
from tests.independent import MILE_M
from tests.limits import refused_if

FACTOR = 0.9999
SETTINGS = replace(NCDOT, reference="B", rule="long")
CONTROL = [
    station_at(name, YADKIN + offset, combined_factor=FACTOR)
    for name, offset in {"A": -3000j, "B": 0, "C": 3000j}.items()
]
US_FOOT_M = 1200 / 3937


def road_from(start, unit="m"):
    return read_typed(f"START 0+00 N {start.real:.4f} E {start.imag:.4f}\nLINE N 90 E 500", "-L-", unit)


def tie_at(point):
    return {"tie_station": "0+00", "tie_northing": f"{point.real:.4f}", "tie_easting": f"{point.imag:.4f}"}


@pytest.mark.parametrize(("beyond_m", "is_refused"), [(-0.1, False), (0.1, True)])
def test_a_tie_is_within_50_miles_of_the_reference_station(beyond_m, is_refused):
    with refused_if(is_refused, "over 50 miles"):
        results_of(SETTINGS, CONTROL, **tie_at(YADKIN - 50 * MILE_M - beyond_m))


@pytest.mark.parametrize(("beyond_m", "is_refused"), [(-0.1, False), (0.1, True)])
def test_an_alignment_is_within_50_miles_of_the_nearest_control(beyond_m, is_refused):
    road = road_from(YADKIN - (50 * MILE_M + beyond_m) / FACTOR)
    with refused_if(is_refused, "50 miles from the nearest control"):
        compute(SETTINGS, CONTROL, alignments=[road])


@pytest.mark.parametrize(("unit", "size_m"), [("m", 1), ("usft", US_FOOT_M)])
@pytest.mark.parametrize(("gap_m", "expected"), [(0.0058, "pass"), (0.0062, "fail")])
def test_a_typed_tie_is_within_6_mm_of_its_alignment(unit, size_m, gap_m, expected):
    start = YADKIN + 100
    settings = replace(SETTINGS, unit=unit, **tie_at((start + gap_m * (0.6 + 0.8j)) / size_m))
    results = compute(settings, CONTROL, alignments=[road_from(start / size_m, unit)])
    assert status(results, "Tie lies on the alignment") == expected


@pytest.mark.parametrize("unit", ["m", "usft"])
@pytest.mark.parametrize(
    ("choices", "miss_m", "expected"),
    [
        ({}, 0.0498, "pass"),
        ({}, 0.0502, "fail"),
        ({"field_tolerance": "0.1 usft"}, 0.0303, "pass"),
        ({"field_tolerance": "0.1 usft"}, 0.0307, "fail"),
    ],
)
def test_a_field_check_is_within_5_cm_or_the_projects_own_tolerance(unit, choices, miss_m, expected):
    def observed(name, point):
        return FieldCheck(name, f"{point.real:.5f} m", f"{point.imag:.5f} m")

    checks = [observed("A", YADKIN - 3000j), observed("C", YADKIN + 3000j + miss_m * (0.6 - 0.8j))]
    results = compute(replace(SETTINGS, unit=unit, **choices), CONTROL, field_checks=checks)
    assert status(results, "Field checks") == expected


@pytest.mark.parametrize(("tolerance", "is_refused"), [("0.001 m", False), ("0 m", True)])
def test_a_field_tolerance_is_more_than_zero(tolerance, is_refused):
    with refused_if(is_refused, "more than zero"):
        results_of(SETTINGS, CONTROL, field_tolerance=tolerance)
