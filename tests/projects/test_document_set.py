"""The Documents page, and the whole set as one ZIP."""

import hashlib
import io
import zipfile

import pytest

from projects.documents import catalog, files
from projects.documents import zipped as zipping
from projects.models import Project
from projects.services import add_stations
from projects.storage.project_export import export_project
from projects.storage.project_import import import_project
from surveycalc.errors import InputError
from surveycalc.ground.inputs import Station
from tests.projects.conftest import browser_of, change, sign, sign_and_check, text_of

pytestmark = pytest.mark.usefixtures("unprinted")
NOT_STORED = "No PDF of this sheet was stored when revision 1 was checked."


@pytest.fixture
def url(project, calculator, checker):
    """Of a revision that was checked on its page, which stores its PDFs."""
    url = sign(project, calculator).get_absolute_url()
    browser_of(checker).post(url, {"check": "", "acknowledged": "on"})
    return url


def unzipped(response):
    with zipfile.ZipFile(io.BytesIO(response.content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return members, members.pop("CONTENTS.txt").decode()


def test_the_checked_set_leads_and_the_draft_follows(browser, project, calculator, url):
    change(project, calculator, name="Renamed since")
    documents = f"{project.get_absolute_url()}documents/"
    page = text_of(browser.get(documents))
    in_order = [
        "The checked set, revision 1",
        f"{url}datum-description.pdf",
        f"{url}report.pdf",
        "Other formats",
        f"{url}ground.prj",
        f"{documents}datum-description.pdf",
    ]
    assert sorted(in_order, key=page.index) == in_order
    preview = page.partition("<template")[2].partition("</template>")[0]
    assert "0.999944680" in preview
    assert not any(words in preview for words in ("Renamed", "PRELIMINARY"))
    assert NOT_STORED not in page


def test_a_drafts_preview_is_stamped_short_and_escaped(browser, project, calculator):
    more = [
        Station(f"</tbody>{n}", "3200", "m", "263900", f"{450000 + 20 * n}", elevation="300")
        for n in range(90)
    ]
    add_stations(actor=calculator, project_id=project.pk, stations=more)
    preview = text_of(browser.get(f"{project.get_absolute_url()}documents/")).partition("<template")[2]
    assert "PRELIMINARY" in preview.partition("</template>")[0]
    assert ("&lt;/tbody&gt;30<" in preview, "&lt;/tbody&gt;89<" in preview) == (True, False)
    assert preview.count("<tbody>") == preview.count("</tbody>")


def test_the_zip_has_the_stored_bytes_every_file_and_their_hashes(browser, project, url):
    revision = project.revisions.get()
    for pdf in revision.pdfs.all():
        content = f"%PDF as stored, {pdf.sheet}".encode()
        revision.pdfs.filter(pk=pdf.pk).update(content=content, sha256=hashlib.sha256(content).hexdigest())
    members, contents = unzipped(browser.get(f"{url}set.zip"))
    assert next(iter(members)) == "us-421-rev-1-datum-description.pdf"
    for sheet in catalog.sheets_for(revision.data):
        assert members[f"us-421-rev-1-{sheet.slug}.pdf"] == f"%PDF as stored, {sheet.slug}".encode()
    for name in ("note.txt", "system.json", "ground.prj"):
        assert members[f"us-421-rev-1-{name}"] == browser.get(url + name).content
    assert f"Fingerprint: {revision.fingerprint}" in contents
    assert "Checked by The checker" in contents
    assert all(hashlib.sha256(content).hexdigest() in contents for content in members.values())


def test_a_zip_that_is_not_in_force_says_so_in_every_name(
    browser, project, calculator, checker, url, monkeypatch
):
    monkeypatch.setattr(zipping, "stamped_copy", lambda *sheet: b"stamped")
    change(project, calculator, location="Yadkin")
    members, contents = unzipped(browser.get(f"{project.get_absolute_url()}documents/set.zip"))
    assert all("draft-preliminary" in name for name in members)
    assert "PRELIMINARY - NOT CHECKED" in contents
    sign_and_check(project, calculator, checker)
    members, contents = unzipped(browser.get(f"{url}set.zip"))
    assert all("superseded-by-rev-2" in name for name in members)
    assert {content for name, content in members.items() if name.endswith(".pdf")} == {b"stamped"}
    assert "SUPERSEDED BY REVISION 2" in contents


def test_a_sheet_added_since_the_check_is_offered_and_always_says_so(
    browser, project, calculator, url, monkeypatch
):
    def refuse(edition):
        raise InputError("It has no such form.")

    new = catalog.Sheet("new", "New sheet", "documents/note.html")
    monkeypatch.setattr(catalog, "_GENERAL_SHEETS", (*catalog._GENERAL_SHEETS, new))
    monkeypatch.setitem(files.FILES, "new.dxf", files.File("application/dxf", lambda edition: b"drawing"))
    monkeypatch.setitem(files.FILES, "other.txt", files.File("text/plain", refuse))
    page = text_of(browser.get(f"{project.get_absolute_url()}documents/"))
    assert page.index('"New sheet, DXF"') < page.index("For the office")
    assert page.count(NOT_STORED) == page.count(f"{NOT_STORED} It will be drawn") == 1
    members, contents = unzipped(browser.get(f"{url}set.zip"))
    assert members["us-421-rev-1-new.dxf"] == b"drawing"
    assert f"New sheet, for the plans\r\n{NOT_STORED} It was drawn" in contents
    assert "It has no such form." in contents
    Project.objects.update(archived=True)
    copy, _ = import_project(actor=calculator, content=export_project(project.pk))
    for each in (project, copy):
        assert (
            text_of(browser.get(f"{each.get_absolute_url()}documents/")).count(f"{NOT_STORED} It was drawn")
            == 1
        )
