import contextlib
import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from surveycalc.errors import InputError
from surveycalc.formats import text as limits
from surveycalc.formats.ngs.marks import zone_code
from surveycalc.formats.reading import read_points
from surveycalc.formats.system_file import read_system
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.frame import Frame
from surveycalc.ground.inputs import Settings
from surveycalc.tasks.convert.point_factors import factors
from surveycalc.tasks.project.stations import read_stations
from tests.published import sample

# Made-up marks in NGS's layouts, at NGS's test point for North Carolina.
DATASHEET = """ ZZ0001 ***********************************************************************
 ZZ0001  DESIGNATION -  TEST 1
 ZZ0001  PID         -  ZZ0001
 ZZ0001* NAD 83(2011) POSITION- 36 30 00.00000(N) 081 30 00.00000(W)   ADJUSTED
 ZZ0001* NAD 83(2011) ELLIP HT-   868.000 (meters)        (06/27/12)   ADJUSTED
 ZZ0001* NAVD 88 ORTHO HEIGHT -   900.000 (meters)     2952.75  (feet) ADJUSTED
 ZZ0001  GEOID HEIGHT    -        -32.000 (meters)                     GEOID18
 ZZ0001;SPC NC       -   307,904.530   385,622.484   MT  1.00011011   -1 26 34.5
 ZZ0001;SPC NC       - 1,010,183.45  1,265,163.10   sFT  1.00011011   -1 26 34.5
 ZZ0001;SPC VA S     - 1,022,758.000 3,231,300.000   MT  1.00005700   -1 49 14.8
 ZZ0001!SPC NC       -   0.99986379  x   1.00011011  =   0.99997389
 ZZ0001                          SUPERSEDED SURVEY CONTROL
 ZZ0001  NAD 83(1986)-  36 30 00.01000(N)    081 30 00.01000(W) AD(       ) 1
 ZZ0002 ***********************************************************************
 ZZ0002  DESIGNATION -  TEST 2
 ZZ0002  PID         -  ZZ0002
 ZZ0002* NAD 83(1986) POSITION- 36 30 10.     (N) 081 30 10.     (W)   SCALED
 ZZ0002* NAVD 88 ORTHO HEIGHT -          **(meters)
"""
EXPLORER = json.dumps(
    [
        {
            "pid": "ZZ0001",
            "name": "TEST 1",
            "lat": "36.5",
            "lon": "-81.5",
            "posDatum": "NAD 83(2011)",
            "posSource": "ADJUSTED",
        }
        | {
            "orthoHt": "900.000",
            "vertDatum": "NAVD 88",
            "ellipHeight": "868.000",
            "geoidModel": "GEOID18",
            "geoidHt": " ",
        }
        | {
            "spcZone": "NC",
            "spcNorthing": "307904.530",
            "spcEasting": "385622.484",
            "spcCombinedFactor": "0.99997389",
        }
    ]
)
OPUS = """NGS OPUS SOLUTION REPORT
RINEX FILE: test.21o
 REF FRAME: NAD_83(2011)(EPOCH:2010.0000)              ITRF2014 (EPOCH:2021.4756)
       LAT:   36 30  0.00000      0.010(m)        36 30  0.03000      0.010(m)
     W LON:   81 30  0.00000      0.010(m)        81 30  0.02000      0.010(m)
    EL HGT:          868.000(m)   0.010(m)               866.700(m)   0.010(m)
 ORTHO HGT:          900.000(m)   0.020(m) [NAVD88 (Computed using GEOID18)]
                         UTM (Zone 17)         SPC (3200   NC)
Northing (Y) [meters]     4039400.000           307904.530
Easting (X)  [meters]      455200.000           385622.484
Combined Factor            0.99948800           0.99997389
"""
OPUS_XML = """<OPUS_SOLUTION><POSITION><REF_FRAME>IGS08</REF_FRAME><EL_HEIGHT UNIT="m">866.7</EL_HEIGHT></POSITION>
<POSITION><REF_FRAME>NAD_83(2011)</REF_FRAME><LAT><DEGREES>36</DEGREES><MINUTES>30</MINUTES><SECONDS>0.0</SECONDS></LAT>
<EAST_LONG><DEGREES>278</DEGREES><MINUTES>30</MINUTES><SECONDS>0.0</SECONDS></EAST_LONG>
<EL_HEIGHT UNIT="m">868.000</EL_HEIGHT></POSITION>
<ORTHO_HGT UNIT="m" SOURCE="NAVD88 (Computed using GEOID18)">900.000</ORTHO_HGT>
<PLANE_COORD_SPEC TYPE="UTM" ZONE="17"><NORTHING UNIT="m">4039400.000</NORTHING></PLANE_COORD_SPEC>
<PLANE_COORD_SPEC TYPE="SPC" ZONE="3200(NC)"><NORTHING UNIT="m">307904.530</NORTHING>
<EASTING UNIT="m">385622.484</EASTING><CF>0.99997389</CF></PLANE_COORD_SPEC></OPUS_SOLUTION>"""
LANDXML = """<?xml version="1.0" encoding="UTF-8"?><LandXML xmlns="http://www.landxml.org/schema/LandXML-1.1">
<Units><Imperial linearUnit="USSurveyFoot"/></Units><CgPoints><CgPoint name="007" code="IP">3937 7874 10.5</CgPoint>
<CgPoint name="B" desc="NAIL">1 2</CgPoint></CgPoints><CgPoints name="Group"><CgPoint pntRef="B"/></CgPoints></LandXML>"""


def read(content, **hints):
    return read_points(content if isinstance(content, bytes) else content.encode(), Hints(**hints)).checked()


def workbook(*table, formats=()):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Control")
    for row in table:
        sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    book.save(content)
    return content.getvalue()


WORKBOOK = workbook(
    ["Control"],
    [],
    ["X", "Y", "Point", "Desc"],
    [448635.633, "264,113.168", 7, "two\nlines"],
    formats=[("C4", "000")],
)


@pytest.mark.parametrize(
    "content",
    [
        DATASHEET,
        DATASHEET.replace("-", "\u2010").replace(" ", "\u00a0"),
        "<html><pre>" + DATASHEET.replace("NAVD 88", '<a href="x">NAVD 88</a>') + "</pre>",
        EXPLORER,
        OPUS,
        OPUS_XML,
    ],
    ids=["datasheet", "pasted", "page", "explorer", "opus", "opus-xml"],
)
def test_an_ngs_file_gives_the_current_nad83_position_with_its_datums(content):
    points = read(content)
    numbers = [
        points.numbers[role][0]
        for role in ("latitude", "longitude", "northing", "elevation", "ellipsoid_height", "combined_factor")
    ]
    assert numbers == [36.5, -81.5, 307904.530, 900, 868, 0.99997389]
    assert [points.text[role][0] for role in ("datum", "vertical_datum", "geoid_model", "spcs_zone")] == [
        "NAD 83(2011)",
        "NAVD 88",
        "GEOID18",
        "3200",
    ]
    assert points.stated_unit == "m"


def test_a_scaled_position_is_flagged_and_left_out_of_control():
    points = read(DATASHEET)
    assert points.text["unfit_for_control"].to_list() == ["", "scaled position"]
    assert "TEST 2 (scaled position)" in points.table.notes[0]
    (station,) = read_stations(points, Settings("ncdot", "3200", "usft"), "3200", Unit.US_FOOT)
    assert (station.pid, station.unit, station.northing) == ("ZZ0001", "m", "307904.530")


def test_a_mark_in_two_zones_gives_the_one_asked_for():
    assert read(DATASHEET, zone="4502").text["spcs_zone"][0] == "4502"


def test_a_mark_published_in_another_zone_is_placed_by_its_latitude_and_longitude():
    listing = dict(factors(read(OPUS), Frame("grid", find_zone("4100"), Unit.METER), None).columns)
    assert listing["latitude"][0] == 36.5
    assert listing["easting"][0] > 1_000_000


@pytest.mark.parametrize(
    ("label", "code"),
    [
        ("TXSC", "4204"),
        ("NY L", "3104"),
        ("KY1Z", "1600"),
        ("AK 1", "5001"),
        ("AK10", "5010"),
        ("PRVI", "5200"),
        ("XX", ""),
    ],
)
def test_ngs_zone_labels(label, code):
    assert zone_code(label) == code


@pytest.mark.parametrize(
    ("name", "count", "unfit"),
    [
        ("datasheet-nc.txt", 1, 0),
        ("datasheet-nm-pasted-from-pdf.txt", 1, 0),
        ("datasheet-tx-scaled.html", 1, 1),
        ("datasheets-az-twelve-marks.txt", 12, 5),
        ("data-explorer-az.json", 12, 5),
        ("opus-2004.txt", 1, 0),
        ("opus-2013.xml", 1, 0),
        ("opus-2021.txt", 1, 0),
    ],
)
def test_a_real_ngs_files_latitude_and_longitude_give_its_own_state_plane_values(name, count, unfit):
    points = read(sample(f"ngs/{name}").read_bytes())
    fit = np.array([not flag for flag in points.text.get("unfit_for_control", [""] * count)])
    assert (len(points), sum(~fit)) == (count, unfit)
    if "northing" in points.numbers:
        grid = find_zone(points.text["spcs_zone"][0]).projection.to_grid(
            points.numbers["latitude"], points.numbers["longitude"]
        )
        assert grid[0][fit] == pytest.approx(points.numbers["northing"][fit], abs=0.001)
        assert grid[1][fit] == pytest.approx(points.numbers["easting"][fit], abs=0.001)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("points/pnezd.asc", 1311),
        ("points/topo-with-header.csv", 689),
        ("landxml/land-desktop-points-alignments.xml", 639),
    ],
)
def test_real_point_files_are_read_whole(name, count):
    assert len(read(sample(name).read_bytes())) == count


def test_landxml_is_northing_first_in_its_own_unit():
    points = read(LANDXML.encode("utf-16"))
    assert points.meters("easting", Unit.METER)[0] == pytest.approx(2400)
    assert points.text["description"].to_list() == ["IP", "NAIL"]
    assert np.isnan(points.numbers["elevation"][1])


def test_a_workbook_is_read_as_it_shows():
    points = read(WORKBOOK)
    assert (points.text["name"][0], points.numbers["northing"][0], points.text["description"][0]) == (
        "007",
        264113.168,
        "two\nlines",
    )
    assert points.table.place(0) == "Row 4"


def zip_bomb():
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a.xml", "w") as member,
    ):
        for _ in range(201):
            member.write(bytes(10**6))
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (zip_bomb, "limit of 200 MB"),
        (lambda: '<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><LandXML>&b;</LandXML>', "entities"),
        (lambda: "<LandXML>" + "<a>" * 500, "deeper"),
        (lambda: LANDXML[:-30], "cut short"),
        (lambda: LANDXML.replace("USSurveyFoot", "mile"), "mile"),
        (lambda: "[{" + '"a":[' * 100_000, "not valid JSON"),
        (lambda: '{"type": "other"}', "Data Explorer"),
        (lambda: OPUS.replace("NAD_83(2011)", ""), "no NAD 83"),
        (lambda: WORKBOOK[:900], "not a readable"),
        (lambda: "A,1,2\n" * 2_000_001, "limit of 2,000,000"),
    ],
)
def test_what_is_past_a_limit_or_damaged_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        read(make())


def test_a_file_over_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 100)
    with pytest.raises(InputError, match="larger than the limit"):
        read(LANDXML)


SYSTEM = '{"format": 1, "zone": "3200", "combined_factor": "0.9999", "grid_unit": "m", "ground_unit": "m", '
SYSTEM += '"origin": {"northing": 1, "easting": 2}}'
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 40),
        st.binary(max_size=4) | st.sampled_from([b"9", b"-", b" ", b'"', b"[]", b"\n", b"e99"]),
    ),
    max_size=4,
)


@pytest.mark.sweep
@pytest.mark.parametrize(
    "seed", [DATASHEET, EXPLORER, OPUS, OPUS_XML, LANDXML, WORKBOOK, SYSTEM], ids=range(7)
)
@settings(max_examples=200)
@given(edits=EDITS)
def test_any_damage_ends_in_a_result_or_our_own_error(seed, edits):
    content = seed if isinstance(seed, bytes) else seed.encode()
    for share, length, insert in edits:
        at = int(share * len(content))
        content = content[:at] + insert + content[at + length :]
    with contextlib.suppress(InputError):
        if seed is SYSTEM:
            assert read_system(content).factor.combined > 0
        else:
            assert len(factors(read(content), Frame("grid", find_zone("3200"), Unit.METER), -33)) > 0
