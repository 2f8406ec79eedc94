"""The frame: the next step, each step's state, where a check is mended, the search and the manual."""

import re

import pytest
from django.urls import reverse

from projects import services
from projects.guidance import cure_link, next_step, step_states
from projects.views.manual import CONTENTS, manual_page
from tests.projects.conftest import NORTH_CAROLINA, change, sign, text_of, values_of
from tests.published import ROOT

TIE = {"tie_alignment": "-L-", "tie_station": "10+00", "tie_northing": "263900", "tie_easting": "453000"}


def test_the_next_step_leads_from_an_empty_project_to_its_check(project, calculator, checker):
    empty = services.create_project(actor=calculator, values=NORTH_CAROLINA)
    assert next_step(empty, calculator).button.address == reverse("import-control", args=[empty.pk])

    assert next_step(project, calculator).button.label == "Enter the tie"
    assert step_states(project) == {"control": "pass", "factor": "pass", "note": "warning"}
    change(project, calculator, **TIE)
    assert next_step(project, calculator).button.label == "Name the county"
    change(project, calculator, counties=["Wake, NC"])
    assert next_step(project, calculator).tone == "fail"
    change(project, calculator, counties=["Yadkin, NC"])
    assert next_step(project, calculator).button.address == reverse("review", args=[project.pk])
    revision = sign(project, calculator)
    assert next_step(project, checker).button.address == revision.get_absolute_url()


def test_every_open_check_links_to_a_page_that_has_its_field(browser, project):
    open_checks = [check for check in project.results["checks"] if check["status"] != "pass"]
    assert len(open_checks) > 4
    for check in open_checks:
        address, _, field = cure_link(project, check).address.partition("#")
        page = browser.get(address)
        assert page.status_code == 200
        assert not field or f'id="{field}"' in text_of(page)


def test_a_stored_failure_with_no_cure_still_leads_and_leaves_no_step_done(project, calculator):
    project.results["checks"] = [{"title": "Lines", "status": "fail", "finding": "They miss.", "remedy": ""}]
    assert next_step(project, calculator).button.address == "#checks"
    assert "pass" not in step_states(project).values()


def test_the_note_page_saves_the_tie_and_shows_it_in_the_note(browser, project):
    url = reverse("note", args=[project.pk])
    page = browser.get(url)
    assert "has no tie" in text_of(page)
    page = browser.post(url, values_of(page.context["form"]) | TIE, follow=True)
    assert "R-2120-8 TO -L- STA. 10+00 IS" in text_of(page)
    assert "has no tie" not in text_of(page)


def test_one_search_finds_a_project_by_its_name_or_its_station(browser, project):
    assert project.get_absolute_url() in text_of(browser.get("/search/?q=us 42"))
    assert "control/?q=R-2120-8" in text_of(browser.get("/search/?q=r-2120-8"))
    assert "Nothing was found" in text_of(browser.get("/search/?q=elsewhere"))


def test_help_has_every_page_of_the_docs():
    offered = sorted(name for names in CONTENTS.values() for name in names)
    assert offered == sorted(path.stem for path in (ROOT / "docs").glob("*.md"))


@pytest.mark.parametrize("name", [name for names in CONTENTS.values() for name in names])
def test_every_link_and_picture_of_the_manual_leads_somewhere(name):
    for target in re.findall(r'(?:href|src)="([^"]+)"', manual_page(name).html):
        address, _, anchor = target.partition("#")
        if picture := re.fullmatch(r"/help/(images/.+)", address):
            assert (ROOT / "docs" / picture[1]).is_file()
        elif not address.startswith("https://"):
            page = manual_page(re.fullmatch(r"/help/(.+)/", address)[1] if address else name)
            assert not anchor or f'id="{anchor}"' in page.html, target


def test_the_overview_still_takes_the_factors_form(browser, project):
    values = values_of(browser.get(reverse("factor", args=[project.pk])).context["form"])
    browser.post(project.get_absolute_url(), values | {"recompute": "", "reference": "R-2120-9"})
    project.refresh_from_db()
    assert project.results["system"]["origin"]["name"] == "R-2120-9"
