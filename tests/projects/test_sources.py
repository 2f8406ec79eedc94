"""A station's source and its values' qualities, on each way into a project and out to the checker."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects import services
from projects.models import Project
from projects.register.entering import marks_of, own_stations
from projects.register.importing import import_marks
from projects.register.models import Height
from projects.review.snapshot import snapshot
from surveycalc.errors import InputError
from surveycalc.ground.record import system_from_record
from surveycalc.tasks.project.note import read_note
from tests.api.conftest import Caller
from tests.datasheets import KNOB, NEIGHBORS, read
from tests.projects.conftest import NORTH_CAROLINA, change, sign, sign_and_check, text_of, values_of
from tests.projects.register.conftest import load, pick
from tests.projects.test_editing import paste
from tests.projects.test_project_file import FILE, imported, rewritten

IN_FEET = NORTH_CAROLINA | {"unit": "usft", "datum": "NAD 83(2011)", "vertical_datum": "NAVD 88"}
PUBLISHED = "NORTHING: 1010183.44 US ft. EASTING: 1265163.10 US ft. ELEVATION: 2953 US ft. (SCALED)"


@pytest.fixture
def empty(calculator):
    return services.create_project(actor=calculator, values=IN_FEET | {"note_form": "later"})


@pytest.fixture
def knob(browser, calculator, empty):
    paste(browser, empty, file=SimpleUploadedFile("knob.txt", KNOB.encode()))
    paste(browser, empty, NEIGHBORS)
    change(empty, calculator, reference="KNOB")
    return empty


def facts(project, name="KNOB"):
    return project.stations.get(name=name).provenance


def edit(browser, project, name="KNOB", **values):
    url = f"/projects/{project.pk}/control/{project.stations.get(name=name).pk}/"
    response = browser.post(url, values_of(browser.get(url).context["form"]) | values)
    project.refresh_from_db()
    return response


def document(browser, project, name):
    return text_of(browser.get(f"/projects/{project.pk}/documents/{name}"))


def test_the_checker_sees_each_source_and_quality_beside_the_published_factors(browser, knob, calculator):
    revision = sign(knob, calculator)
    for page in (text_of(browser.get(revision.get_absolute_url())), document(browser, knob, "report.html")):
        assert "knob.txt, NGS datasheet ZZ0003 at line 1. Established by NGS. Mark set by NCGS" in page
        assert "Position: adjusted. Elevation: scaled." in page
        assert "<td>0.99997389<br>0.9999738" in page
        assert "Pasted text, row 3" in page


@pytest.mark.parametrize("sheet", ["datum-description", "report", "set-up"])
def test_no_sheet_has_digits_that_the_source_lacks(browser, knob, sheet):
    page = document(browser, knob, f"{sheet}.html")
    assert "1010183.44" in page
    for invented in ("1010183.4455", "2952.75", "0.9999738900", "ESTABLISHED BY<br> NCDOT"):
        assert invented not in page


def test_saving_a_station_as_it_is_changes_nothing(browser, knob):
    version = knob.version
    assert edit(browser, knob).status_code == 302
    assert knob.version == version


def test_an_edited_value_loses_its_quality_and_its_published_feet(browser, knob):
    edit(browser, knob, elevation="900.2")
    after = facts(knob)
    assert (after["elevation_quality"], after["position_quality"]) == ("typed", "adjusted")
    assert after["read_from"].endswith("; edited since")
    assert "ELEVATION: 2953.4 US ft." in knob.results["note"]
    assert ["KNOB, elevation quality", "scaled", "typed"] in knob.events.first().changes
    edit(browser, knob, northing="307904.531", elevation="901", elevation_quality="vertcon")
    assert (facts(knob)["position_quality"], facts(knob)["elevation_quality"]) == ("typed", "VERTCON")
    assert not {"established_by", "northing_in_feet"} & facts(knob).keys()


def test_the_api_gives_the_provenance_and_keeps_it_true(knob, calculator):
    api = Caller(calculator)
    path = f"/projects/{knob.pk}/stations"
    page = api("GET", path)
    first = page["items"][0]
    assert first["provenance"] == facts(knob)
    same = api("POST", path, {"version": page["version"], "replace": True, "stations": [first["typed"]]})
    assert (same["version"], facts(knob)) == (page["version"], first["provenance"])
    typed = first["typed"] | {"elevation": "901.25"}
    api("PUT", f"{path}/{first['id']}", {"version": page["version"], "station": typed})
    assert facts(knob)["elevation_quality"] == "typed"
    new = {"name": "N", "zone": "3200", "unit": "m", "grid_northing": "308000", "grid_easting": "385600"}
    api("POST", path, {"version": page["version"] + 1, "stations": [new | {"read_from": "Book 4"}]})
    assert facts(knob, "N") == {"read_from": "Book 4", "position_quality": "typed"}


def test_the_register_hands_on_what_the_datasheet_said(browser, calculator, empty):
    load(KNOB, zone="3200", unit="m")
    pick(browser, empty, "ZZ0003")
    paste(browser, empty, NEIGHBORS)
    (name,) = empty.stations.exclude(source="").values_list("name", flat=True)
    change(empty, calculator, reference=name)
    assert facts(empty, name) == read(KNOB, empty.settings, "the file")[0].provenance
    assert PUBLISHED in " ".join(empty.results["note"])


def test_a_monument_stored_without_provenance_gains_it_from_its_file(calculator):
    load(KNOB, zone="3200", unit="m")
    Height.objects.update(provenance={})
    assert load(KNOB, zone="3200", unit="m").summary == "0 new, 1 changed, 0 unchanged"
    assert Height.objects.get().provenance["elevation_quality"] == "scaled"
    assert load(KNOB, zone="3200", unit="m").summary == "0 new, 0 changed, 1 unchanged"


def test_control_keeps_its_qualities_on_the_way_through_the_register(browser, calculator, knob):
    import_marks(actor=calculator, marks=marks_of(knob, own_stations(knob), "", ""), source="the project")
    other = services.create_project(actor=calculator, values=IN_FEET)
    pick(browser, other, "KNOB")
    assert facts(other) == facts(knob)


def test_a_project_file_carries_the_provenance(browser, knob, calculator, checker):
    sign_and_check(knob, calculator, checker)
    Project.objects.update(archived=True)
    imported(browser, browser.get(f"/projects/{knob.pk}/export/").content)
    copy = Project.objects.get(archived=False)
    assert (copy.status, facts(copy)) == ("checked", facts(knob))


@pytest.mark.parametrize("provenance", [{"read_from": 5}, {"other": "x"}, ["x"], {"datum": "a\0"}])
def test_a_project_file_with_a_damaged_provenance_is_refused(browser, provenance):
    content = rewritten(lambda manifest: manifest["project"]["stations"][1].update(provenance=provenance))
    assert "damaged" in text_of(imported(browser, content))


def test_a_revision_without_provenance_renders_and_shows_no_change(browser):
    imported(browser, FILE)
    project = Project.objects.get()
    assert "Not recorded" in document(browser, project, "report.html")
    assert snapshot(project)["since_last"]["changes"] == []
    assert edit(browser, project, "R-2120-8").status_code == 302
    assert project.status == "checked"


def test_a_fuller_source_moves_nothing_under_the_lock(browser, empty, calculator, checker):
    (station,) = read(KNOB, empty.settings)
    services.add_stations(actor=calculator, project_id=empty.pk, stations=[replace(station, provenance={})])
    paste(browser, empty, NEIGHBORS)
    change(empty, calculator, reference="KNOB")
    checked = sign_and_check(empty, calculator, checker).data["results"]
    paste(browser, empty, KNOB, replacing="on")
    empty.refresh_from_db()
    assert facts(empty)["elevation_quality"] == "scaled"
    assert empty.results["stations"][0]["printed_grid"] == checked["stations"][0]["printed_grid"]
    with pytest.raises(InputError, match="locked"):
        services.add_stations(
            actor=calculator,
            project_id=empty.pk,
            stations=[replace(station, northing="307904.531")],
            version=empty.version,
            replacing=True,
        )


def test_open_checks_reach_the_sheets_and_the_notes_which_still_read_back(browser, knob, calculator):
    change(knob, calculator, datum="NAD 83(1986)")
    results = knob.results
    results["checks"].append({"title": "Untried", "status": "unchecked", "finding": "Why.", "remedy": ""})
    Project.objects.update(results=results)
    sheet = document(browser, knob, "datum-description.html")
    assert "Failed check: One datum" in sheet
    assert "Warning: Tie to the alignment.</strong> The Datum Description has no tie." in sheet
    assert "Untried." in sheet.partition("Not checked:")[2]
    for name in ("note.txt", "note.dxf"):
        text = document(browser, knob, name)
        assert text.index("FAILED CHECK: One datum") < text.index("WARNING: Tie to the alignment")
        assert read_note(text).system == system_from_record(results["system"])
