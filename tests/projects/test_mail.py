import socket
import time

import pytest
from django.db import transaction

from projects.accounts.mail import wait_until_sent
from projects.accounts.models import User
from projects.examples.load import load_examples
from projects.models import Event, Project
from projects.review.services import return_revision, sign_as_checked
from tests.projects.conftest import browser_of, person, sign, text_of, values_of
from tests.projects.mail_server import PUBLIC_URL, send_mail_to


@pytest.fixture
def staff(calculator, checker):
    for name, role in (("third", "administrator"), ("viewer", "viewer"), ("archived", "surveyor")):
        person(name, role)
    for each in User.objects.all():
        User.objects.filter(pk=each.pk).update(
            email=f"{each.username}@example.org", is_active=each.username != "archived"
        )
    person("addressless", "surveyor")


def sign_on_the_page(browser, project, **headers):
    values = {"version": project.version, "sign": "", "reason": "See the tie"}
    return browser.post(f"/projects/{project.pk}/review/", values, headers=headers)


def test_each_other_active_surveyor_hears_that_a_revision_awaits(staff, browser, project, inbox, committing):
    with committing():
        sign_on_the_page(browser, project, host="localhost:81")
    messages = inbox.take()
    assert [m.recipients for m in messages] == [["checker@example.org"], ["third@example.org"]]
    assert [m["To"] for m in messages] == ["checker@example.org", "third@example.org"]
    assert messages[0]["Subject"] == "Revision 1 awaits your check: US 421"
    assert messages[0].text == (
        "The calculator signed revision 1 of US 421.\n\n> See the tie\n\n"
        f"{PUBLIC_URL}/projects/{project.pk}/revisions/1/\n"
    )


def test_the_calculator_hears_of_a_return_and_of_a_check(
    staff, project, calculator, checker, inbox, committing
):
    sign(project, calculator)
    with committing():
        return_revision(actor=checker, project_id=project.pk, number=1, reason="Wrong NRS\nUse R-2120-9")
    sign(project, calculator)
    with committing():
        sign_as_checked(actor=checker, project_id=project.pk, number=2, acknowledged=True)
    returned, checked = inbox.take()
    assert returned.recipients == checked.recipients == ["calculator@example.org"]
    assert returned["Subject"] == "Revision 1 was returned: US 421"
    assert "> Wrong NRS\n> Use R-2120-9" in returned.text
    assert checked["Subject"] == "Revision 2 was checked: US 421"


def test_an_archived_calculator_hears_nothing(staff, project, calculator, checker, inbox, committing):
    sign(project, calculator)
    User.objects.filter(pk=calculator.pk).update(is_active=False)
    with committing():
        sign_as_checked(actor=checker, project_id=project.pk, number=1, acknowledged=True)
    assert inbox.take() == []


def test_the_examples_send_nothing(staff, calculator, inbox, committing):
    with committing():
        load_examples()
        sign(Project.objects.get(example="custom"), calculator)
    assert inbox.take() == []


def test_a_signature_that_is_rolled_back_sends_nothing(staff, project, calculator, inbox, committing):
    with committing(), transaction.atomic():
        sign(project, calculator)
        transaction.set_rollback(True)
    assert inbox.take() == []


def test_nothing_is_sent_unless_mail_is_set(staff, project, calculator, inbox, committing, settings):
    settings.SENDS_MAIL = False
    with committing():
        sign(project, calculator)
    assert inbox.take() == []


def test_one_refused_address_is_logged_and_the_others_get_theirs(
    staff, project, calculator, inbox, committing, caplog
):
    inbox.refused.add("checker@example.org")
    with committing():
        sign(project, calculator)
    assert [m.recipients for m in inbox.take()] == [["third@example.org"]]
    assert "Mail to checker@example.org was not sent" in caplog.text


def test_a_silent_mail_server_neither_holds_the_page_nor_undoes_the_save(
    staff, browser, project, committing, settings, caplog
):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        send_mail_to(settings, silent.getsockname()[1])
        started = time.monotonic()
        with committing():
            assert sign_on_the_page(browser, project).status_code == 302
        assert time.monotonic() - started < settings.EMAIL_TIMEOUT
        assert "was not sent" not in caplog.text
    wait_until_sent()
    assert caplog.text.count("was not sent") == 2
    assert project.revisions.get().state == "calculated"


def test_an_administrator_sets_an_address(browser, checker):
    url = f"/people/{checker.pk}/"
    values = values_of(browser.get(url).context["form"])
    assert "valid email" in text_of(
        browser.post(url, values | {"email": "a@example.org\r\nBcc: b@example.org"})
    )
    browser.post(url, values | {"email": "two@example.org"})
    assert Event.objects.first().changes == [["Email", "", "two@example.org"]]


def test_changing_ones_own_address_takes_the_password_and_outdates_an_open_form(browser):
    viewer = person("viewer", "viewer")
    viewer.set_password("old")
    viewer.save()
    own, url = browser_of(viewer), f"/people/{viewer.pk}/"
    opened = values_of(browser.get(url).context["form"])
    assert "not your present" in text_of(own.post("/email/", {"email": "x@example.org", "present": "no"}))
    own.post("/email/", {"email": "v@example.org", "present": "old"})
    assert "Someone saved this account" in text_of(browser.post(url, opened))
    assert Event.objects.get().changes == [["Email", "", "v@example.org"]]
    assert User.objects.get(pk=viewer.pk).email == "v@example.org"
