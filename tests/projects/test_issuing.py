"""What a calculator can do with a signed revision: name its checker, withdraw it, or issue it alone."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, transaction
from django.utils import timezone
from pypdf import PdfReader

from projects.accounts.models import Office, User
from projects.api.services import make_token
from projects.documents.catalog import sheets_for
from projects.models import Event, Project
from projects.review import services as review
from projects.review.models import Revision, sha256
from projects.sharing.services import publish
from projects.storage.project_export import export_project
from projects.storage.project_import import import_project
from projects.tools.systems import system_choices
from surveycalc.errors import InputError
from tests.access.pages import send
from tests.projects.conftest import browser_of, change, person, sign, sign_and_check, text_of, values_of

ISSUE = {"issue": "", "acknowledged": "on"}


def issue(project, calculator):
    Office.objects.update(may_issue_alone=True)
    number = sign(project, calculator).number
    revision = review.issue_alone(actor=calculator, project_id=project.pk, number=number, acknowledged=True)
    project.refresh_from_db()
    return revision


@pytest.fixture
def issued(project, calculator):
    return issue(project, calculator)


def test_issuing_alone_needs_the_administrators_leave_which_is_logged(browser, project, calculator, checker):
    url = sign(project, calculator).get_absolute_url()
    assert 'name="issue"' not in text_of(browser.get(url))
    assert "requires a second check" in text_of(browser.post(url, ISSUE))
    browser.post("/office/", values_of(browser.get("/office/").context["form"]) | {"may_issue_alone": "on"})
    assert ["May issue alone", "No", "Yes"] in Event.objects.first().changes
    assert "Only its calculator" in text_of(browser_of(checker).post(url, ISSUE))
    assert "Acknowledge them" in text_of(browser.post(url, {"issue": ""}))
    assert "other than the calculator" in text_of(browser.post(url, {"check": "", "acknowledged": "on"}))
    assert browser.post(url, ISSUE).status_code == 302
    revision = Revision.objects.get()
    assert (revision.state, revision.decided_by, revision.project.locked_revision) == ("issued", None, 1)
    assert revision.pdfs.count() == len(sheets_for(revision.data))
    for stored in revision.pdfs.all():
        assert browser.get(f"{url}{stored.sheet}.pdf").content == bytes(stored.content)
        for page in PdfReader(io.BytesIO(stored.content)).pages:
            text = page.extract_text()
            assert ("NO SECOND CHECK" in text, "PRELIMINARY" in text, "Checked by" in text) == (
                True,
                False,
                False,
            )
    with pytest.raises(InputError, match="locked by revision 1"):
        change(project, calculator, reference="R-2120-9")


def test_every_page_and_file_says_that_it_had_no_second_check(client, browser, project, calculator, issued):
    url, home = issued.get_absolute_url(), project.get_absolute_url()
    shared = publish(actor=calculator, revision=issued).get_absolute_url()
    pages = [
        browser.get(path)
        for path in ("/", home, f"{home}review/", f"{home}documents/", url, f"{url}report.html")
    ]
    pages += [client.get(shared), browser.post("/identify/", {"fingerprint": issued.fingerprint})]
    for page in map(text_of, pages):
        assert "no second check" in page.lower()
        assert "status checked" not in page
        assert "Checked by" not in page
    for name in ("note.txt", "note.dxf", "ground.prj", "ground.wkt", "system.json"):
        file = browser.get(url + name)
        assert "no-second-check" in file["Content-Disposition"]
        assert name == "system.json" or "no second check" in text_of(file).lower().replace("_", " "), name
    assert system_choices() == [(f"{project.pk}:1", "US 421 (rev 1, no second check)")]


def test_the_api_does_not_call_it_checked(client, project, calculator, issued):
    headers = {"Authorization": f"Bearer {make_token(actor=calculator, name='Script')}"}
    url = f"/api/v1/projects/{project.pk}"
    revision = client.get(f"{url}/revisions/1", headers=headers).json()
    assert (revision["standing"]["state"], revision["checked"]) == ("issued", None)
    assert revision["issued"]["name"] == "The calculator"
    assert revision["acknowledged"] == review.doubted_checks(project.results)
    assert "no second check" in revision["warnings"][0]
    assert client.get(url, headers=headers).json()["status"] == "issued"
    assert "no second check" in client.get(f"{url}/documents/note.txt", headers=headers)["Surveycalc-Caution"]


def test_the_database_freezes_it_and_gives_it_no_checker(project, calculator, checker, issued):
    with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
        Revision.objects.update(state="checked", decided_by=checker)
    sign(project, calculator)
    with pytest.raises(IntegrityError, match="a_decision_has_its_checker"), transaction.atomic():
        Revision.objects.filter(number=2).update(
            state="issued", decided_by=checker, decided_at=timezone.now()
        )


def test_it_can_be_checked_after_all_by_a_revision_that_supersedes_it(
    browser, project, calculator, checker, issued
):
    second = sign_and_check(project, calculator, checker)
    assert (project.status, project.locked_revision, project.combined_factor) == ("checked", 2, "0.999944680")
    assert second.data["edited_by"] == issued.data["edited_by"]  # those edits had never been checked
    sheet = text_of(browser.get(f"{second.get_absolute_url()}report.html"))
    assert "held from revision 1, which was issued with no second check" in sheet
    note = text_of(browser.get(f"{issued.get_absolute_url()}note.txt"))
    assert "SUPERSEDED BY REVISION 2. ISSUED WITH NO SECOND CHECK" in note
    change(project, calculator, location="Yadkin")
    assert sign(project, calculator).data["held_from"] == 2


def test_it_supersedes_a_checked_revision(browser, project, calculator, checked):
    change(project, calculator, location="Yadkin")
    issue(project, calculator)
    assert project.locked_revision == 1
    assert "was issued with no second check on" in text_of(browser.get(checked.get_absolute_url()))


def test_issued_and_withdrawn_revisions_survive_a_project_file(project, calculator):
    sign(project, calculator)
    review.withdraw_revision(actor=calculator, project_id=project.pk, number=1, reason="Too soon")
    issue(project, calculator)
    Project.objects.update(archived=True)
    copy, _ = import_project(actor=calculator, content=export_project(project.pk))
    assert (copy.status, copy.locked_revision) == ("issued", 2)
    kept = ("state", "decision", "decided_by", "decided_at", "sha256")
    assert list(copy.revisions.values(*kept)) == list(project.revisions.values(*kept))
    assert sign(copy, calculator).data["edited_by"] == [{"name": "The calculator (imported)", "edits": 3}]


def test_only_the_calculator_withdraws_and_only_before_the_check(browser, project, calculator, checker):
    url, checkers = sign(project, calculator).get_absolute_url(), browser_of(checker)
    assert "Only its calculator" in text_of(checkers.post(url, {"withdraw": ""}))
    page = text_of(browser.post(url, {"withdraw": "", "why": "Wrong NRS"}, follow=True))
    assert ("Withdrawn by" in page, "Wrong NRS" in page, Project.objects.get().status) == (
        True,
        True,
        "draft",
    )
    assert url not in text_of(checkers.get("/queue/"))
    assert "already been withdrawn by The calculator" in text_of(checkers.post(url, {"check": ""}))
    second = sign_and_check(project, calculator, checker)
    assert "already been checked" in text_of(browser.post(second.get_absolute_url(), {"withdraw": ""}))


def test_the_named_checker_is_shown_and_mailed_and_another_may_check(
    browser, project, checker, inbox, committing
):
    third, viewer = person("third", "surveyor"), person("viewer", "viewer")
    for each in (checker, third):
        User.objects.filter(pk=each.pk).update(email=f"{each.username}@example.org")

    def sent(url, **values):
        with committing():
            browser.post(url, {"version": Project.objects.get().version, **values})
        return {message["To"]: message.text for message in inbox.take()}

    signing, url = f"/projects/{project.pk}/review/", f"/projects/{project.pk}/revisions/1/"
    assert sent(signing, sign="", checker=viewer.pk) == {}
    (text,) = sent(signing, sign="", checker=checker.pk).values()
    assert text.startswith("The calculator asks The checker to check revision 1 of US 421.")
    assert "<td>The checker</td>" in text_of(browser.get("/queue/"))
    assert "<strong>You</strong>" in text_of(browser_of(checker).get("/queue/"))
    assert list(sent(url, ask="", checker=third.pk)) == ["third@example.org"]
    assert Event.objects.first().changes == [["Asked to check", "The checker", "The third"]]
    assert "withdrew revision 1" in sent(url, withdraw="")["third@example.org"]
    User.objects.filter(pk=third.pk).update(email="")
    assert list(sent(signing, sign="", checker=third.pk)) == ["checker@example.org"]
    review.sign_as_checked(actor=checker, project_id=project.pk, number=2, acknowledged=True)


def test_the_pages_give_a_superseded_sheet_stamped_and_the_old_routes_as_issued(
    client, browser, project, calculator, checker, checked
):
    url, shared = checked.get_absolute_url(), publish(actor=checker, revision=checked).get_absolute_url()
    as_issued = browser.get(f"{url}report.pdf").content
    assert browser.get(f"{url}superseded/report.pdf").status_code == 404
    change(project, calculator, location="Yadkin")
    later = sign_and_check(project, calculator, checker)
    for page in (url, f"{url}report.html"):
        html = text_of(browser.get(page))
        assert (f"{url}superseded/report.pdf" in html, f"{url}report.pdf" in html) == (True, False)
    stamped = browser.get(f"{url}superseded/report.pdf")
    assert "superseded-by-rev-2" in stamped["Content-Disposition"]
    before, after = (PdfReader(io.BytesIO(pdf)).pages for pdf in (as_issued, stamped.content))
    assert len(before) > 1
    for old, new in zip(before, after, strict=True):
        assert new.extract_text().startswith(old.extract_text())
        assert f"SUPERSEDED by revision 2 of {later.decision['date']}" in new.extract_text()
    assert browser.get(f"{url}report.pdf").content == as_issued
    looked_up = browser.post("/identify/", {"file": SimpleUploadedFile("a.pdf", stamped.content)})
    assert "no longer current" in text_of(looked_up)
    assert 'href="superseded/datum-description.pdf"' in text_of(client.get(shared))
    assert "SUPERSEDED by revision 2" in text_of(client.get(f"{shared}superseded/datum-description.pdf"))
    assert "SUPERSEDED" not in text_of(client.get(f"{shared}datum-description.pdf"))
    assert client.get(f"{shared}superseded/report.pdf").status_code == 404


def test_a_stored_pdf_that_cannot_be_read_is_stamped_from_the_revision(
    browser, project, calculator, checker, checked
):
    checked.pdfs.create(sheet="datum-description", content=b"%PDF-1.7", sha256=sha256(b"%PDF-1.7"))
    change(project, calculator, location="Yadkin")
    sign_and_check(project, calculator, checker)
    printed = text_of(browser.get(f"{checked.get_absolute_url()}superseded/datum-description.pdf"))
    assert ("SUPERSEDED by revision 2" in printed, "0.999944680" in printed) == (True, True)


@pytest.mark.parametrize("target", ["grid", "ground"])
def test_converted_points_are_named_as_having_had_no_second_check(browser, project, issued, target):
    url, ground = f"{project.get_absolute_url()}convert/", f"{project.pk}:1"
    way = {"source": ground, "target": "grid"} if target == "grid" else {"source": "grid", "target": ground}
    result = send(browser, url, text="A,264080.390,460004.294", **way)
    assert "Issued with no second check" in text_of(result)
    name = send(browser, url, result, download="", format="csv")["Content-Disposition"]
    assert (name.count("no-second-check"), "preliminary" in name) == (1, False)


@pytest.mark.parametrize("button", ["ask", "withdraw", "issue"])
def test_a_calculator_who_is_now_a_viewer_can_do_none_of_these(browser, project, calculator, button):
    Office.objects.update(may_issue_alone=True)
    url = sign(project, calculator).get_absolute_url()
    User.objects.update(role="viewer")
    assert browser.post(url, {button: "", "acknowledged": "on"}).status_code == 403
