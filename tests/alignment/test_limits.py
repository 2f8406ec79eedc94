"""The limits on an alignment, from just inside and just outside."""

import pytest

from surveycalc.alignment.elements import Element
from surveycalc.alignment.model import Alignment
from surveycalc.alignment.typed import read_typed
from tests.limits import refused_if

START = "START 10+00 N 0 E 0\nLINE N 0 E 100\n"


@pytest.mark.parametrize(("gap", "count"), [(0.0009, 0), (0.0011, 1)])
def test_a_gap_of_a_thousandth_is_reported(gap, count):
    elements = (Element(0j, 0, 100, 0, 0), Element(100 + gap * 1j, 0, 100, 0, 0))
    assert len(Alignment("-L-", "m", 0, elements).breaks()) == count


@pytest.mark.parametrize("side", "EW")
@pytest.mark.parametrize(("seconds", "count"), [("00.9", 0), ("01.1", 1)])
def test_a_kink_of_a_second_is_reported(side, seconds, count):
    assert len(read_typed(f"{START}LINE N 0 00 {seconds} {side} 100", "-L-", "usft").breaks()) == count


@pytest.mark.parametrize(
    ("station", "is_refused"), [(999.9994, True), (999.9996, False), (1100.0004, False), (1100.0006, True)]
)
def test_a_station_that_prints_as_an_end_is_on_the_alignment(station, is_refused):
    with refused_if(is_refused, "is off the"):
        read_typed(START, "-L-", "usft").distance_of(station)


@pytest.mark.parametrize(("count", "is_refused"), [(2000, False), (2001, True)])
def test_an_alignment_has_up_to_2000_elements(count, is_refused):
    with refused_if(is_refused, "2,000 elements"):
        read_typed(START + "LINE 10\n" * (count - 1), "-L-", "usft")
