import pytest

from tests.alignment.test_geometry import ROAD, XML
from tests.ground.test_ncdot import FIGURE_2


@pytest.fixture
def station(run, file):
    return lambda text, *words, alignment=ROAD: run(
        "station", file(text), "--alignment", file(alignment, "L.txt"), *words
    )


@pytest.mark.parametrize(
    "text",
    [
        "name,station,offset\nA,12+34.56,15 LT",
        "Offset (ft);Sta.;Point\n-15;1234.56;A",
        "Corners\nname\tstation\toffset\tside\nA\t1+234.56\t15\tL",
        "A,12+34.56,-15,IRON PIN",
        "A 12+34.56 15.00 LT",
        "A 12+34.56 15 ft (LT)",
        "A 12+34.56 LT 15",
        "A,12+34.56,15,101.5,LT",
        "name,station,Left/Right,offset\nA,12+34.56,LT,15",
        "name,northing,easting\nA,5015,5234.56",
        "A,5015,5234.56,300,STA 99+00",
        "name,station,offset,northing,easting\nA,0,0,5015,5234.56",
    ],
)
def test_either_pair_gives_the_other(station, text):
    assert station(text).rows == [
        {
            "name": "A",
            "station": "1234.5600",
            "offset": "-15.0000",
            "northing": "5015.0000",
            "easting": "5234.5600",
        }
    ]


def test_a_point_off_the_end_has_no_station_and_says_so(station):
    outcome = station("A,5000,4990\nB,5000,5010")
    assert [(row["station"], row["remark"]) for row in outcome.rows] == [
        ("", "Off the beginning by 10.000"),
        ("1010.0000", ""),
    ]
    assert "A: Off the beginning" in outcome.err


def test_all_bad_stations_are_refused_at_once(station):
    refusal = station("A,1+500,0\nB,2+010,x\nC,2+020,0", alignment=XML).refusal
    assert "Row 1, station: 1+500.000 does not exist" in refusal
    assert "Row 2, offset" in refusal


def test_with_a_system_the_published_tie_lands_on_the_grid(run, file, station):
    words = ["--system", file(run("note", file(FIGURE_2)).out, "s.json")]
    road = "START 10+00 N 998753.633 E 1377229.716\nLINE N 73 52 47.4 E 2000"
    (row,) = station("A,10+00,0", *words, alignment=road).rows
    assert (float(row["grid_northing"]), float(row["grid_easting"])) == pytest.approx(
        (998753.642, 1377229.745), abs=0.001
    )
    (monument,) = station("M,999020.219,1378152.105", *words, "--from", "grid", alignment=road).rows
    assert (float(monument["station"]), float(monument["offset"])) == pytest.approx((1960.14, 0), abs=0.001)
    assert "is in m" in station("A,1+010,0", *words, alignment=XML).refusal


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A,1+010,25,LT IRON", "has no side"),
        ("A,1+010,1,025.5", "comma"),
        ("A;1+010;2,500", "decimals or thousands"),
        ("name;station;offset\nA;1,010;2", "decimals or thousands"),
        ("name,station,offset (ft)\nA,1+010,25", "is in m"),
        ("name,alignment,station,offset\nP,A,1+010,25\nQ,-Y1-,1+010,25", "rows on -Y1-"),
    ],
)
def test_a_row_that_could_land_elsewhere_is_refused(station, text, cause):
    assert cause in station(text, alignment=XML).refusal


def test_saying_what_is_given_settles_plain_numbers(station):
    assert station("A,1200,25", "--from", "station").rows[0]["easting"] == "5200.0000"
    assert station("12+00,5000,5100", "--from", "ground").rows[0]["station"] == "1100.0000"
