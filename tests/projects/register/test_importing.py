"""Loading files into the register."""

import pytest
from django.db import IntegrityError, transaction

from projects.register.importing import plan_import
from projects.register.models import Monument, Position
from surveycalc.errors import InputError
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from tests.projects.conftest import text_of
from tests.projects.register.conftest import CINCINNATI, load, mark, marks
from tests.published import sample


def test_importing_again_changes_nothing(register):
    assert load(CINCINNATI.replace("885.630", "885.63")).summary == "0 new, 0 changed, 2 unchanged"
    assert (Monument.objects.count(), Position.objects.count(), mark("6903").entries.count()) == (2, 2, 1)


def test_a_new_value_supersedes_and_an_old_file_does_not_bring_it_back(register):
    moved = CINCINNATI.replace("419784.372", "419784.472")
    ((what, before, after),) = plan_import(marks(moved)).changed[0].changes
    assert (what, "419784.372" in before, "0.100 usft apart" in after) == ("Position", True, True)
    assert Position.objects.count() == 2
    load(moved)
    assert load(CINCINNATI).summary == "0 new, 0 changed, 2 unchanged"
    assert [(p.northing, p.is_current) for p in mark("6903").positions.all()] == [
        ("419784.472", True),
        ("419784.372", False),
    ]
    with pytest.raises(IntegrityError), transaction.atomic():
        mark("6903").positions.update(is_current=True)


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ("name,latitude,longitude,datum\n6903,39.1347,-84.6090,NAD 27\n", "not on NAD 83"),
        ("name,northing,easting,unfit_for_control\n6903,419800,1369800,scaled position\n", "unfit"),
        ("name,northing,easting\n6903,419784.1,1369818.1\n", "realization is not stated"),
        ("name,northing,easting,datum,date\n6903,419784.1,1369818.1,NAD 83(1986),\n", "realization is older"),
        ("name,northing,easting,datum,date\n6903,419784.1,1369818.1,NAD 83(2011),2012\n", "date is earlier"),
    ],
)
def test_a_lesser_position_joins_the_history(calculator, row, why):
    load(CINCINNATI, datum="NAD 83(2011)", date="2020-05-01")
    assert why in load(row).changed[0].changes[0][2]
    assert mark("6903").position.northing == "419784.372"


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("name,northing,easting\n6903,429784,1369818\n", {}, "10,000 usft from the register's 6903"),
        ("name,northing,easting\n6903,419804,1369818\n", {}, "20 usft from the register's 6903"),
        ("name,northing,easting\nA,419784,1369818\na,419790,1369818\n", {}, "same mark as in Row 2"),
        ("name,northing,easting\nA,419784,1369818\nB,41979O,1369818\n", {}, "letter O"),
        ("name,northing,easting\nA,419784,1369818\n", {"unit": None}, "unit is not known"),
        ("name,northing,easting\nA,419784,1369818\n", {"datum": "NAD 27"}, "EPSG:32023"),
        ("northing,easting\n419784,1369818\n", {}, "no numbers"),
        ("name,northing,easting,kind\nA,419784,1369818,brass\n", {}, "no kind"),
        ("name,northing,easting,date\nA,419784,1369818,3/4/21\n", {}, "not a date"),
    ],
)
def test_a_bad_file_loads_nothing(register, text, options, words):
    with pytest.raises(InputError, match=words):
        load(text, **options)
    assert (Monument.objects.count(), Position.objects.count()) == (2, 2)


def test_the_page_saves_only_what_was_previewed(browser, register):
    values = {
        "text": CINCINNATI.replace("878.970", "878.900"),
        "zone": "3402",
        "unit": "usft",
        "vertical_datum": "NAVD 29",
    }
    preview = browser.post("/register/import/", values)
    assert "0 new, 1 changed, 1 unchanged" in text_of(preview)
    values["save"] = preview.context["plan"].digest
    assert "Not saved yet" in text_of(browser.post("/register/import/", values | {"unit": "ift"}))
    assert browser.post("/register/import/", values).status_code == 302
    assert str(mark("7028").height) == "878.900 usft, NGVD 29"


@pytest.mark.parametrize(
    ("name", "zone"),
    [
        ("ngs/datasheet-nm-pasted-from-pdf.txt", "3002"),
        ("ngs/datasheets-az-twelve-marks.txt", "0202"),
        ("ngs/datasheet-tx-scaled.html", "4203"),
        ("ngs/data-explorer-az.json", "0202"),
        ("ngs/opus-2021.txt", "3200"),
        ("ngs/opus-2013.xml", "3200"),
    ],
)
def test_ngs_files_load_once(calculator, name, zone):
    content = sample(name).read_bytes()
    count = len(load(content, zone=zone, unit=None).new)
    assert count == len(read_points(content, Hints())) == Monument.objects.exclude(latitude=None).count()
    assert load(content, zone=zone, unit=None).summary == f"0 new, 0 changed, {count} unchanged"


def test_a_datasheet_brings_its_history_and_azimuth(calculator):
    load(sample("ngs/datasheet-nc.txt").read_bytes(), zone="3200", unit=None)
    monument = mark("FY3210")
    assert (monument.name, monument.kind, monument.order) == ("HILLSBORO", "horizontal", "Horizontal first")
    assert sorted(p.datum for p in monument.positions.filter(is_current=False)) == [
        "NAD 27",
        "NAD 83(1986)",
        "NAD 83(1993)",
    ]
    # The datasheet prints the convergence and the geodetic azimuth too.
    assert vars(monument.azimuth_marks.get().azimuths) == {
        "grid": "147°08′29.7″",
        "convergence": "−0°04′13.1″",
        "geodetic": "147°04′16.6″",
    }


def test_a_datasheet_of_our_own_brings_its_reports_and_description(calculator):
    lines = [
        " DESIGNATION -  MILL", " PID         -  AB1234",
        "* NAD 83(2011) POSITION- 39 08 00.00000(N) 084 36 00.00000(W)   ADJUSTED",
        "* NAVD 88 ORTHO HEIGHT -   262.100 (meters)      859.91  (feet) ADJUSTED", " VERT ORDER      -  SECOND    CLASS I",
        " SUPERSEDED SURVEY CONTROL", " NGVD 29 (??/??/92)  262.300  (m)   860.56   (f) ADJ UNCH",
        " HISTORY     - 1969     MONUMENTED       CGS", " HISTORY     - 20050206 MARK NOT FOUND   USPSQD",
        " STATION DESCRIPTION", "'GO NORTH", "'TO THE MILL.",
    ]  # fmt: skip
    load("\n".join(f" AB1234{line}" for line in lines), unit=None)
    monument = mark("AB1234")
    assert (monument.kind, monument.established_by, monument.to_reach) == (
        "both",
        "CGS, 1969",
        "GO NORTH TO THE MILL.",
    )
    assert (monument.condition, monument.visited) == ("not found", "2005-02-06")
    assert [str(height) for height in monument.heights.all()] == ["262.100 m, NAVD 88", "262.300 m, NGVD 29"]


def test_a_wrong_label_is_corrected_by_importing_again(calculator):
    text = "name,latitude,longitude,elevation\nA,39 08 00 N,84 33 00 W,700.00\n"
    load(text, vertical_datum="NAVD 88")
    load(text, datum="NAD 27")
    assert (mark("A").position.datum, mark("A").height.vertical_datum, mark("A").latitude) == (
        "NAD 27",
        "NGVD 29",
        None,
    )


def test_a_file_that_is_passed_over_says_so_and_can_supersede(register):
    load(CINCINNATI, unit="ift")
    assert "has superseded it" in load(CINCINNATI).notes[0]
    load(CINCINNATI, supersede=True)
    assert (mark("6903").position.unit, load(CINCINNATI).notes) == ("usft", [])


def test_a_renumbered_mark_is_not_imported_twice(browser, register):
    browser.post(
        f"/register/{mark('6903').pk}/edit/",
        {"version": mark("6903").version, "number": "R100", "kind": "both"},
    )
    load(CINCINNATI)
    assert [monument.number for monument in Monument.objects.all()] == ["7028", "R100"]
