"""The calculators' pages. HILLSBORO's figures are from NGS's datasheet, and R-2120's from NCDOT's tables."""

import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.documents import render
from projects.models import Upload
from surveycalc.geodesy.angles import format_azimuth
from tests.access.pages import Page, send
from tests.projects.conftest import browser_of, text_of
from tests.published import R2120, R2120_LOCALIZED, rows

GRID = {row["name"]: row for row in rows(R2120)}["R-2120-19"]
GROUND = {row["name"]: row for row in rows(R2120_LOCALIZED)}["R-2120-19"]


def words(response):
    return " ".join(Page(response).text.split())


def pair(row):
    return [float(value) for name, value in row.items() if re.search("northing|easting", name)]


def converted(response):
    return [float(cell) for cell in response.context["rows"][0][1:3]]


def test_the_point_calculator_asks_until_it_can_answer(browser):
    response = browser.get("/point/", {"position": "36 03 42.56888 79 07 18.55999", "height": "262"})
    for question in ("east or west", "Which unit is the height in?"):
        assert question in words(response)
        assert "point" not in response.context
        response = browser.get(f"/point/?{response.context['answers'][0][1]}")
    page = words(response)
    assert "Meters 256467.249 598626.165" in page
    assert "US survey feet State's foot" in page
    assert "There is no geoid height" in page


def test_each_example_on_the_point_calculator_lands_in_its_county(browser):
    links = [given["href"] for tag, given in Page(browser.get("/point/")).elements if tag == "a"]
    examples = [link for link in links if link.startswith("?position=")]
    assert len(examples) == 6
    for query in examples:
        assert browser.get(f"/point/{query}").context["point"].county.name == "Orange"


def test_the_switch_goes_both_ways_and_the_result_says_which(browser, project, checked):
    url = f"/projects/{project.pk}/convert/"
    there = send(browser, url, text="{}, {}".format(*pair(GRID)))
    assert converted(there) == pytest.approx(pair(GROUND), abs=0.001)
    page = words(there)
    assert "Grid → ground" in page[: page.index("Which way")]
    assert "In meters, on NAD 83 · by US 421, revision 1 (checked)" in page
    assert there.context["copied"].startswith("name\tground_northing_m\tground_easting_m\nPoint\t")
    back = send(browser, url, there, direction="to-grid", text="{:,} {:,}".format(*pair(GROUND)))
    assert converted(back) == pytest.approx(pair(GRID), abs=0.001)
    assert back.context["way"] == "ground → grid"


def test_the_office_wide_switch_needs_a_project(browser, project):
    point = "{} {}".format(*pair(GRID))
    assert "Choose the project" in words(send(browser, "/convert/", text=point))
    result = send(browser, "/convert/", text=point, system=f"{project.pk}:0")
    assert converted(result) == pytest.approx(pair(GROUND), abs=0.001)
    assert "the unsigned draft" in words(result)


def test_a_unit_after_a_lone_point_is_used(browser, project):
    feet = "{} {} usft".format(*(meters * 3937 / 1200 for meters in pair(GRID)))
    result = send(browser, f"/projects/{project.pk}/convert/", text=feet)
    assert converted(result) == pytest.approx(pair(GROUND), abs=0.001)


def test_the_switch_never_shows_a_way_that_was_not_taken(browser, project):
    url = f"/projects/{project.pk}/convert/"
    result = send(browser, url, text="{} {}".format(*pair(GROUND)), direction="to-grid", target="geographic")
    assert result.context["way"] == "ground → latitude and longitude"
    fields = Page(result).fields
    assert ("direction" in fields, fields["source"]) == (False, [f"{project.pk}:0"])
    assert "Choose which way" in words(send(browser, url, result, source=""))


def test_a_download_is_refused_once_the_switch_has_moved(browser, project):
    url = f"/projects/{project.pk}/convert/"
    result = send(browser, url, text="{} {}".format(*pair(GRID)))
    assert "The input changed" in words(send(browser, url, result, direction="to-grid", download=""))
    assert send(browser, url, result, download="")["Content-Type"].startswith("text/csv")


def test_a_form_without_the_switch_still_converts(browser, project):
    first, second = pair(GROUND)
    sent = {"source": f"{project.pk}:0", "target": "grid", "first": first, "second": second}
    assert converted(browser.post("/convert/", sent)) == pytest.approx(pair(GRID), abs=0.001)


def test_compare_keeps_its_files_for_their_owner_alone(browser, project, checker):
    files = {
        f"{which}_file": SimpleUploadedFile(f"{which}.csv", R2120.read_bytes())
        for which in ("first", "second")
    }
    refused = send(browser, "/compare/", tolerance="wide", **files)
    assert "Using second.csv" in words(refused)
    same = send(browser, "/compare/", refused, tolerance="", unit="m")
    assert "<h2>The lists match.</h2>" in text_of(same)
    unscaled = send(browser, "/compare/", same, system=f"{project.pk}:0")
    assert re.search("<h2>[^<]*the factor was not applied", text_of(unscaled))
    pasted = send(browser, "/compare/", unscaled, second=R2120_LOCALIZED.read_text(), tolerance="0.01")
    assert "Using first.csv" in words(pasted)
    assert "second.csv" not in words(pasted)
    assert Upload.objects.count() == 2
    assert "no longer kept" in words(send(browser_of(checker), "/compare/", same))


def test_the_inverse_gives_the_azimuth_of_the_published_bearing(browser, project):
    page = text_of(send(browser, f"/projects/{project.pk}/inverse/", text="R-2120-19\nR-2120-18"))
    assert "<td>297°38′08.7″</td><td>N 62°21′51.3″ W</td>" in page
    assert "Back, 117°38′08.7″" in page
    assert format_azimuth(1, -1e-8) == "0°00′00.0″"


def test_an_area_prints_stamped_and_unsigned_even_in_a_checked_project(
    browser, project, checked, monkeypatch
):
    monkeypatch.setattr(render, "pdf_in_subprocess", lambda html, styles: html.encode())
    square = "A,264000,453000\nB,264120,453000\nC,264120,453120\nD,264000,453120"
    response = send(browser, f"/projects/{project.pk}/inverse/", text=square, print="")
    assert "preliminary-courses-and-area.pdf" in response["Content-Disposition"]
    sheet = " ".join(unescape(re.sub("<[^>]*>", " ", response.content.decode())).split())
    assert b'<div class="stamp">PRELIMINARY</div>' in response.content
    for printed in ("Checked by Not signed", "revision 1 (checked)", "B to C 90°00′00.0″", "14400.000"):
        assert printed in sheet
    assert "The checker" not in sheet
