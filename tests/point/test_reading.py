"""The mark is HILLSBORO, PID FY3210, as NGS's datasheet publishes it."""

import pytest

from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.point.heights import read_height
from surveycalc.tasks.point.position import Question, read_position

HILLSBORO = 36 + 3 / 60 + 42.56888 / 3600, -(79 + 7 / 60 + 18.55999 / 3600)
NORTH_CAROLINA = find_zone("3200")


def place(text, zone=None, unit=None):
    position = read_position(text, zone, unit)
    return position.latitude, position.longitude


def asked(text, zone=None, unit=None):
    with pytest.raises(Question) as raised:
        read_position(text, zone, unit)
    return raised.value


@pytest.mark.parametrize(
    "text",
    [
        "36.0618246889, -79.1218222194",
        "36.0618246889,-79.1218222194",
        "(36.0618246889, −79.1218222194)",
        "geo:36.0618246889,-79.1218222194",
        "36,0618246889; -79,1218222194",
        "36.0618246889\t-79.1218222194",
        "36.0618246889° N, 79.1218222194° W",
        "36°03'42.56888\"N 79°07'18.55999\"W",
        "36°03′42.56888″N79°07′18.55999″W",
        "36 03 42.56888(N) 079 07 18.55999(W)",
        "36 03 42.56888 N 79 07 18.55999 W",
        "N 36 03 42.56888 W 79 07 18.55999",
        "36 03 42.56888 -79 07 18.55999",
        "36-03-42.56888 n, 79-07-18.55999 w",
        "36:03:42.56888N/79:07:18.55999W",
        "36d03m42.56888s -79d07m18.55999s",
        "36 deg 03 min 42.56888 sec north 79 deg 07 min 18.55999 sec west",
        "N 36 03.709481333 W 079 07.309333167",
        "N360342.56888 W0790718.55999",
        "360342.56888N 0790718.55999W",
        "79 07 18.55999 W 36 03 42.56888 N",
        "Lon: -79.1218222194, Lat: 36.0618246889",
        "latitude=36.0618246889 longitude=-79.1218222194",
    ],
)
def test_every_spelling_is_the_same_place(text):
    assert place(text) == pytest.approx(HILLSBORO, abs=1e-10)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("256,467.249   598,626.165   MT", None),
        ("841,426.30  1,963,992.68   sFT", None),
        ("256467.249,598626.165", Unit.METER),
        ("E 598626.165 m, N 256467.249 m", None),
        ("Northing: 841,426.30 Easting: 1,963,992.68", Unit.US_FOOT),
        ("841426.30 N 1963992.68 E", Unit.US_FOOT),
    ],
)
def test_the_published_grid_coordinates_are_the_published_position(text, unit):
    half_a_hundredth_of_a_foot = 2e-8
    assert place(text, NORTH_CAROLINA, unit) == pytest.approx(HILLSBORO, abs=half_a_hundredth_of_a_foot)


@pytest.mark.parametrize(
    "text",
    [
        "36.0618246889 79.1218222194",
        "36 03 42.56888 79 07 18.55999",
        "36 03 42.56888 N 79 07 18.55999",
        "-79.1218222194, 36.0618246889",
        "36.0618246889 N 79.1218222194 E",
        "-36.0618246889, -79.1218222194",
    ],
)
def test_a_hemisphere_or_an_order_is_asked_and_its_answer_reads_back(text):
    (answer,) = asked(text).answers
    assert answer.words.endswith("in Orange County, NC")
    assert place(answer.values["position"]) == pytest.approx(HILLSBORO, abs=1e-10)


def test_both_sides_of_the_180th_meridian_are_offered():
    assert [answer.values["position"] for answer in asked("52 177.5").answers] == [
        "52° N, 177.5° E",
        "52° N, 177.5° W",
    ]


def test_grid_coordinates_need_their_zone_and_unit():
    assert asked("841426.30 1963992.68").about == "zone"
    answers = asked("841426.30 1963992.68", NORTH_CAROLINA).answers
    assert [answer.words for answer in answers] == [
        "Meters: outside the zone",
        "US survey feet: in Orange County, NC",
        "International feet: in Orange County, NC, but not the zone's foot",
    ]
    assert len(asked("841426.30 1963992.68 ft", NORTH_CAROLINA).answers) == 2
    assert asked("841426.30 1963992.68 ft", NORTH_CAROLINA, Unit.METER).about == "unit"


@pytest.mark.parametrize("text", ["598626.165 256467.249", "200000 250000"])
def test_the_order_is_asked_where_the_other_is_in_the_zone(text):
    question = asked(text, NORTH_CAROLINA, Unit.METER)
    first, second = text.split()
    assert [answer.values["position"] for answer in question.answers] == [
        f"N {first} E {second}",
        f"N {second} E {first}",
    ]


def test_a_packed_position_east_of_greenwich_is_not_taken_for_grid_coordinates():
    (answer,) = asked("N132800.0 E1444500.0").answers
    assert place(answer.values["position"]) == pytest.approx((13 + 28 / 60, 144.75))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("36.06 -79.12 262", "A height goes in its own box"),
        ("36.5 -79 30", "is not a position"),
        ("36,-79,30", "is not a position"),
        ("36 03 42", "is not a position"),
        ("36 63 42 N 79 07 18 W", "minutes and seconds under 60"),
        ("36.06 N -79.12 W", "both a minus sign and a hemisphere"),
        ("51.5 N 0.12 W", "No zone of the United States"),
        ("https://maps.example/@36.06,-79.12,15z", "center of its view"),
        ("256467.249 m 1963992.68 usft", "different units"),
        ("841426.30 1963992.68 usft", "but meters are chosen"),
        ("N 841426.30 E 1963992.68", "would fit if the unit were feet"),
    ],
)
def test_what_is_no_position_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_position(text, NORTH_CAROLINA, Unit.METER)


def test_a_height_needs_its_unit():
    assert read_height("", Unit.METER) is None
    assert read_height("860 usft", None).meters == pytest.approx(860 * 1200 / 3937)
    with pytest.raises(Question, match="Which unit"):
        read_height("860", None)
    with pytest.raises(InputError, match="which foot"):
        read_height("860 ft", None)
    with pytest.raises(InputError, match="but meters are chosen"):
        read_height("860 usft", Unit.METER)
