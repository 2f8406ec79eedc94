"""The units of observation files, and the limits on what they may hold."""

import pytest

from surveycalc.formats.observations.field_notes import read_field_notes
from surveycalc.formats.observations.reading import read_observations
from surveycalc.geodesy.units import Unit
from tests.limits import refused_if

METERS = {"m": 1, "usft": 1200 / 3937, "ift": 0.3048}


def check_lengths(text, given, expected):
    network, unit = read_observations(text, given)
    (distance,) = (observation for observation in network.observations if observation.kind == "distance")
    assert unit == expected
    assert network.given["A"].point == pytest.approx((1e6 + 2e6j) * METERS[expected], abs=1e-6)
    assert distance.value == pytest.approx(5000 * METERS[expected], abs=1e-6)


@pytest.mark.parametrize(
    ("word", "given", "expected"),
    [
        ("Meters", None, "m"),
        ("FeetUS", None, "usft"),
        ("FeetInt", None, "ift"),
        ("Feet", Unit.US_FOOT, "usft"),
        ("Feet", Unit.INTERNATIONAL_FOOT, "ift"),
    ],
)
def test_a_starnet_file_is_read_in_the_unit_that_it_names(word, given, expected):
    check_lengths(f".UNITS {word}\nC A 1000000 2000000 ! !\nD A-P 5000", given, expected)


def raw_file(*shots, unit_code=1):
    start = [f"MO,AD0,UN{unit_code},SF1.00000000,EC0,EO0.0,AU0", "SP,PNA,N 1000000,E 2000000,EL0"]
    return "\n".join([*start, "BK,OPA,BPB,BS0.0000,BC0.0000", *shots])


@pytest.mark.parametrize(("code", "expected"), [(0, "ift"), (1, "m"), (2, "usft")])
def test_a_raw_file_is_read_in_the_unit_of_its_mode_record(code, expected):
    check_lengths(raw_file("SS,OPA,FPP,AR90.0000,HD5000", unit_code=code), None, expected)


@pytest.mark.parametrize(
    ("direct", "reverse", "is_refused"),
    [
        ("90.0000", "270.0159", False),
        ("90.0000", "270.0201", True),
        ("359.5900", "180.0059", False),
        ("359.5900", "180.0101", True),
    ],
)
def test_a_sets_pointings_are_within_a_minute_of_their_mean(direct, reverse, is_refused):
    text = raw_file(f"FD,OPA,FPP,AR{direct},ZE90.0000,SD50", f"FR,OPA,FPP,AR{reverse},ZE270.0000,SD50")
    with refused_if(is_refused, "over 1′ from their mean"):
        read_observations(text, None)


@pytest.mark.parametrize(
    ("zenith", "is_refused"),
    [("9-45-00", True), ("10-00-00", False), ("170-00-00", False), ("170-15-00", True), ("350-15-00", True)],
)
def test_a_sight_is_no_steeper_than_80_degrees(zenith, is_refused):
    with refused_if(is_refused, "steeper than 80°"):
        read_field_notes(f"from,to,azimuth,sd,zenith\nA,1,30-00-00,50,{zenith}", Unit.METER)


@pytest.mark.parametrize(("azimuth", "is_refused"), [("360-00-00", False), ("360-00-01", True)])
def test_a_direction_is_up_to_360_degrees(azimuth, is_refused):
    with refused_if(is_refused, "more than 360°"):
        read_field_notes(f"from,to,azimuth,distance\nA,1,{azimuth},50", Unit.METER)


@pytest.mark.parametrize(("distance", "is_refused"), [("0.001", False), ("0", True)])
def test_a_distance_is_more_than_zero(distance, is_refused):
    with refused_if(is_refused, "more than zero"):
        read_field_notes(f"from,to,azimuth,distance\nA,1,30-00-00,{distance}", Unit.METER)


def test_a_raw_files_slope_distance_is_leveled():
    network, _ = read_observations(raw_file("SS,OPA,FPP,AR90.0000,ZE53.074837,SD50"), None)
    assert network.observations[-1].value == pytest.approx(40, abs=0.0002)  # a 3-4-5 triangle


@pytest.mark.parametrize(("count", "is_refused"), [(2000, False), (2001, True)])
def test_field_notes_have_up_to_2000_rows(count, is_refused):
    shots = "".join(f"A,{number},30-00-00,50\n" for number in range(count))
    with refused_if(is_refused, "2,000"):
        read_field_notes(f"from,to,azimuth,distance\n{shots}", Unit.METER)
