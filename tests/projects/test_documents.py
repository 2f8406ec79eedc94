import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader

from projects.accounts.models import Office, User
from projects.documents.models import CheckedPdf
from projects.examples.load import load_examples
from projects.models import Project
from projects.review.models import DamagedRecord
from projects.services import add_stations
from surveycalc.ground.inputs import Station
from tests.projects.conftest import change, sign_and_check, text_of, values_of


def test_everything_unchecked_is_stamped(browser, project):
    for name in ("datum-description.pdf", "report.html", "note.txt"):
        assert "PRELIMINARY" in text_of(browser.get(f"/projects/{project.pk}/documents/{name}"))
    assert not CheckedPdf.objects.exists()


def test_the_checked_pdf_is_the_same_bytes_even_when_superseded(
    browser, project, checked, calculator, checker
):
    url = checked.get_absolute_url()
    first = browser.get(f"{url}datum-description.pdf")
    assert checked.fingerprint in text_of(first)
    Office.objects.update(name="Another Office")
    change(project, calculator, name="Another name")
    assert "Superseded" not in text_of(browser.get(url))
    sign_and_check(project, calculator, checker)
    assert browser.get(f"{url}datum-description.pdf").content == first.content
    assert "Superseded" in text_of(browser.get(url))
    html = text_of(browser.get(f"{url}datum-description.html"))
    assert "Superseded" in html
    assert "SUPERSEDED BY REVISION 2" in text_of(browser.get(f"{url}note.txt"))
    assert "Another" not in html


def test_a_damaged_pdf_is_never_served(browser, checked):
    CheckedPdf.objects.create(revision=checked, sheet="report", content=b"%PDF", sha256="0" * 64)
    with pytest.raises(DamagedRecord):
        browser.get(f"{checked.get_absolute_url()}report.pdf")


def test_the_note_and_the_system_file_download(browser, project, checked):
    url = f"/projects/{project.pk}/documents/"
    note, _, _ = text_of(browser.get(f"{url}note.txt")).partition("\r\n\r\n")
    assert note.splitlines()[-1] == "VERTICAL DATUM USED IS NGVD 1929"
    assert json.loads(browser.get(f"{url}system.json").content)["origin"]["northing"] == 263823.350
    assert browser.get(f"{url}appendix-a.pdf").status_code == 404


def test_the_offices_logo_and_address_go_into_the_title_block(browser, project):
    picture = io.BytesIO()
    Image.new("RGB", (900, 900), "green").save(picture, "JPEG")
    form = values_of(browser.get("/office/").context["form"]) | {"address": "1 Main Street"}
    assert "must be a PNG" in text_of(
        browser.post("/office/", form | {"logo": SimpleUploadedFile("a.png", b"<svg/>")})
    )
    browser.post("/office/", form | {"logo": SimpleUploadedFile("a.jpg", picture.getvalue())})
    response = browser.get(f"/projects/{project.pk}/documents/datum-description.pdf")
    assert "1 Main Street" in text_of(response)
    assert b"/Image" in response.content


def test_markup_in_a_name_stays_text(browser, project, calculator):
    project.stations.filter(name="R-2120-2").update(name="<b>&x")
    change(project, calculator, name="<script>1</script>")
    html = text_of(browser.get(f"/projects/{project.pk}/documents/report.html"))
    assert "<script>" not in html
    assert "&lt;b&gt;&amp;x</text>" in html


def test_the_examples_load_once_and_every_page_of_them_opens(browser):
    browser.post("/examples/")
    assert load_examples() == []
    factors = {
        project.example: (project.combined_factor, project.status) for project in Project.objects.all()
    }
    assert factors["ncdot-r2120"] == ("0.999944680", "checked")
    assert factors["ncdot-short"] == ("0.999944415", "draft")
    assert factors["wsdot"] == ("0.99986640", "calculated")
    r2120 = Project.objects.get(example="ncdot-r2120").results
    assert "R-2120-8 TO -L- STA. 5+500 IS" in r2120["note"]
    assert round(r2120["field_checks"][0]["delta_easting"], 3) == 0.039  # as NCDOT publishes it
    assert Project.objects.get(example="custom").results["network"]["points"]
    assert "EXAMPLE-8" in text_of(browser.get("/search/?q=example"))
    assert not any(user.has_usable_password() for user in User.objects.filter(is_example=True))
    for project in Project.objects.all():
        for page in ("", "control/", "settings/", "review/", "documents/", "log/"):
            assert '<span class="tag">Example</span>' in text_of(
                browser.get(project.get_absolute_url() + page)
            )
        assert "EXAMPLE, not for use" in text_of(
            browser.get(f"{project.get_absolute_url()}documents/report.html")
        )


def test_a_long_table_prints_every_row_under_repeated_heads(browser, calculator, project):
    more = [
        Station(f"<S{n}> & co", "3200", "m", f"{263000 + n}.125", f"{450000 + 20 * n}.250", elevation="300")
        for n in range(300)
    ]
    add_stations(actor=calculator, project_id=project.pk, stations=more)
    pdf = browser.get(f"/projects/{project.pk}/documents/datum-description.pdf").content
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]
    assert all("Localized northing" in page for page in pages if "& co" in page)
    for n in range(300):
        northing = 263823.350 + (263000.125 + n - 263823.350) / 0.99994468
        assert f"<S{n}> & co {263000 + n}.125 {450000 + 20 * n}.250 {northing:.3f}" in " ".join(pages)
