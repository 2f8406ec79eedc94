import contextlib
import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from surveycalc.alignment.locate import locate
from surveycalc.alignment.notation import format_station, parse_offset, parse_station
from surveycalc.alignment.typed import read_typed
from surveycalc.errors import InputError
from surveycalc.formats.landxml_alignments import read_alignments
from tests.published import sample

ROAD = """START 10+00 N 5000 E 5000
LINE N 90 00 00 E 400
SPIRAL RT L 100 R INF TO 500
CURVE RT R 500 L 300
SPIRAL RT L 100 R 500 TO INF
LINE 200   # ahead
CURVE LT R 800 DELTA 30 00 00"""
HAIRPIN = "START 0+00 N 0 E 0\nLINE N 0 E 100\nCURVE RT R 50 DELTA 180\nLINE 100"
XML = """<LandXML><Units><Metric linearUnit="meter"/></Units><CgPoints><CgPoint name="C">100 50</CgPoint></CgPoints>
<Alignments><Alignment name="A" staStart="1000"><CoordGeom>
<Line dir="77"><Start>0 0</Start><End>100 0</End></Line>
<Curve rot="cw"><Start>100 0</Start><Center pntRef="C"/><End>100 100</End></Curve>
<Line><Start>100 100.02</Start><End>0 110.02</End></Line>
</CoordGeom><StaEquation staInternal="1050" staAhead="2000"/></Alignment></Alignments></LandXML>"""


def typed(text):
    return read_typed(text, "-L-", "usft")


def point_at(alignment, station, offset=0):
    return complex(alignment.points_at(np.array([alignment.distance_of(*parse_station(station))]), offset)[0])


def found(alignment, point):
    located = locate(alignment, np.array([point]))
    return located.distance[0], located.offset[0], located.remarks.get(0, "")


def test_a_spiral_ends_where_the_fresnel_series_puts_it():
    turn = 100 / (2 * 500)
    along = 100 * (1 - turn**2 / 10 + turn**4 / 216 - turn**6 / 9360)
    across = 100 * (turn / 3 - turn**3 / 42 + turn**5 / 1320)
    assert point_at(typed(ROAD), "15+00") == pytest.approx(complex(5000 - across, 5400 + along), abs=1e-8)


def test_right_is_positive_on_tangent_and_curve():
    assert point_at(typed(ROAD), "12+00", 25) == pytest.approx(4975 + 5200j, abs=1e-9)
    assert found(typed(HAIRPIN), 160 + 50j)[:2] == pytest.approx((100 + 25 * math.pi, -10), abs=1e-7)


@given(st.floats(0, 1), st.floats(-300, 300))
def test_a_station_and_offset_come_back(share, offset):
    road = typed(ROAD)
    distance = share * road.length
    assert found(road, road.points_at(np.array([distance]), offset)[0])[:2] == pytest.approx(
        (distance, offset), abs=1e-5
    )


@given(st.floats(3000, 6000), st.floats(4500, 7000))
def test_an_answer_without_a_remark_is_the_nearest_point_by_brute_force(northing, easting):
    road, point = typed(ROAD), complex(northing, easting)
    distance, offset, remark = found(road, point)
    if not np.isnan(distance):
        assert road.points_at(np.array([distance]), offset)[0] == pytest.approx(point, abs=0.0006)
    if not remark:
        apart = np.abs(road.points_at(np.linspace(0, road.length, 3000)) - point)
        assert apart.argmin() in (0, 2999) or abs(offset) <= apart.min() + 1e-6


@pytest.mark.parametrize(
    ("text", "point", "remark"),
    [
        (HAIRPIN, 40 + 49j, "Two answers: also 3+17.080, 51.000 RT"),
        (HAIRPIN, 100 + 50j, "Two answers"),
        (HAIRPIN, 40 + 10j, "$"),
        (HAIRPIN, -5 + 1j, "Off the beginning by 5.000"),
        (HAIRPIN, -7 + 99j, "Off the end by 7.000"),
        ("START 0+00 N 0 E 0\nLINE N 0 E 100\nLINE N 90 E 100", 110 - 10j, "No perpendicular"),
        ("START 0+00 N 0 E 0\nLINE N 0 E 100\nLINE N 90 E 100", 90 + 9j, "Two answers: also 1+09.000"),
    ],
)
def test_a_doubtful_point_gets_a_remark(text, point, remark):
    distance, _, said = found(typed(text), point)
    assert re.match(remark.replace("+", r"\+"), said)
    assert np.isnan(distance) == remark.startswith("Off")


def test_an_equations_gap_is_refused_and_its_overlap_needs_a_region():
    road = typed(ROAD + "\nEQUATION 11+00 = 12+00\nEQUATION 13+00 = 12+50")
    assert point_at(road, "11+00") == point_at(road, "12+00") == pytest.approx(5000 + 5100j)
    assert point_at(road, "12+75 R2") == pytest.approx(5000 + 5175j)
    assert point_at(road, "12+75 R3") == pytest.approx(5000 + 5225j)
    assert road.label_at(225) == "12+75.000 R3"
    for station, cause in (
        ("11+50", "inside the gap"),
        ("12+75", "occurs twice"),
        ("9+99", "beginning"),
        ("99+00", "off the end"),
    ):
        with pytest.raises(InputError, match=cause):
            point_at(road, station)


def test_stations_and_offsets_in_their_usual_spellings():
    assert {parse_station(text)[0] for text in ("12+34.56", "1+234.56", "1234.56", "Sta. 12 + 34.56")} == {
        1234.56
    }
    assert parse_station("-0+50")[0] == -50
    assert {
        parse_offset(text) for text in ("15.38 LT", "15.38L", "LT 15.38", "-15.38", "15.38' left", "L15.38")
    } == {-15.38}
    assert (format_station(1299.9996, False), format_station(34.5, True)) == ("13+00.000", "0+034.500")
    for parse, text in (
        (parse_station, "12+5"),
        (parse_station, "12+34 RT"),
        (parse_offset, "-5 LT"),
        (parse_offset, ""),
    ):
        with pytest.raises(InputError):
            parse(text)


def test_every_bad_typed_line_is_named():
    with pytest.raises(InputError) as refusal:
        typed("START 10+00 N 0 E 0\nLINE N 73.5247 E 100\nPARABOLA 5\nCURVE RT R 100")
    assert [problem[:6] for problem in refusal.value.problems] == ["Line 2", "Line 3", "Line 4"]
    assert "PARABOLA" in refusal.value.problems[1]


def test_landxml_is_built_from_its_points_and_its_gaps_and_kinks_are_reported():
    road = read_alignments(XML).build()
    assert point_at(road, f"{2050 + 25 * math.pi}") == pytest.approx(150 + 50j, abs=1e-9)
    assert road.breaks() == [
        "Gap of 0.020 at 2+207.080; stationing does not count it.",
        "Kink of 5°42′38″ left at 2+207.080.",
    ]


@pytest.mark.parametrize(
    ("part", "name"),
    [
        ("<IrregularLine/>", "IrregularLine"),
        ('<Spiral spiType="bloss"/>', "bloss"),
        ('<Line length="9"><Start>0 0</Start><End>5 0</End></Line>', "disagree"),
    ],
)
def test_an_element_that_is_not_supported_is_refused_by_name(part, name):
    with pytest.raises(InputError, match=name):
        read_alignments(XML.replace("</CoordGeom>", f"{part}</CoordGeom>")).build()


def test_real_alignments_have_their_stated_lengths_and_spiral_directions():
    for name in ("openroads-spirals-equation", "civil3d-road", "land-desktop-points-alignments"):
        file = read_alignments(sample(f"landxml/{name}.xml").read_text())
        for xml in file.alignments:
            assert file.build(xml.get("name")).length == pytest.approx(float(xml.get("length")), abs=0.001)
    road = read_alignments(sample("landxml/openroads-spirals-equation.xml").read_text()).build()
    assert road.breaks() == []
    assert point_at(road, "70+23.97479") == pytest.approx(
        1016059.6398141008 + 2393816.0431689629j, abs=0.0001
    )


@given(
    st.sampled_from([XML, ROAD]),
    st.floats(0, 1),
    st.integers(0, 12),
    st.sampled_from(["", "0", "-", "9e9", "INF", " ", "\n", '"']),
)
def test_any_damage_ends_in_an_alignment_or_our_own_error(seed, share, length, insert):
    text = seed[: int(share * len(seed))] + insert + seed[int(share * len(seed)) + length :]
    with contextlib.suppress(InputError):
        road = read_alignments(text).build() if seed is XML else typed(text)
        assert len(locate(road, np.array([1 + 1j])).distance) == 1
