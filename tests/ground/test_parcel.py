"""A parcel's area on the grid, in the project's coordinates and on the true ground."""

from decimal import Decimal

import pytest

from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import project_control
from surveycalc.ground.system import Factor, GroundSystem
from surveycalc.tasks.parcel.measure import measure
from tests.ground.cases import NCDOT, YADKIN, station_at
from tests.limits import refused_if


def measured(*offsets):
    system = GroundSystem(find_zone("3200"), Factor(Decimal("0.9999")), Unit.METER, Unit.US_FOOT)
    corners = [
        station_at(f"C{n}", YADKIN + offset, combined_factor="0.9998") for n, offset in enumerate(offsets)
    ]
    return measure(NCDOT, system, project_control(NCDOT, corners), "Localized")


def test_an_area_scales_by_the_square_of_the_factor():
    sizes = measured(0, 1000, 1000 + 500j, 500j).sizes
    expected = [500_000, 500_000 / 0.9999**2, 500_000 / 0.9998**2]
    assert [size.square_meters for size in sizes] == pytest.approx(expected, abs=0.001)


def test_a_square_mile_is_640_acres():
    side = 5280 * 1200 / 3937 * 0.9999
    assert measured(0, side, side + side * 1j, side * 1j).sizes[1].acres == pytest.approx(640, abs=0.0001)


@pytest.mark.parametrize(("apart_m", "is_refused"), [(0.0002, False), (0, True)])
def test_two_corners_are_not_the_same_point(apart_m, is_refused):
    with refused_if(is_refused, "the same point"):
        measured(0, apart_m, 100j)
