"""Sorting, filtering, paging and editing the control in its table."""

import json

from projects import services
from surveycalc.ground.inputs import Station
from tests.access.pages import Page
from tests.projects.conftest import change, text_of

HTMX = {"HX-Request": "true"}


def names(browser, project, **query):
    page = browser.get(f"/projects/{project.pk}/control/", query).context["page"]
    return [entry.typed["name"] for entry in page]


def editor(browser, project, name):
    url = f"/projects/{project.pk}/control/{project.stations.get(name=name).pk}/?columns=combined_factor"
    return url, Page(browser.get(url, headers=HTMX)).fields


def test_names_sort_by_their_numbers_and_figures_by_their_length(browser, project, calculator):
    in_feet = Station("A", "3200", "usft", "865560.44", "1486871.85", elevation="500")
    no_height = Station("B", "3200", "m", "264000", "450000")
    services.add_stations(actor=calculator, project_id=project.pk, stations=[in_feet, no_height])
    assert names(browser, project, sort="name")[:4] == ["A", "B", "R-2120-1", "R-2120-2"]
    assert names(browser, project, sort="elevation")[0] == "A"
    assert names(browser, project, sort="-elevation")[-2:] == ["A", "B"]
    assert names(browser, project, sort="nothing", view="nothing")[0] == "R-2120-1"


def test_a_filter_holds_through_the_pages_and_the_views(browser, project, calculator):
    more = [
        Station(f"T{n}", "3200", "m", f"{264000 + n}", "450000", elevation="320", description="Iron pin")
        for n in range(105)
    ]
    services.add_stations(actor=calculator, project_id=project.pk, stations=more)
    for view in ("", "ground", "factors"):
        assert names(browser, project, q="PIN t10", view=view) == ["T10", *(f"T10{n}" for n in range(5))]
    page = text_of(browser.get(f"/projects/{project.pk}/control/", {"q": "pin", "page": 2}))
    assert "101 to 105 of 105 stations" in page


def test_an_edit_in_the_row_reports_the_factor_that_it_moved(browser, project):
    url, fields = editor(browser, project, "R-2120-8")
    response = browser.post(url, fields | {"combined_factor": "0.99995"}, headers=HTMX)
    assert "was 0.999944680" in text_of(response)
    assert 'id="project-menu"' in text_of(response)
    assert json.loads(response["HX-Trigger"]) == {
        "station-saved": {"was": project.version, "now": project.version + 1}
    }
    station = project.stations.get(name="R-2120-8")
    assert (station.northing, station.datum, station.combined_factor) == ("263823.350", "NAD 83", "0.99995")


def test_a_bad_value_is_shown_in_the_row_with_what_was_typed(browser, project):
    url, fields = editor(browser, project, "R-2120-2")
    response = browser.post(url, fields | {"northing": "26456O.339", "description": "Reset"}, headers=HTMX)
    assert "letter O" in text_of(response)
    kept = Page(response).fields
    assert (kept["northing"], kept["description"]) == (["26456O.339"], ["Reset"])


def test_a_stale_row_overwrites_nothing_and_can_be_sent_again(browser, project, calculator):
    url, fields = editor(browser, project, "R-2120-2")
    browser.post(url, fields | {"elevation": "332.60"}, headers=HTMX)
    stale = browser.post(url, fields | {"description": "Reset"}, headers=HTMX)
    assert "Someone saved this project" in text_of(stale)
    assert project.stations.get(name="R-2120-2").description == ""
    browser.post(url, Page(stale).fields, headers=HTMX)
    station = project.stations.get(name="R-2120-2")
    assert (station.elevation, station.description) == ("332.60", "Reset")


def test_a_locked_station_is_refused_in_its_row(browser, project, checked):
    url, fields = editor(browser, project, "R-2120-8")
    assert "The factor is locked" in text_of(browser.post(url, fields | {"elevation": "1"}, headers=HTMX))


def test_a_datum_that_is_not_the_projects_stands_out(browser, project, calculator):
    change(project, calculator, datum="NAD 83(2011)")
    assert "<strong>NAD 83.</strong>" in text_of(browser.get(f"/projects/{project.pk}/control/"))
