from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from surveycalc.errors import InputError
from surveycalc.geodesy.angles import (
    format_bearing,
    format_coordinate,
    format_dms,
    parse_coordinate,
    sexagesimal,
)
from surveycalc.geodesy.datums import datum_name
from surveycalc.geodesy.numbers import fixed, parse_number
from surveycalc.geodesy.units import Unit, parse_length


def test_the_two_feet_have_their_legal_lengths():
    assert Unit.US_FOOT.from_meters(1200.0) == pytest.approx(3937, abs=1e-10)
    assert Unit.INTERNATIONAL_FOOT.to_meters(10000.0) == 3048


@given(st.floats(-1e7, 1e7), st.sampled_from(Unit), st.sampled_from(Unit))
def test_a_length_survives_a_change_of_unit_and_back(length, one, other):
    assert other.to(one, one.to(other, length)) == pytest.approx(length, abs=1e-8)


def test_a_length_may_name_its_unit_but_never_plain_feet():
    assert parse_length("-33.0 m", Unit.US_FOOT).meters == -33
    with pytest.raises(InputError, match="which foot"):
        parse_length("100 ft", Unit.METER)


@pytest.mark.parametrize("text", ["1,234,567.890", "1 234 567.890", " +1234567.890"])
def test_a_number_keeps_its_digits(text):
    assert str(parse_number(text)) == "1234567.890"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("26411O.168", "letter O"),
        ("NaN", "finite"),
        ("-inf", "finite"),
        ("1e999", "too large"),
        ("12,34", "decimal"),
        ("1_0", "not a"),
    ],
)
def test_a_bad_number_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(text)


def test_rounding_is_half_up_and_never_minus_zero():
    assert fixed(Decimal("0.9999444145"), 9) == "0.999944415"
    assert fixed(-0.0001, 3) == "0.000"


def test_seconds_that_round_to_sixty_carry():
    assert format_dms(29 + 59 / 60 + 59.96 / 3600, 1) == "30°00′00.0″"
    assert format_dms(-(4 / 60 + 13.1 / 3600), 1) == "−0°04′13.1″"
    assert format_bearing(352.801, -673.822) == "N 62°21′51.3″ W"


@given(st.floats(0, 360), st.integers(0, 5))
def test_printed_angles_are_within_half_their_last_digit(degrees, places):
    whole, minutes, seconds = sexagesimal(degrees, places)
    assert int(minutes) < 60
    assert float(seconds) < 60
    assert whole * 3600 + int(minutes) * 60 + float(seconds) == pytest.approx(
        degrees * 3600, abs=0.5 * 10**-places + 1e-9
    )


@given(st.floats(-180, 180))
def test_a_printed_longitude_reads_back(degrees):
    assert parse_coordinate(format_coordinate(degrees, "longitude"), "longitude") == pytest.approx(
        degrees, abs=2e-9
    )


@pytest.mark.parametrize(
    "text",
    [
        *(
            "-80.5125",
            "80.5125 W",
            "W80.5125",
            "279.4875",
            "-80 30 45",
            "80-30-45W",
            "80:30:45.0 W",
            "080 30 45.0(W)",
        ),
        *(
            "80°30'45\"W",
            "80º 30′ 45″ West",
            "80d30m45sW",
            "-80d30m45s",
            "W0803045.00",
            "80 30.75 W",
            "−80,5125",
            "80°30'45''W",
        ),
    ],
)
def test_a_longitude_is_read_in_any_usual_spelling(text):
    assert parse_coordinate(text, "longitude") == pytest.approx(-80.5125, abs=1e-12)


@pytest.mark.parametrize("text", ["36 61 00 N", "36 10 00 W", "-36 10 00 N", "91", "36.5 10", "nan", "N"])
def test_a_doubtful_latitude_is_refused(text):
    with pytest.raises(InputError):
        parse_coordinate(text, "latitude")


@pytest.mark.parametrize("text", ["NAD83/NA 2011", "nad 83 (2011)", "NAD_83(2011)", "NAD83/11"])
def test_a_realization_has_one_spelling(text):
    assert datum_name(text) == "NAD 83(2011)"
