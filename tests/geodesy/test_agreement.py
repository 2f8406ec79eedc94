"""A station's latitude and longitude against its grid coordinates, wherever the two are read together."""

import pytest

from surveycalc.geodesy.angles import read_coordinate
from surveycalc.ground.inputs import Station
from surveycalc.register.placing import place_positions
from surveycalc.register.values import PositionValues
from tests.cli.conftest import file, run  # noqa: F401
from tests.ground.cases import NCDOT, check, results_of, stations

SECOND = 1 / 3600
SPELLINGS = [("360641.649N", "0804410.456W"), ("36 06 41.649 N", "80 44 10.456 W")]


def grid_of(latitude, longitude):
    from pyproj import Transformer

    easting, northing = Transformer.from_crs(4269, 32119).transform(latitude, longitude)
    return northing, easting


NORTHING, EASTING = grid_of(36 + 6 / 60 + 41.649 * SECOND, -(80 + 44 / 60 + 10.456 * SECOND))


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("360641.649N", 0.001 * SECOND),
        ("N360641", SECOND),
        ("36 06 41.649 N", 0.001 * SECOND),
        ("36°06′41,6″", 0.1 * SECOND),
        ("36 06.69", 0.01 / 60),
        ("36.11157", 1e-5),
        ("36", 1),
    ],
)
def test_a_latitude_knows_what_its_last_digit_is_worth(text, degrees):
    assert read_coordinate(text, "latitude").resolution == pytest.approx(degrees)


# A thousandth of a second is 0.031 m, and 0.01 m more is allowed.
@pytest.mark.parametrize(("off_m", "agrees"), [(0, True), (0.039, True), (0.043, False), (60, False)])
@pytest.mark.parametrize(("latitude", "longitude"), SPELLINGS)
def test_a_project_a_file_and_the_register_judge_alike(run, file, latitude, longitude, off_m, agrees):  # noqa: F811
    values = {
        "northing": f"{NORTHING + off_m:.4f}",
        "easting": f"{EASTING:.4f}",
        "latitude": latitude,
        "longitude": longitude,
    }
    results = results_of(NCDOT, [*stations(NCDOT), Station("X", "3200", "m", **values)])
    assert check(results, "Grid and geographic")["status"] == ("pass" if agrees else "fail")

    points = file(f"name,{','.join(values)}\nX,{','.join(values.values())}")
    outcome = run("factors", points, "--zone", "3200", "--unit", "m")
    assert (len(outcome.rows), "from its latitude and longitude" not in outcome.err) == (1, agrees)

    _, warnings = place_positions([PositionValues("3200", "m", "NAD 83", **values)], ["Row 1"])
    assert (not warnings) == agrees


def test_a_coarse_row_does_not_hide_a_fine_one_that_is_wrong(run, file):  # noqa: F811
    text = (
        "name,northing,easting,latitude,longitude\n"
        f"COARSE,{NORTHING:.3f},{EASTING:.3f},36.11,-80.74\n"
        f"BARE,{NORTHING:.3f},{EASTING:.3f},,\n"
        f"FINE,{NORTHING + 1:.3f},{EASTING:.3f},3.61115692e1,-80.7362378"
    )
    assert (
        "Row 4: the coordinates used are 1.00 m"
        in run("factors", file(text), "--zone", "3200", "--unit", "m").err
    )
