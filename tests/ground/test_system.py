import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from surveycalc.errors import InputError
from surveycalc.formats.system_file import read_system, write_system
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.system import Factor, GroundSystem, Offset

BASE = {"format": 1, "zone": "3200", "grid_unit": "usft", "ground_unit": "usft"}
UNITS = st.sampled_from(["m", "usft", "ift"])
PAIRS = st.fixed_dictionaries({"northing": st.integers(-(10**6), 10**6), "easting": st.floats(-1e6, 1e6)})


def system(**values):
    return read_system(json.dumps(BASE | values).encode())


def in_feet(convert, northing, easting):
    return [meters * 3937 / 1200 for meters in convert(northing * 1200 / 3937, easting * 1200 / 3937)]


def test_a_county_surface_factor_scales_about_zero():
    ground = in_feet(system(grid_to_ground_factor="1.0001485221").to_ground, 421173.7664, 1889225.8327)
    assert ground == pytest.approx([421236.3200, 1889506.4245], abs=0.00005)


def test_localized_coordinates_go_back_to_the_published_grid():
    ours = system(combined_factor="0.999933327", origin={"northing": 775478.429, "easting": 2764350.475})
    assert in_feet(ours.to_grid, 776189.2731, 2764945.3886) == pytest.approx(
        [776189.2257, 2764945.3489], abs=0.00005
    )


def test_an_offset_has_its_own_unit():
    ours = system(combined_factor="1", offset={"northing": -1200, "easting": 0, "unit": "m"})
    assert in_feet(ours.to_ground, 10000, 5) == pytest.approx([10000 - 3937, 5], abs=1e-9)


@given(
    st.decimals("0.998", "1.002", places=9),
    st.booleans(),
    UNITS,
    UNITS,
    UNITS,
    PAIRS,
    PAIRS,
    st.floats(0, 5e6),
)
def test_any_system_round_trips_points_and_its_file(
    factor, inverse, grid, ground, offset_unit, origin, offset, meters
):
    values = {"grid_to_ground_factor" if inverse else "combined_factor": str(factor), "origin": origin}
    ours = system(**values, grid_unit=grid, ground_unit=ground, offset=offset | {"unit": offset_unit})
    assert ours.to_grid(*ours.to_ground(meters, meters / 2)) == pytest.approx((meters, meters / 2), abs=1e-8)
    assert read_system(write_system(ours).encode()) == ours


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({}, "either"),
        ({"combined_factor": "1", "grid_to_ground_factor": "1"}, "either"),
        ({"combined_factor": "0.9979"}, "beyond"),
        ({"combined_factor": "NaN"}, "finite"),
        ({"combined_factor": "1", "format": 2}, "newer"),
        ({"combined_factor": "1", "ground_unit": "ft"}, "ground_unit"),
        ({"combined_factor": "1", "offest": {}}, "offest"),
        ({"combined_factor": "1", "offset": {"northing": 1, "easting": 1}}, "unit"),
        ({"combined_factor": "1", "origin": {"northing": 1}}, "easting is missing"),
    ],
)
def test_a_doubtful_system_file_is_refused(values, cause):
    with pytest.raises(InputError, match=cause):
        system(**values)


def test_an_offset_in_feet_is_added_in_feet_on_both_axes():
    offset = Offset(Decimal(-1_000_000), Decimal(-3_000_000), Unit.US_FOOT)
    truncated = GroundSystem(find_zone("0502"), Factor(Decimal(1)), Unit.US_FOOT, Unit.US_FOOT, offset=offset)
    foot = 1200 / 3937
    ground = truncated.to_ground(1_700_000 * foot, 3_140_000 * foot)
    assert ground == pytest.approx((700_000 * foot, 140_000 * foot), abs=1e-6)
