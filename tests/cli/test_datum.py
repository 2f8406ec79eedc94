"""`surveycalc datum` with a county, a mean factor and a given one."""

import json

import pyproj
import pytest

from surveycalc.formats.system_file import read_system
from tests.blunders import grid_points

PLACES = [(-97.74, 30.27), (-97.73, 30.28), (-97.75, 30.29)]
ELEVATIONS_FT = [490.0, 520.0, 560.0]
POINTS = grid_points(PLACES, "4203", "usft")
TRAVIS = ["--zone", "4203", "--unit", "usft", "--county", "Travis, TX"]
GEOID = ["--geoid-height-m", "-25.8"]


@pytest.fixture
def control(file):
    rows = [
        f"P{n},{p.real:.3f},{p.imag:.3f},{z}"
        for n, (p, z) in enumerate(zip(POINTS, ELEVATIONS_FT, strict=True))
    ]
    return file("\n".join(["name,northing,easting,elevation", *rows]))


def combined_factor(longitude, latitude, elevation_ft):
    """With PROJ's scale, and GRS 80's Gaussian mean radius at 30.28°."""
    scale = pyproj.Proj("EPSG:32139").get_factors(longitude, latitude).meridional_scale
    return scale * 6_367_589 / (6_367_589 + elevation_ft * 1200 / 3937 - 25.8)


def test_the_mean_is_that_of_the_stations_combined_factors(run, control):
    outcome = run("datum", control, *TRAVIS, *GEOID, "--method", "mean", "--origin", "0,0")
    system = read_system(outcome.out.encode())
    expected = sum(combined_factor(*place, z) for place, z in zip(PLACES, ELEVATIONS_FT, strict=True)) / 3
    assert system.factor.combined == pytest.approx(expected, abs=1e-9)
    assert system.factor.direction == "ground_to_grid"
    assert "warning" not in outcome.err
    assert 'not checked: "Published factors' in outcome.err


@pytest.mark.parametrize(
    ("origin", "name", "northing"), [("P1", "P1", POINTS[1].real), ("10070000, 3110000.5", "", 10_070_000)]
)
def test_the_origin_is_a_station_or_a_point(run, control, origin, name, northing):
    written = json.loads(run("datum", control, *TRAVIS, *GEOID, "--method", "mean", "--origin", origin).out)[
        "origin"
    ]
    assert (written.get("name", ""), float(written["northing"])) == (
        name,
        pytest.approx(northing, abs=0.0005),
    )


def test_a_reversed_factor_is_printed_with_its_failure(run, control):
    given = ["--method", "custom", "--factor", "1.00012", "--direction", "ground-to-grid", "--origin", "0,0"]
    outcome = run("datum", control, *TRAVIS, *GEOID, *given)
    assert read_system(outcome.out.encode()).factor.combined == 1.00012
    assert 'warning: FAILED "Factor plausible for the place"' in outcome.err
    assert "reciprocal" in outcome.err


def test_without_a_county_the_place_is_not_checked(run, control):
    outcome = run("datum", control, *TRAVIS[:4], *GEOID, "--method", "mean", "--origin", "P0")
    assert 'not checked: "Stations in or near the county"' in outcome.err


@pytest.mark.parametrize(
    ("words", "refusal"),
    [
        ([*GEOID, "--method", "mean"], "needs --origin"),
        ([*GEOID, "--method", "mean", "--origin", "10,070,000,3"], "one comma"),
        ([*GEOID, "--method", "mean", "--origin", "P9"], "not among the stations"),
        ([*GEOID, "--method", "mean", "--origin", "0,0", "--factor", "1"], "--factor does not apply"),
        (["--method", "custom", "--factor", "1.00012", "--origin", "0,0"], "needs --direction"),
        (["--method", "mean", "--origin", "0,0"], "-26.1 to -24.4 m in Travis County"),
        (["--method", "mean", "--origin", "0,0", "--county", "Hays"], "Give the state"),
    ],
)
def test_nothing_is_guessed(run, control, words, refusal):
    assert refusal in run("datum", control, *TRAVIS, *words).refusal


def test_convert_warns_of_a_point_far_from_the_origin_station(run, control, file):
    system = file(
        run("datum", control, *TRAVIS, *GEOID, "--method", "mean", "--origin", "P0").out, "system.json"
    )
    assert not run("convert", control, "--system", system, "--to", "ground").err
    (waco,) = grid_points([(-97.15, 31.55)], "4203", "usft")
    outcome = run(
        "convert", file(f"W,{waco.real:.2f},{waco.imag:.2f}", "far.csv"), "--system", system, "--to", "ground"
    )
    assert "far outside the project, in McLennan County, TX" in outcome.err
