import io
import re
from datetime import timedelta

import pytest
from django.utils import timezone
from pypdf import PdfReader

from projects.accounts.models import Office
from projects.register import building
from projects.register.index_map import Mark, index_map
from projects.register.manual_pdf import manual_pdf
from projects.register.models import Entry, Manual
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from tests.projects.conftest import text_of
from tests.projects.register.conftest import CINCINNATI, load, mark, report

ASKED = {"title": "City Manual", "zone": "3402", "unit": "usft", "since": "2020"}


@pytest.fixture
def started(monkeypatch, calculator):
    """The builders that would have been started."""
    load(CINCINNATI)
    calls = []
    monkeypatch.setattr(building, "start_builder", lambda *attempt: calls.append(attempt))
    return calls


def test_a_data_sheet_has_the_values_and_the_azimuths(browser, started):
    text = text_of(browser.get(f"/register/{mark('6903').pk}/data-sheet.pdf"))
    # The convergence is (λ − λ₀) sin φ₀ = −2.107° × 0.6345, by the manual's constants.
    for words in (
        "N 419784.372 usft",
        "885.630 usft",
        "35°55′03″",
        "−1°20′",
        "34°34′",
        "school gate",
        "Sheet 1 of 1",
    ):
        assert words in text


def test_a_manual_has_its_sections_in_order_and_numbered(browser, started):
    load(
        "name,northing,easting,kind,description\n7100,430000,1380000,,\n7101,410000,1380000,,\n7102,430000,1360000,,\n"
        "9001,409000,1397000,tower,Carew Tower\n7200,411000,1361000,,\n7300,500000,1500000,,\n"
    )
    load("name,northing,easting,elevation\n1001,419000,1401000,700.25\n", zone="EPSG:32023")
    Entry.objects.update(at=timezone.now().replace(year=2010, day=1))
    report(browser, "7200", "destroyed")
    browser.post(
        "/register/manuals/", ASKED | {"south": "39", "north": "39.2", "west": "-84.7", "east": "-84.4"}
    )
    building.build_manual(*started[0])
    book = PdfReader(io.BytesIO(browser.get(f"/register/manuals/{started[0][0]}/manual.pdf").content))
    pages = [" ".join(page.extract_text().split()) for page in book.pages]
    assert all(f"Sheet {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    sections = {item.title: book.get_destination_page_number(item) for item in book.outline}
    assert [name.split()[0] for name in sections] == [
        "Datum",
        "Northeast",
        "Northwest",
        "Southeast",
        "Southwest",
        *["Table"] * 3,
        "Changes",
    ]
    for name, index in sections.items():
        assert name in pages[index]
        assert f"{name} {index + 1}" in pages[0]
    # A page's title block comes after its text, and names its sections too.
    text = " ".join(page.partition(Office.get().name + " Printed")[0] for page in pages[2:])
    a, b, c, changes = re.split("Table [ABC]: |Changes since", text)[1:]
    assert "Elevation (usft)" in a
    assert "6903 419784.372 1369818.747 NAD 83 885.630 NGVD 29" in a
    assert not any(number in a for number in ("7200", "7300", "9001", "1001"))
    assert "N 419000 E 1401000 usft, NAD 27" in b
    assert ("Carew Tower" in c, "6903 6904 35°55′03″" in c) == (True, True)
    assert ("7200" in changes, "Destroyed" in changes, "6903" in changes) == (True, True, False)


def test_a_manual_whose_builder_died_is_restarted_and_at_last_fails(browser, started):
    browser.post("/register/manuals/", ASKED)
    address = Manual.objects.get().get_absolute_url()
    assert (browser.get(address)["Refresh"], len(started)) == ("2", 1)
    for attempts in (2, 3, 3):
        Manual.objects.update(beat_at=timezone.now() - timedelta(minutes=1))
        page = text_of(browser.get(address))
        assert len(started) == attempts
    assert "interrupted 3 times" in page
    building.build_manual(*started[0])
    assert Manual.objects.get().state == "failed"


def test_an_empty_area_is_refused(browser, started):
    page = browser.post(
        "/register/manuals/", ASKED | {"south": "30", "north": "31", "west": "-85", "east": "-84"}
    )
    assert ("has 0 marks" in text_of(page), started) == (True, [])


def test_a_manual_prints_metric_marks_in_feet_on_full_pages(browser, calculator):
    rows = "".join(f"{n},{128000 + 300 * (n % 3)},{417000 + 200 * n},269.941\n" for n in range(10))
    load("name,northing,easting,elevation\n" + rows, unit="m", vertical_datum="NAVD 88")
    assert browser.get("/register/manuals/").context["form"]["unit"].value() == "usft"
    choices = ASKED | dict.fromkeys(["since", "south", "centre_latitude"], "")
    pages = PdfReader(io.BytesIO(manual_pdf(choices, lambda percent: None)[0])).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    # 269.941 m × 3937/1200 = 885.6314 usft
    assert (text.count("885.63 usft from 269.941 m"), text.count("‡ 885.63 NAVD 88")) == (10, 10)
    for page in pages[:-1]:
        heights = []

        def note(words, page_matrix, text_matrix, *_, heights=heights):
            if words.strip():
                heights.append(text_matrix[5] * page_matrix[3] + page_matrix[5])

        page.extract_text(visitor_text=note)
        assert any(108 < y < 428 for y in heights), "the lower half, above the title block, is empty"


def test_an_index_map_has_the_county_line_that_runs_through_it():
    # Downtown Cincinnati, and Covington across the river in Kentucky.
    marks = [Mark(408_000 + 1_397_000j, "Ohio side"), Mark(380_000 + 1_398_000j, "Kentucky side")]
    picture = index_map(marks, find_zone("3402"), Unit.US_FOOT, 480)
    for words in ('class="county"', ">HAMILTON<", ">KENTON<", ">Ohio side<", " usft<"):
        assert words in picture
