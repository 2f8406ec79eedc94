import contextlib
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from surveycalc.errors import InputError
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.units import Unit

CLEAN = "007,264113.168,448635.633,330.38,IRON PIN\nB2,264563.339,448642.861,332.62,NAIL\n"
HEADED = "name,northing,easting,elevation,description\n" + CLEAN
EXPECTED = [
    ("007", 264113.168, 448635.633, 330.38, "IRON PIN"),
    ("B2", 264563.339, 448642.861, 332.62, "NAIL"),
]


def read(content, **hints):
    return read_points(content if isinstance(content, bytes) else content.encode(), Hints(**hints)).checked()


def table(points):
    numbers = (points.numbers[role].tolist() for role in ("northing", "easting", "elevation"))
    return list(zip(points.text["name"], *numbers, points.text["description"], strict=True))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        HEADED,
        *(HEADED.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(text.replace(",", mark) for text in (CLEAN, HEADED) for mark in ("\t", ";", " ", "   ", ", ", "|")),
        *(CLEAN.replace(",", mark).replace(".", ",") for mark in (";", "\t", " ")),
        *(HEADED.replace("\n", end) for end in ("\r\n", "\r", ",,\n", "\n\n", "\n,,,,\n", "\n# comment\n")),
        "Control, Yadkin County\n2026-12-21\n\n" + HEADED,
        "Project R-2120 control\n" + CLEAN,
        "# " + HEADED,
        "# Format: P,N,E,Z,D\n" + CLEAN,
        "Job,44512.1.1,Wake County\nSurvey of May 12, 2024, 10:30\n" + HEADED,
        "Point Number,Northing,Easting,Point Elevation,Raw Description\n" + CLEAN,
        "Pt,N,E,Z (m),Desc\n" + CLEAN.replace("330.38", "330.38 m"),
        HEADED + "name,northing,easting,elevation,description\n",
        "Pt,N,E,Z,Desc\n,(m),(m),(m)\n" + CLEAN,
        "#,Y,X,Z,Code\n" + CLEAN,
        "Point  Northing (m)  Easting (m)  Elev  Description\n-----  ------\n" + CLEAN.replace(",", "  "),
        'DESC,X,Y,ELEV.,Point ID\n"IRON PIN","448,635.633","264,113.168",330.38,"007"\nNAIL,448642.861,264563.339,332.62,B2',
        "007;264.113,168;448 635,633;330,38;IRON PIN\nB2;264563,339;448642,861;332,62;NAIL",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(content):
    assert table(read(content)) == EXPECTED


def test_the_order_of_a_headerless_file_can_be_given():
    assert read(CLEAN, order="PENZD").numbers["easting"][0] == 264113.168
    assert "elevation" not in read("1,264113.168,448635.633,IRON PIN").numbers
    assert read("264113.168,448635.633,330.38", order="NEZ").text["name"].to_list() == ["1"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ('24" RCP', '24" RCP'),
        ('"24 RCP', '"24 RCP'),
        ("PIN, bent, 5/8", "PIN, bent, 5/8"),
        ('"PIN, 5/8"" rod"', 'PIN, 5/8" rod'),
        ('"two\nlines"', "two\nlines"),
        ("90° bend", "90° bend"),
    ],
)
def test_a_description_keeps_its_marks_and_takes_no_row_with_it(typed, meant):
    points = read(CLEAN.replace("IRON PIN", typed).replace("NAIL", 'NAIL 2"').encode("cp1252"))
    assert points.text["description"].to_list() == [meant, 'NAIL 2"']


def test_commas_in_a_description_do_not_shift_the_columns_after_it():
    assert (
        read("name,description,northing,easting\nA,PIN, bent,264113.168,448635.633").numbers["northing"][0]
        == 264113.168
    )


def test_ragged_rows_and_other_columns_are_kept():
    points = read("Point,North,East,Elev,Northing SD\nA,1.5,2.5\nB,3.5,4.5,5.5,0.01")
    assert [(heading, cells.to_list()) for heading, cells in points.carried] == [
        ("Northing SD", ["", "0.01"])
    ]
    assert points.text["elevation"].to_list() == ["", "5.5"]


def test_each_column_has_the_unit_in_its_heading():
    points = read("Name,Northing_USft,Easting_USft,Elev (ft),Geoid Height [m]\nA,3937,1,3937,-33")
    assert [
        points.meters(role, Unit.METER)[0] for role in ("northing", "elevation", "geoid_height")
    ] == pytest.approx([1200, 1200, -33])
    with pytest.raises(InputError, match="which"):
        read("Name,N (ft),E (ft)\nA,1,2").meters("northing", Unit.METER)


def test_of_grid_and_ground_columns_the_wanted_pair_is_taken():
    text = "Station,North Grid,East Grid,North Local,East Local\nA,1.5,2.5,3.5,4.5"
    assert read(text, frame="ground").numbers["northing"][0] == 3.5
    assert read(text, frame="grid").numbers["northing"][0] == 1.5
    with pytest.raises(InputError, match="holds ground coordinates"):
        read("Station,Ground Northing,Ground Easting\nA,1.5,2.5", frame="grid")


@pytest.mark.parametrize(
    "text",
    [
        "name lat lon\nA 36 30 00.0 N 81 30 00.0 W",
        "name,long,lat\nA,-81.5,36.5",
        "A,81°30'00\"W,36°30'00\"N",
        "name;lat;lon\nA;36,5;-81,5",
        "A 36 30 00.0 N 81 30 00.0 W 300.1 IP",
        "name,Latitude (N),Longitude (W)\nA,36.5,81.5",
        "name,lat deg,lat min,lat sec,lon deg,lon min,lon sec\nA,36,30,00.0,-81,30,00.0",
        "name,Latitude,,,Longitude,,,Desc\nA,36,30,0,-81,30,0,IP",
    ],
)
def test_latitude_and_longitude_are_read(text):
    points = read(text)
    assert (points.numbers["latitude"][0], points.numbers["longitude"][0]) == (36.5, -81.5)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "No points"),
        ("A,263823.350,453199.446,1,300.10,IP\nB,263900.350,453299.446,999.5,IP", "inside the numbers"),
        ("A,263823.350,453199.446,1,300.10", "inside the numbers"),
        (
            "P   N        E        Z        HAE\nA   100.35   200.44   300.10   267.10\n"
            "B   100.35   200.44            268.20",
            "Row 3: A cell",
        ),
        ("BL 1 263823.350 453199.446 300.10 IP", "shifted"),
        ("1 263 823.350 453 199.446 300.10 IP", "shifted"),
        (CLEAN + "Total,528676.507,897278.494,663.00", "not a point"),
        ("A 264113.l68 448635.G33 297\nB 264113.168 448635.633 297", "Row 1, northing"),
        ("A,1.5,2.5,3,é".encode() + "\nB,1.5,2.5,3,é".encode("cp1252"), "one encoding"),
        (b"%PDF-1.7", "Copy its text"),
        ("name,northing,easting\n", "no points"),
        ("A,264,113.168,448,635.633,330.38", "inside the numbers"),
        ("A,264113,168,448635,633,330,38", "inside the numbers"),
        ("A;264,113;448,635", "thousands or decimals"),
        ("A;264113,168;448635,633;330.380", "has a point"),
        ("264113.168,448635.633,330.38", "do not begin with a point name"),
        ("Punkt,Rechtswert,Hochwert\nA,448635.633,264113.168", "does not name a northing"),
        ("name,northing,Northing,easting\nA,1,2,3", "each look like"),
        ("name,northing,easting\nA,1.5,2.5,3.5", "4 cells"),
        ("A,26411O.168,448635.633\nB,264113.168,448635.633", "Row 1, northing"),
        ("name,northing,easting\nA,264113.168,\nB,1,2", "Row 2, easting: It is empty"),
        ("name,Lat (DMS),Lon (DMS)\nA,36.3000,-81.3000", "DD.MMSS"),
        ("A,1.5,2.5,3,é\nB,1.5,2.5,3,cap\0\nC,1,2", "Row 2 has a NUL"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81", "not text"),
    ],
)
def test_what_is_bad_or_ambiguous_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


PIECES = st.sampled_from(
    [
        *',;\t \n"#.-',
        "\n",
        ",",
        "1",
        "264113.168",
        "1,5",
        "name",
        "northing",
        "easting",
        "lat",
        "lon",
        "(m)",
        "é",
        "N",
    ]
)


@given(st.binary(max_size=200) | st.lists(PIECES, max_size=60).map(lambda pieces: "".join(pieces).encode()))
def test_any_input_ends_in_points_or_our_own_error(content):
    with contextlib.suppress(InputError):
        points = read(content)
        assert all(len(cells) == len(points) > 0 for cells in points.text.values())


CELLS = st.sampled_from(["1.5", " 2.5 ", "-3.25", "", "7", "x", "#a", "1,5", "nan", "name", "---"])


@given(st.lists(st.lists(CELLS, min_size=2, max_size=5), max_size=3), st.sampled_from(",;\t"), st.booleans())
def test_the_fast_way_and_the_careful_way_read_alike(rows, mark, headed):
    def outcome():
        points = read_points(text.encode(), Hints())
        return (
            {role: cells.to_list() for role, cells in points.text.items()},
            points.table.rows.tolist(),
            points.problems,
        )

    rows = [["name", "northing", "easting", "elevation"]] * headed + [["A", "1.5", "2.5", "3"], *rows]
    text = "\n".join(mark.join(row) for row in rows)
    with contextlib.suppress(InputError):
        fast = outcome()
        with mock.patch("surveycalc.formats.table.delimited.plain_cells", return_value=None):
            assert outcome() == fast


def test_missing_elevations_and_sized_descriptions_do_not_change_the_order():
    assert read("A,1.5,2.5,N/A,IP\nB,1.5,2.5,N/A,IP\nC,1.5,2.5,301.25,IP").numbers["elevation"][2] == 301.25
    assert read("A,1.5,2.5,18 RCP\nB,1.5,2.5,12 oak").text["description"].to_list() == ["18 RCP", "12 oak"]


def test_a_heading_gives_its_datum_and_a_ground_scale_factor_is_not_k():
    points = read("Point,N,E,Elev (NGVD 29),Ground Scale Factor\nA,1.5,2.5,900,1.00005532")
    assert points.text["vertical_datum"].to_list() == ["NGVD 29"]
    assert "scale_factor" not in points.numbers


def test_a_point_that_is_commented_out_at_the_top_is_mentioned():
    assert "Row 1 looks like a point" in " ".join(read("#1,263823.350,453199.446\n" + CLEAN).table.notes)
