"""The county on the pages: what it proposes, where points land, and curing a missing geoid height."""

import hashlib

import pytest
from django.urls import reverse

from projects import services
from projects.models import Project
from surveycalc.tasks import grids
from tests.grids import sloping_geoid
from tests.ground.cases import WASHINGTON, stations
from tests.projects.conftest import browser_of, change, text_of, values_of

NEW = {"name": "Canyon Road", "method": "wsdot", "zone": "4602", "unit": "m"}
NEW |= {"datum": "NAD 83(1991)", "vertical_datum": "NAVD 88"}


@pytest.fixture
def without_geoid(calculator):
    project = services.create_project(actor=calculator, values=NEW | {"counties": ["Kittitas, WA"]})
    control = stations(WASHINGTON, geoid_height="", ellipsoid_height="")
    services.add_stations(actor=calculator, project_id=project.pk, stations=control)
    project.refresh_from_db()
    return project


def test_a_county_is_stored_in_one_spelling_and_a_program_need_not_send_one(browser):
    url = reverse("new-project")
    assert "Give the state" in text_of(browser.post(url, NEW | {"counties": "Kittitas"}))
    assert not Project.objects.exists()
    assert browser.post(url, NEW).status_code == 302
    assert browser.post(url, NEW | {"counties": "kittitas county, washington; Yakima WA"}).status_code == 302
    assert [each.counties for each in Project.objects.order_by("pk")] == [[], ["Kittitas, WA", "Yakima, WA"]]


def test_a_proposal_is_shown_before_it_is_used(browser):
    page = browser.post(reverse("new-project"), {"name": "Loop 1", "counties": "Travis, TX", "unit": "m"})
    assert not Project.objects.exists()
    assert "Proposed for Travis County, TX" in text_of(page)
    assert not page.context["form"].errors
    browser.post(reverse("new-project"), values_of(page.context["form"]))
    project = Project.objects.get()
    assert (project.method, project.zone, project.unit, project.datum) == (
        "mean",
        "4203",
        "m",
        "NAD 83(2011)",
    )


def test_a_county_box_is_completed(browser):
    answer = browser.get(reverse("counties"), {"q": "Travis, TX; hay"}).json()
    assert "Travis, TX; Hays, TX" in answer["completions"]
    assert "proposal" not in answer


def test_a_county_can_be_named_while_the_factor_is_locked(browser, project, checked):
    url = reverse("settings", args=[project.pk])
    values = values_of(browser.get(url).context["form"])
    browser.post(url, values | {"counties": "Yadkin, NC"})
    project.refresh_from_db()
    assert (project.counties, project.locked_revision) == (["Yadkin, NC"], 1)
    assert ["County", "", "Yadkin, NC"] in project.events.first().changes
    values = values_of(browser.get(url).context["form"])
    del values["counties"]
    browser.post(url, values | {"number": "7"})
    project.refresh_from_db()
    assert (project.counties, project.number) == (["Yadkin, NC"], "7")


def test_the_preview_says_and_draws_where_the_stations_land(browser, without_geoid):
    url = reverse("import-control", args=[without_geoid.pk])
    change(without_geoid, without_geoid.saved_by, relabel=True, zone="4601")
    values = values_of(browser.get(url).context["form"]) | {"text": "A,183825.054,493356.839,460"}
    page = text_of(browser.post(url, values))
    assert "1 station lands in Whatcom County, WA" in page
    assert "if the zone were Washington South" in page
    assert 'aria-label="Map of the points, in Whatcom County, WA"' in page


def test_convert_warns_of_points_far_outside_the_project(browser, project):
    url = reverse("project-convert", args=[project.pk])
    values = values_of(browser.get(url).context["form"]) | {"source": "grid"}
    assert "far outside" not in text_of(browser.post(url, values | {"text": "A,264000,453000"}))
    page = text_of(browser.post(url, values | {"text": "A,264000,453000\nB,226000,642000"}))
    assert "One point is far outside the project, in Wake County, NC: B is" in page


def test_failures_and_warnings_reach_the_project_list(browser, project, calculator):
    change(project, calculator, counties=["Wake, NC"])
    page = text_of(browser.get(reverse("home")))
    failed = sum(check["status"] == "fail" for check in project.results["checks"])
    assert failed
    assert f"{failed} failed" in page
    assert "not checked" in page


def test_results_stored_without_a_county_say_that_they_were_not_checked(browser, project):
    project.results["checks"] = [
        check for check in project.results["checks"] if check["title"].startswith("Lines")
    ]
    project.save()
    assert "computed without a county" in text_of(browser.get(project.get_absolute_url()))
    assert "1 not checked" in text_of(browser.get(reverse("home")))


def test_a_missing_geoid_height_is_typed_where_it_is_reported(without_geoid, checker):
    surveyor = browser_of(checker)
    page = surveyor.get(without_geoid.get_absolute_url())
    assert "m in Kittitas County, WA" in text_of(page)
    assert "<button>Install GEOID18" not in text_of(page)
    values = values_of(page.context["geoid_form"]) | {"geoid_height_m": "-20.354", "geoid": ""}
    surveyor.post(without_geoid.get_absolute_url(), values)
    without_geoid.refresh_from_db()
    assert without_geoid.combined_factor == "0.99986640"


def test_one_click_installs_geoid18_and_recomputes(browser, without_geoid, settings, tmp_path, monkeypatch):
    content = sloping_geoid(46, -121.5, -20.354)
    (tmp_path / "g2018u0.gtx").write_bytes(content)
    monkeypatch.setattr(grids, "SHA256", {"g2018u0.gtx": hashlib.sha256(content).hexdigest()})
    monkeypatch.setenv("SURVEYCALC_DATA", str(tmp_path / "data"))
    url = reverse("install-geoid", args=[without_geoid.pk])
    assert "could not be fetched" in text_of(browser.post(url, follow=True))
    settings.GRID_SOURCE = tmp_path.as_uri()
    assert "Installed GEOID18" in text_of(browser.post(url, follow=True))
    without_geoid.refresh_from_db()
    assert without_geoid.results["geoid_sources"] == "the GEOID18 grid"
    assert "missing_geoid" not in without_geoid.results
