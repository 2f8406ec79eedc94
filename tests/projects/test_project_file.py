import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile as Upload

from projects.examples.load import load_examples
from projects.models import Project
from projects.storage import envelope
from surveycalc.errors import InputError
from tests import grids
from tests.projects.conftest import change, sign_and_check, text_of
from tests.published import ROOT

FILE = (ROOT / "tests/data/formats/project-1.zip").read_bytes()


def imported(browser, content):
    return browser.post("/projects/import/", {"file": Upload("project.zip", content)}, follow=True)


def test_a_project_file_opens_whole_with_its_signatures_marked_as_imported(browser, calculator, checker):
    page, project = imported(browser, FILE), Project.objects.get()
    assert ("Imported" in text_of(page), project.status, project.combined_factor) == (
        True,
        "checked",
        "0.999944680",
    )
    revision = text_of(browser.get(f"/projects/{project.pk}/revisions/1/"))
    assert ("Example checker" in revision, "kept as text" in revision) == (True, True)
    assert "signatures imported" in text_of(browser.get(f"/projects/{project.pk}/revisions/1/report.html"))
    original = zipfile.ZipFile(io.BytesIO(FILE)).read("revisions/1/datum-description.pdf")
    assert browser.get(f"/projects/{project.pk}/revisions/1/datum-description.pdf").content == original
    with pytest.raises(InputError, match="locked"):
        change(project, calculator, reference="R-2120-9")
    change(project, calculator, location="Elsewhere")
    assert not sign_and_check(project, calculator, checker).is_imported
    assert "already has this project" in text_of(imported(browser, FILE))


def test_every_kind_of_project_survives_the_trip_and_an_unchecked_revision_is_withdrawn(browser):
    for project in load_examples():
        project.refresh_from_db()
        Project.objects.filter(pk=project.pk).update(archived=True)
        imported(browser, browser.get(f"/projects/{project.pk}/export/").content)
        copy = Project.objects.latest("pk")
        assert (copy.pk != project.pk, copy.typed(), copy.results) == (True, project.typed(), project.results)
        assert copy.events.count() == project.events.count() + 1
        assert copy.events.last().at == project.events.last().at
        assert [r.state for r in copy.revisions.all()] == [
            r.state.replace("calculated", "withdrawn") for r in project.revisions.all()
        ]


def rewritten(alter):
    file, old = io.BytesIO(), zipfile.ZipFile(io.BytesIO(FILE))
    manifest = json.loads(old.read("manifest.json"))
    alter(manifest)
    with envelope.writing(file, "project file", manifest) as new:
        for name in set(old.namelist()) - {"manifest.json"}:
            new.writestr(name, old.read(name))
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (FILE[:-1], "damaged"),
        (rewritten(lambda m: m["revisions"][0].update(sha256="0" * 64)), "does not match its fingerprint"),
        (rewritten(lambda m: m["project"]["settings"].update(method="other")), "damaged"),
        (rewritten(lambda m: m["project"]["stations"][0].update(northing="1")), "locked"),
        (rewritten(lambda m: m.pop("log")), "damaged"),
    ],
    ids=range(5),
)
def test_a_damaged_file_imports_nothing(browser, content, words):
    assert words in text_of(imported(browser, content))
    assert not Project.objects.exists()


def test_a_setting_that_no_method_declares_is_refused_by_name(browser):
    content = rewritten(lambda m: m["project"]["settings"].update(county_factor="1.00012"))
    page = text_of(imported(browser, content))
    assert "No method here has the file&#x27;s setting &quot;county_factor&quot;" in page
    assert not Project.objects.exists()


def test_a_factor_that_differs_without_the_other_offices_grid_is_named(
    browser, project, calculator, monkeypatch, tmp_path
):
    grids.install(monkeypatch, tmp_path / "there", g2018u0=grids.sloping_geoid(35, -82, -32))
    change(project, calculator, rule="short")
    file = browser.get(f"/projects/{project.pk}/export/").content
    grids.install(monkeypatch, tmp_path / "here")
    page = text_of(imported(browser, file))
    assert f"here, {project.combined_factor} in the other office" in page
    assert "the GEOID18 grid in the other office" in page
