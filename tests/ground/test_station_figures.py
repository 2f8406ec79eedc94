"""The figures that a project gives for each station and for setting up, with their signs."""

from dataclasses import replace
from statistics import fmean

import pytest

from surveycalc.ground.inputs import FieldCheck
from surveycalc.tasks.project.compute import compute
from tests.ground.cases import GIVEN_FACTOR, NCDOT, WASHINGTON, YADKIN, results_of, station_at, stations
from tests.independent import scale_at


@pytest.mark.parametrize("missing", ["elevation", "ellipsoid_height", "geoid_height"])
def test_any_two_heights_give_the_third(missing):
    heights = {"elevation": 300, "ellipsoid_height": 268, "geoid_height": -32}
    station = station_at("A", YADKIN, **heights | {missing: ""})
    (row,) = results_of(NCDOT, [station], **GIVEN_FACTOR, factor="0.9999")["stations"]
    assert {name: row[name] for name in heights} == pytest.approx(heights, abs=1e-9)


def test_the_short_project_rule_takes_the_median_geoid_height():
    points = [YADKIN - 1000j, YADKIN, YADKIN + 1000j]
    control = [
        station_at(name, point, elevation=300, geoid_height=geoid)
        for name, point, geoid in zip("ABC", points, [-33, -34, -29], strict=True)
    ]
    expected = fmean(map(scale_at, points)) * 6_370_944 / (6_370_944 + 300 - 33)
    assert float(results_of(NCDOT, control, reference="B")["factor"]["value"]) == pytest.approx(
        expected, abs=1e-9
    )


def test_distortion_is_positive_where_the_projects_distances_are_too_long():
    """100 m of ground is 99.991 m on the grid here, and the project's factor makes that 100.001 m."""
    station = station_at("A", YADKIN, combined_factor="0.99991")
    (row,) = results_of(NCDOT, [station], **GIVEN_FACTOR, factor="0.9999")["stations"]
    assert row["distortion_ppm"] == pytest.approx(10.001, abs=0.001)


def test_ncdots_field_check_of_bl83_reproduces():
    observed = FieldCheck("BL-83", "264080.372", "460003.879", "264080.390", "460004.294")
    settings = replace(NCDOT, begin="R-2120-1", end="R-2120-19")
    (row,) = compute(settings, stations(NCDOT), field_checks=[observed])["field_checks"]
    assert row["computed"] == pytest.approx([264080.376, 460003.918], abs=0.0005)
    assert (row["delta_northing"], row["delta_easting"]) == pytest.approx((0.004, 0.039), abs=0.0005)


def test_the_set_up_gives_the_grid_position_of_ground_zero():
    """WSDOT's steps backward: take off 100,000 m, multiply by CF, and give it in US survey feet."""
    expected = -100_000 * 0.99986640 * 39.37 / 12
    printed = results_of(WASHINGTON)["set_up"]["grid_of_ground_zero"]
    assert [float(axis) for axis in printed] == pytest.approx([expected, expected], abs=0.0001)
