"""A job in feet shows feet, on every page and sheet."""

import re

import pytest

from projects import services
from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from tests.access.pages import Page, save
from tests.ground.in_feet import JOBS, metric_lengths, typed_in
from tests.projects.conftest import NORTH_CAROLINA, change

PAGES = ("", "control/", "factor/", "note/", "settings/", "field-checks/", "distortion/", "network/", "log/")


def job(browser, calculator):
    """With a tie, an alignment, a field check, a traverse, a network and a study."""
    settings, control = typed_in("ncdot", "usft")
    system = {name: getattr(settings, name) for name in ("method", "zone", "unit", "datum", "vertical_datum")}
    project = services.create_project(actor=calculator, values={"name": "In feet", **system})
    services.add_stations(actor=calculator, project_id=project.pk, stations=control)
    change(project, calculator, **JOBS["ncdot"].choices, counties=list(settings.counties))
    url = project.get_absolute_url()
    first = project.results["stations"][0]
    north, east = round(first["ground_northing"]), round(first["ground_easting"])
    save(
        browser, f"{url}alignments/new/", name="-L-", text=f"START 10+00 N {north} E {east}\nLINE N 90 E 2000"
    )
    change(project, calculator, tie_alignment="-L-", tie_station="15+00")
    measured = {"grid_northing": first["grid_northing"], "grid_easting": first["grid_easting"]}
    save(browser, f"{url}field-checks/", add="", name=first["name"], **measured)
    legs = [(first["name"], "T1", 90), ("T1", "T2", 210), ("T2", first["name"], 330)]
    rows = "".join(
        f"{start},{end},{azimuth}-00-00,500.00,{control[0].elevation}\n" for start, end, azimuth in legs
    )
    save(browser, f"{url}traverses/new/", name="Lot A", notes=f"from,to,azimuth,distance,elevation\n{rows}")
    save(browser, f"{url}network/", save="")
    save(browser, f"{url}distortion/")
    project.refresh_from_db()
    return project


def words_at(browser, address):
    response = browser.get(address)
    assert response.status_code == 200, address
    # A list of units to choose from names the meter.
    response.content = re.sub(rb"<(select|script|style)\b.*?</\1>", b"", response.content, flags=re.DOTALL)
    return " ".join(" ".join(Page(response).words).split())


def test_no_page_or_sheet_of_a_job_in_feet_has_a_stray_metric_length(browser, calculator):
    project = job(browser, calculator)
    sheets = [f"documents/{sheet.slug}.html" for sheet in sheets_for(Edition.of(project).data)]
    for page in (*PAGES, *sheets):
        assert metric_lengths(words_at(browser, project.get_absolute_url() + page)) == [], page


@pytest.mark.parametrize(
    ("unit", "expected"), [("m", "0.05 m"), ("usft", "0.164 usft"), ("ift", "0.164 ift")]
)
def test_a_new_projects_field_tolerance_is_in_its_unit(calculator, unit, expected):
    project = services.create_project(actor=calculator, values=NORTH_CAROLINA | {"unit": unit})
    assert project.field_tolerance == expected


def test_a_stored_field_tolerance_stays_when_the_unit_changes(project, calculator):
    change(project, calculator, unit="usft")
    assert project.field_tolerance == "0.05 m"
