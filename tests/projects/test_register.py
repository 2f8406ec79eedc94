import io
from datetime import timedelta

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile as Upload
from django.db import IntegrityError, transaction
from django.test import Client
from django.utils import timezone
from PIL import Image
from pyproj import Geod

from projects import services
from projects.accounts.models import Office
from projects.register import finding, uses
from projects.register.importing import import_marks, plan_import
from projects.register.models import Monument, Photograph, Position
from projects.traverses.services import save_traverse
from surveycalc.errors import InputError
from surveycalc.formats.monuments import Defaults, read_marks
from surveycalc.formats.reading import read_points
from surveycalc.formats.table import Hints
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.register.view import GAP_CELL, View
from tests import grids
from tests.projects.conftest import change, sign_and_check, text_of
from tests.published import ROOT, sample

CINCINNATI = """name,northing,easting,elevation,scale_factor,geoid_height,azimuth mark,grid azimuth,to reach
6903,419784.372,1369818.747,885.630,0.99994545,-112.861,6904,35 55 03,From the school gate go north
7028,419920.703,1371512.837,878.970,0.99994542,-112.861,7019,92 07 43,In the park
"""
OHIO = {
    "name": "Lot A",
    "method": "custom",
    "zone": "3402",
    "unit": "usft",
    "datum": "NAD 83",
    "vertical_datum": "NGVD 29",
}


def marks(text, zone="3402", unit="usft", vertical_datum="NGVD 29", **more):
    content = text if isinstance(text, bytes) else text.encode()
    given = Defaults(find_zone(zone), unit and Unit(unit), "the file", vertical_datum=vertical_datum, **more)
    return read_marks(read_points(content, Hints(frame="grid")), given)[0]


def load(text, insist=False, **options):
    return import_marks(actor=None, marks=marks(text, **options), source="the file", insist=insist)


def mark(number):
    return Monument.objects.get(number=number)


def post(browser, number, page="", **values):
    monument = mark(number)
    return browser.post(f"/register/{monument.pk}/{page}", {"version": monument.version, **values})


def report(browser, number, condition, date="2026-01-05", **more):
    return post(browser, number, "recovery/", condition=condition, date=date, who="The crew", **more)


def pick(browser, project, *numbers):
    project.refresh_from_db()
    keys = [mark(number).pk for number in numbers]
    response = browser.post(
        f"/projects/{project.pk}/control/from-register/", {"version": project.version, "monument": keys}
    )
    project.refresh_from_db()
    return response


@pytest.fixture
def register(calculator):
    load(CINCINNATI)


@pytest.fixture
def ohio(calculator, register):
    project = services.create_project(actor=calculator, values=OHIO)
    change(project, calculator, factor="0.99990864", factor_direction="ground_to_grid", origin="zero")
    return project


def test_importing_again_changes_nothing(register):
    assert load(CINCINNATI.replace("885.630", "885.63")).summary == "0 new, 0 changed, 2 unchanged"
    assert (Monument.objects.count(), Position.objects.count(), mark("6903").entries.count()) == (2, 2, 1)


def test_a_new_value_supersedes_and_an_old_file_does_not_bring_it_back(register):
    moved = CINCINNATI.replace("419784.372", "419784.472")
    ((what, before, after),) = plan_import(marks(moved)).changed[0].changes
    assert (what, "419784.372" in before, "0.030 m apart" in after) == ("Position", True, True)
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
        ("name,northing,easting\n6903,429784,1369818\n", {}, "3,048 m from the register's 6903"),
        ("name,northing,easting\n6903,419804,1369818\n", {}, "6 m from the register's 6903"),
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


def test_a_mark_is_typed_in_and_a_value_made_current_again(browser, register):
    assert "already has" in text_of(
        browser.post("/register/new/", {"version": 1, "number": "6903", "kind": "both"})
    )
    browser.post("/register/new/", {"version": 1, "number": "9001", "name": "Carew Tower", "kind": "azimuth"})
    values = {
        "zone": "3402",
        "unit": "usft",
        "datum": "NAD 83",
        "source": "Survey",
        "is_current": "on",
        "longitude": "-84.513",
    }
    post(browser, "9001", "position/", latitude="39.1009", **values)
    first = mark("9001").position
    assert "from the current position" in text_of(
        post(browser, "9001", "position/", latitude="39.2009", **values)
    )
    assert "Someone saved" in text_of(
        post(browser, "9001", "position/", latitude="39.1008", version=1, **values)
    )
    post(browser, "9001", "position/", latitude="39.1008", **values)
    assert mark("9001").latitude == 39.1008
    post(browser, "9001", act=f"position:{first.pk}")
    assert (mark("9001").latitude, mark("9001").positions.count()) == (39.1009, 2)


def test_the_latest_report_gives_the_condition_and_the_list_of_overdue_marks(browser, register):
    today = timezone.localdate()
    report(browser, "6903", "good", today - timedelta(days=364))
    report(browser, "6903", "not found", today - timedelta(days=900))
    report(browser, "7028", "disturbed", today - timedelta(days=367))
    assert "in the future" in text_of(report(browser, "7028", "good", today + timedelta(days=3)))
    assert [(m.number, m.condition) for m in Monument.objects.all()] == [
        ("6903", "good"),
        ("7028", "disturbed"),
    ]
    assert [m.number for m in browser.get("/register/overdue/").context["monuments"]] == ["7028"]


def test_a_photograph_is_re_encoded_upright_and_needs_a_login(browser, register):
    exif, file = Image.Exif(), io.BytesIO()
    exif[0x0112], exif[0x010E] = 6, "private words"
    Image.new("RGB", (3200, 2400), "red").save(file, "JPEG", exif=exif)
    assert "must be a PNG" in text_of(report(browser, "6903", "good", photograph=Upload("a.jpg", b"<svg/>")))
    assert not mark("6903").recoveries.exists()
    report(browser, "6903", "good", photograph=Upload("a.jpg", file.getvalue() + b"trailing words"))
    address = f"/register/photographs/{Photograph.objects.get().pk}.jpg"
    served = browser.get(address).content
    assert (Image.open(io.BytesIO(served)).size, b"words" in served) == ((1200, 1600), False)
    assert Client().get(address).status_code == 302


def test_search_takes_any_words_and_sorts_by_number(browser, register):
    load("name,northing,easting,description\n690,419000,1369000,Near 6903\n10000,419000,1369500,École gate\n")

    def found(**query):
        return [monument.number for monument, _ in browser.get("/register/", query).context["rows"]]

    assert found() == ["690", "6903", "7028", "10000"]
    assert (found(q="6903"), found(q="GATE north"), found(q="éCOLE"), found(q="%")) == (
        ["6903", "690"],
        ["6903"],
        ["10000"],
        [],
    )


@pytest.mark.parametrize("place", [(39.2, -84.5), (39.0, -84.0), (-30.0, 179.9)])
def test_the_nearest_marks_are_those_of_a_full_search(calculator, place):
    points = [(39 + (n * 37 % 101) / 200, -84.8 + (n * 53 % 103) / 200) for n in range(300)]
    load("name,latitude,longitude\n" + "".join(f"{n},{a},{b}\n" for n, (a, b) in enumerate(points)))
    expected = sorted(
        (Geod(ellps="GRS80").inv(place[1], place[0], b, a)[2], str(n)) for n, (a, b) in enumerate(points)
    )[:7]
    found = finding.near(finding.monuments(), [place], 7)
    assert [(pytest.approx(metres, abs=1e-6), m.number) for m, metres in found] == expected


def test_ground_beyond_half_a_mile_is_shaded():
    view = View(39.1, -84.5, 15)
    gaps = view.gaps(np.array([39.1]), np.array([-84.5]))
    covered_m2 = (~gaps).sum() * (GAP_CELL * view.metres_a_pixel) ** 2
    assert covered_m2 == pytest.approx(np.pi * 804.672**2, rel=0.01)


def test_the_map_asks_for_nothing_outside_until_the_office_sets_tiles(browser, register):
    address = "/register/map/?latitude=39.1316&longitude=-84.607&zoom=14"
    before = text_of(browser.get(address))
    assert ("6903" in before, "<image" in before, "http" in before) == (True, False, False)
    Office.objects.update(tile_address="http://127.0.0.1:9/{z}/{x}/{y}.png")
    # By the slippy-map formula, the centre's tile is column 4341 and row 6254.
    assert "/14/4341/6254.png" in text_of(browser.get(address))
    report(browser, "6903", "destroyed")
    shading = [
        page.partition('class="gaps"')[0].rpartition("<path")[2]
        for page in (before, text_of(browser.get(address)))
    ]
    assert shading[0] != shading[1]


def test_a_project_copies_a_mark_and_hears_of_changes_while_its_revision_stays(
    ohio, browser, calculator, checker
):
    pick(browser, ohio, "6903", "7028")
    station = ohio.stations.get(name="6903")
    assert (station.northing, station.elevation, station.geoid_height) == (
        "419784.372",
        "885.630",
        "-112.861",
    )
    assert station.source == "Register 6903: the file"
    revision = sign_and_check(ohio, calculator, checker)
    assert "register has changed" not in text_of(browser.get(f"/projects/{ohio.pk}/"))
    load(CINCINNATI.replace("419784.372", "419784.472"))
    report(browser, "7028", "destroyed")
    page = text_of(browser.get(f"/projects/{ohio.pk}/"))
    assert "6903 has a newer position" in page
    assert "7028 was reported destroyed on 2026-01-05" in page
    assert "reported destroyed" in text_of(pick(browser, ohio, "7028"))
    pick(browser, ohio, "6903")
    assert ohio.stations.get(name="6903").northing == "419784.472"
    assert [words for _, words in uses.notices(ohio)] == ["7028 was reported destroyed on 2026-01-05."]
    assert ohio.revisions.get().content == revision.content


def test_control_and_adjusted_points_are_entered_in_the_register(ohio, browser, calculator):
    pick(browser, ohio, "6903", "7028")
    notes = (ROOT / "projects/examples/cincinnati-traverse.csv").read_text()
    values = {
        "name": "A",
        "unit": "usft",
        "surface": "mean",
        "radius": "20906000",
        "standard": "X; 1:20000; 10; after",
        "notes": notes,
    }
    save_traverse(actor=calculator, project_id=ohio.pk, version=ohio.version, traverse_id=None, values=values)
    address, chosen = f"/projects/{ohio.pk}/control/to-register/", {"station": ["T-2"], "prefix_text": "A-"}
    browser.post(address, chosen | {"save": browser.post(address, chosen).context["plan"].digest})
    position = mark("A-T-2").position
    assert (float(position.northing), float(position.easting)) == pytest.approx(
        (419850.001, 1370660.000), abs=0.002
    )
    assert position.source == "Project Lot A, not checked; Traverse A"


def test_a_local_datum_is_listed_as_it_is_and_copied_with_its_offset(ohio, browser):
    define = {"define": "", "name": "Old city", "datum": "NGVD 29"}
    assert "unit after it" in text_of(browser.post("/register/datums/", define | {"offset": "431.29"}))
    browser.post("/register/datums/", define | {"offset": "431.29 usft"})
    load("name,northing,easting,elevation\nCourt,410000,1398000,120.62\n", vertical_datum="old city")
    page = text_of(browser.get(mark("Court").get_absolute_url()))
    assert ("120.62 usft" in page, "551.91 usft, NGVD 29" in page) == (True, True)
    pick(browser, ohio, "Court")
    assert ohio.stations.values_list("elevation", "vertical_datum").get() == ("551.91", "NGVD 29")
    assert uses.notices(ohio) == []
    browser.post("/register/datums/", define | {"offset": "413.29 usft"})
    assert "now defined as Old city + 413.29 usft" in uses.notices(ohio)[0][1]


OLD = "name,latitude,longitude,datum,elevation\nOLD,36 03 42.07200 N,079 07 19.51800 W,NAD 27,262.000\n"


def test_without_a_grid_nothing_is_converted_or_mapped(browser, monkeypatch, tmp_path):
    grids.install(monkeypatch, tmp_path)
    load(OLD, zone="3200", unit="m")
    assert "No NADCON grid" in text_of(post(browser, "OLD", act="convert-position"))
    assert (mark("OLD").latitude, mark("OLD").positions.count()) == (None, 1)
    assert "Left out, for want of a NAD 83 position: 1" in text_of(
        browser.get("/register/?latitude=36.06&longitude=-79.12")
    )


def test_a_converted_position_is_mapped_and_refused_as_control(browser, project, monkeypatch, tmp_path):
    grids.install(monkeypatch, tmp_path, us_noaa_vertcone=grids.sloping_geoid(35, -80, -1.3))
    (tmp_path / "grids/us_noaa_conus.tif").write_bytes(grids.shifts(35, -80, 0.5, 1.0))
    load(OLD + "FAR,35.5,-82,NAD 27,1\n", zone="3200", unit="m")
    assert "No installed NADCON grid covers" in text_of(post(browser, "FAR", act="convert-position"))
    post(browser, "OLD", act="convert-position")
    post(browser, "OLD", act="convert-height")
    monument = mark("OLD")
    assert (monument.latitude - 36) * 3600 == pytest.approx(3 * 60 + 42.572, abs=1e-4)
    assert (monument.position.datum, monument.height.vertical_datum) == ("NAD 27", "NGVD 29")
    assert monument.heights.get(is_current=False).elevation == "261.76"
    page = text_of(browser.get(monument.get_absolute_url()))
    assert ("Approximate" in page, "us_noaa_conus.tif" in page, "us_noaa_vertcone.gtx" in page) == (
        True,
        True,
        True,
    )
    assert "WSDOT 6-04.3" in text_of(pick(browser, project, "OLD"))
    assert "mapping only" in text_of(
        post(browser, "OLD", act=f"position:{monument.positions.get(is_current=False).pk}")
    )
    assert not project.stations.filter(name="OLD").exists()


def test_nadcon_agrees_with_the_published_position(browser, monkeypatch, tmp_path):
    (tmp_path / "grids").symlink_to(sample("grids"))
    monkeypatch.setenv("SURVEYCALC_DATA", str(tmp_path))
    load(OLD, zone="3200", unit="m")
    browser.post("/register/datums/", {"convert": ""})
    post(browser, "OLD", act="convert-height")
    # HILLSBORO's datasheet has 36 03 42.57141 N, 079 07 18.56959 W on NAD 83(1986). The shift is 28 m.
    monument = mark("OLD")
    assert Geod(ellps="GRS80").inv(monument.longitude, monument.latitude, -79.12182489, 36.06182539)[2] < 0.3
    assert -0.35 < float(monument.heights.get(is_current=False).elevation) - 262 < -0.15


def test_a_wrong_label_is_corrected_by_importing_again(calculator):
    text = "name,latitude,longitude,elevation\nA,39 08 00 N,84 33 00 W,700.00\n"
    load(text, vertical_datum="NAVD 88")
    load(text, datum="NAD 27")
    assert (mark("A").position.datum, mark("A").height.vertical_datum, mark("A").latitude) == (
        "NAD 27",
        "NGVD 29",
        None,
    )


def test_a_file_that_is_passed_over_says_so_and_can_insist(register):
    load(CINCINNATI, unit="ift")
    assert "has superseded it" in load(CINCINNATI).notes[0]
    load(CINCINNATI, insist=True)
    assert (mark("6903").position.unit, load(CINCINNATI).notes) == ("usft", [])


def test_a_renumbered_mark_is_not_imported_twice(browser, register):
    browser.post(
        f"/register/{mark('6903').pk}/edit/",
        {"version": mark("6903").version, "number": "R100", "kind": "both"},
    )
    load(CINCINNATI)
    assert [monument.number for monument in Monument.objects.all()] == ["7028", "R100"]


def test_a_project_hears_of_a_mark_that_it_entered(project, browser, calculator, checker):
    address, chosen = f"/projects/{project.pk}/control/to-register/", {"station": ["R-2120-8"]}
    for _ in range(2):
        browser.post(address, chosen | {"save": browser.post(address, chosen).context["plan"].digest})
        if not project.locked_revision:
            sign_and_check(project, calculator, checker)
    assert mark("R-2120-8").positions.get().source == "Project US 421, revision 1, checked"
    report(browser, "R-2120-8", "disturbed")
    assert "R-2120-8 was reported disturbed" in uses.notices(project)[0][1]


def test_relabelling_leaves_the_registers_own_labels(ohio, browser, calculator):
    pick(browser, ohio, "6903")
    change(ohio, calculator, relabel=True, vertical_datum="NAVD 88")
    assert ohio.stations.get().vertical_datum == "NGVD 29"
