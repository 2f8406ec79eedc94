"""Whether the checker is a second person: licenses, edits, and who could have used the account."""

from datetime import timedelta
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection
from django.db.models import F
from django.test import Client
from django.urls import reverse

from projects.accounts import reset
from projects.accounts import services as accounts
from projects.accounts.licenses import same_license
from projects.accounts.models import AccountChange, User
from projects.api.services import make_token, owner_of
from projects.models import Event
from projects.review import services as review
from projects.review.editors import edited_by
from projects.review.models import Revision
from projects.review.two_people import account_notes
from projects.services import set_archived
from projects.sharing.services import publish
from surveycalc.errors import InputError
from tests.projects.conftest import browser_of, change, person, sign, sign_and_check, text_of

CHECK = {"check": "", "acknowledged": "on"}
GIVEN = "plumb bob 4417"
OWN = "brass cap 9921"


def edit_account(actor, account, **values):
    account.refresh_from_db()
    accounts.change_person(actor=actor, person_id=account.pk, version=account.version, values=values)
    account.refresh_from_db()


def check(project, checker, **options):
    number = project.revisions.first().number
    return review.sign_as_checked(
        actor=checker, project_id=project.pk, number=number, acknowledged=True, **options
    )


def age_changes(**span):
    AccountChange.objects.update(at=F("at") - timedelta(**span), used_at=F("used_at") - timedelta(**span))


def from_api(revision, user):
    token = make_token(actor=user, name=f"Token {user.tokens.count()}")
    url = f"/api/v1/projects/{revision.project_id}/revisions/{revision.number}"
    return Client().get(url, headers={"Authorization": f"Bearer {token}"}).json()


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("NC L-1234", "nc l 1234", True),
        ("NC L-1234", "N.C. P.L.S. No. 001234", True),
        ("NC L-1234", "North Carolina #1234", True),
        ("NC L-1234", "1234", True),
        ("NC L-1234", "1234 PLS, NC", True),
        ("NC L-1234", "N. Car. 1234", True),
        ("NC L-1234", "NC \uff11\uff12\uff13\uff14", True),
        ("WA 12,005", "WA LS12005", True),
        ("IL 035-003456", "Illinois 35-3456", True),
        ("IL 035-003456", "IL 035003456", True),
        ("NJ 24GS03456700", "NJ 24 gs 03456700", True),
        ("NC L-1234", "SC L-1234", False),
        ("Virginia 1234", "West Virginia 1234", False),
        ("Kansas 1234", "Arkansas 1234", False),
        ("NC L-1234", "NC L-12340", False),
        ("NC 1004", "NC 104", False),
        ("PA SU-1234-A", "PA SU-1234-E", False),
        ("", "", False),
        ("NC none", "NC none", False),
        ("NC 0000", "NC 0", False),
    ],
)
def test_licenses_are_compared_as_people_would(first, second, same):
    assert same_license(first, second) == same_license(second, first) == same


@pytest.fixture
def twin(calculator, checker):
    """A checker with the calculator's license."""
    edit_account(calculator, calculator, licence_state="NC", licence_number="L-1234")
    edit_account(calculator, checker, licence_state="nc", licence_number="PLS 01234")
    return checker


def test_the_calculators_license_cannot_check_or_be_asked_but_can_return(project, calculator, twin):
    with pytest.raises(InputError, match="calculator's license"):
        review.sign_as_calculated(
            actor=calculator, project_id=project.pk, version=project.version, checker=twin
        )
    url, twins = sign(project, calculator).get_absolute_url(), browser_of(twin)
    assert "cannot check this revision" in text_of(twins.get(url))
    assert "cannot check this revision" in text_of(twins.post(url, CHECK))
    assert twins.post(url, {"return": "", "remark": "Not mine to check"}).status_code == 302


@pytest.mark.parametrize("number", ["", "L-9"])
def test_the_license_that_was_signed_with_still_counts(project, calculator, twin, number):
    sign(project, calculator)
    edit_account(calculator, calculator, licence_number=number)
    age_changes(days=30)
    with pytest.raises(InputError, match="calculator's license"):
        check(project, twin)


def test_the_calculators_present_license_counts(project, calculator, checker):
    sign(project, calculator)
    for account in (calculator, checker):
        edit_account(calculator, account, licence_number="77")
    with pytest.raises(InputError, match="calculator's license"):
        check(project, checker)


@pytest.mark.parametrize("whose", ["calculator", "checker"])
def test_emptying_a_license_just_before_signing_changes_nothing(project, calculator, twin, whose):
    edit_account(calculator, calculator if whose == "calculator" else twin, licence_number="")
    sign(project, calculator)
    with pytest.raises(InputError, match="calculator's license"):
        check(project, twin)


@pytest.mark.parametrize("whose", ["calculator", "checker"])
def test_a_license_corrected_just_before_signing_is_printed(project, calculator, twin, whose):
    edit_account(calculator, calculator if whose == "calculator" else twin, licence_number="L-1243")
    sign(project, calculator)
    notes = check(project, twin).decision["accounts"]
    assert f"The {whose}'s license was changed from" in notes
    assert "1234 by The calculator on" in notes


def test_a_checker_who_edited_gives_a_reason_which_prints(client, project, calculator, checker):
    change(project, checker, location="Yadkin")
    revision = sign(project, calculator)
    url, checkers = revision.get_absolute_url(), browser_of(checker)
    page = text_of(checkers.get(url))
    assert "The calculator (3 edits); The checker (1 edit)." in page
    assert "You edited this project" in page
    assert "Write why you check it" in text_of(checkers.post(url, CHECK | {"remark": " "}))
    checkers.post(url, CHECK | {"remark": "I typed only the county."})
    printed = text_of(checkers.get(f"{url}datum-description.pdf"))
    assert "Edited by: The calculator; The checker." in printed
    assert "The checker also edited this project. Reason for checking it: I typed only the county." in printed
    link = publish(actor=checker, revision=Revision.objects.get())
    assert "Also edited this project" in text_of(client.get(link.get_absolute_url()))
    answer = from_api(revision, checker)
    assert answer["checker_edited"]
    assert answer["edited_by"] == [
        {"name": "The calculator", "edits": 3},
        {"name": "The checker", "edits": 1},
    ]


def test_editing_under_another_account_with_ones_license_is_editing(project, calculator, checker):
    other = person("other", "surveyor")
    for account in (other, checker):
        edit_account(calculator, account, licence_number="77")
    change(project, other, location="Yadkin")
    sign(project, calculator)
    with pytest.raises(InputError, match="You edited"):
        check(project, checker)


def test_edits_count_until_a_check_and_reviewing_is_not_editing(project, calculator, checker):
    third = person("third", "surveyor")
    change(project, third, location="Yadkin")
    sign(project, calculator)
    review.return_revision(actor=checker, project_id=project.pk, number=1, reason="Look again")
    for archived in (True, False):
        set_archived(actor=checker, project_id=project.pk, archived=archived)
    second = sign_and_check(project, calculator, checker)
    assert [editor["name"] for editor in second.data["edited_by"]] == ["The calculator", "The third"]
    publish(actor=checker, revision=second)
    change(project, calculator, location="Surry")
    assert sign_and_check(project, calculator, third).data["edited_by"] == [
        {"name": "The calculator", "edits": 1}
    ]


def test_a_revision_without_its_list_of_editors_takes_it_from_the_log(project, calculator, checker):
    change(project, checker, location="Yadkin")
    revision = sign(project, calculator)
    frozen = revision.data.pop("edited_by")
    change(project, person("later", "surveyor"), location="Surry")
    assert edited_by(revision) == frozen


def take_over(administrator, account):
    """Reset the password, log in with it, and replace it."""
    accounts.set_password(actor=administrator, person=account, password=GIVEN)
    client = Client()
    client.post("/login/", {"username": account.username, "password": GIVEN})
    return client


def replace_password(client, password=OWN):
    return client.post("/password/", {"present": GIVEN, "password": password, "again": password})


def test_a_reset_forces_a_new_password_and_shows_on_the_revision(project, calculator, checker):
    revision = sign(project, calculator)
    url, client = revision.get_absolute_url(), take_over(calculator, checker)
    assert client.get("/").url == client.post(url, CHECK).url == "/password/"
    assert "An administrator reset your password" in text_of(client.get("/password/"))
    assert "Choose another" in text_of(replace_password(client, GIVEN))
    replace_password(client)
    note = "password was reset by The calculator on 2"
    assert note in text_of(client.get(url)).partition("Your decision")[2]
    client.post(url, CHECK)
    assert note in from_api(revision, checker)["account_notes"][0]
    age_changes(days=30)
    assert note in text_of(client.get(url))
    assert note in text_of(client.get(f"{url}datum-description.pdf"))


def test_one_who_must_change_the_password_can_log_out(calculator, checker):
    assert take_over(calculator, checker).post("/logout/").url == "/login/"


@pytest.mark.parametrize(("hours", "shown"), [(7 * 24 - 1, 1), (7 * 24 + 1, 0)])
def test_a_reset_shows_for_seven_days(project, calculator, checker, hours, shown):
    replace_password(take_over(person("other", "administrator"), checker))
    age_changes(hours=hours)
    assert len(account_notes(sign(project, calculator), checker)) == shown


def test_waiting_before_using_a_reset_does_not_hide_it(project, calculator, checker):
    client = take_over(calculator, checker)
    age_changes(days=30)
    replace_password(client)
    (note,) = account_notes(sign(project, calculator), checker)
    assert "and used to set a new password on" in note


def test_a_reset_of_the_calculator_by_the_checker_shows(project, calculator, checker):
    replace_password(take_over(calculator, checker))
    (note,) = account_notes(sign(project, checker), calculator)
    assert note.startswith("The calculator's password was reset by The calculator")


def test_a_reset_of_an_editor_by_the_checker_shows(project, calculator, checker):
    editor = person("third", "surveyor")
    replace_password(take_over(calculator, editor))
    change(project, editor, location="Yadkin")
    (note,) = account_notes(sign(project, checker), calculator)
    assert note.startswith("The editor The third's password was reset by The calculator")


def test_emptying_an_editors_license_does_not_hide_the_edits(project, calculator, checker):
    other = person("other", "surveyor")
    for account in (other, checker):
        edit_account(calculator, account, licence_number="77")
    change(project, other, location="Yadkin")
    edit_account(calculator, other, licence_number="")
    sign(project, calculator)
    with pytest.raises(InputError, match="You edited"):
        check(project, checker)


def test_an_address_that_an_administrator_changed_shows_and_again_when_it_is_used(
    project, calculator, checker
):
    revision = sign(project, calculator)
    edit_account(calculator, checker, email="mine@example.org")
    (note,) = account_notes(revision, checker)
    assert "e-mail address, which can reset the password, was changed by The calculator" in note
    assert "mine@" not in note
    age_changes(days=30)
    assert account_notes(revision, checker) == []
    reset.use_link(person_id=checker.pk, token=reset.token_for(checker), password=OWN)
    assert len(account_notes(revision, checker)) == 1


def test_ones_own_changes_do_not_show(project, calculator, checker):
    edit_account(calculator, checker, email="first@example.org")
    age_changes(days=30)
    accounts.change_own_email(actor=checker, email="own@example.org")
    accounts.set_password(actor=checker, person=checker, password=GIVEN)
    checker.refresh_from_db()
    reset.use_link(person_id=checker.pk, token=reset.token_for(checker), password=OWN)
    assert account_notes(sign(project, calculator), checker) == []


def new_account(actor, name="New"):
    values = {"username": name.lower(), "name": name, "initials": "N"}
    return accounts.add_person(actor=actor, values=values, password=GIVEN)


def test_a_new_account_works_at_once_and_shows_only_if_an_author_made_it(client, project, calculator):
    editor, other = person("editor", "administrator"), person("other", "administrator")
    change(project, editor, location="Yadkin")
    revision = sign(project, calculator)
    assert account_notes(revision, new_account(other, "Unrelated")) == []
    assert "account was made by The editor" in account_notes(revision, new_account(editor, "Related"))[0]
    new_account(calculator)
    client.post("/login/", {"username": "new", "password": GIVEN})
    assert "account was made by The calculator" in text_of(
        client.post(revision.get_absolute_url(), CHECK, follow=True)
    )
    assert Revision.objects.get().state == "checked"


def test_a_password_set_on_the_server_shows(project, calculator, checker, monkeypatch):
    monkeypatch.setattr("getpass.getpass", lambda prompt: GIVEN)
    call_command("changepassword", "checker")
    assert User.objects.get(pk=checker.pk).check_password(GIVEN)
    assert "reset at the server's command line" in account_notes(sign(project, calculator), checker)[0]


def test_changes_made_before_they_were_kept_are_taken_from_the_log(calculator):
    new = new_account(calculator)
    accounts.set_password(actor=calculator, person=new, password=GIVEN)
    accounts.set_password(actor=new, person=new, password=OWN)
    edit_account(calculator, new, email="new@example.org")
    edit_account(calculator, new, initials="NN")
    AccountChange.objects.all().delete()
    migration = import_module("projects.accounts.migrations.0007_changes_from_the_log")
    migration.fill(apps, SimpleNamespace(connection=connection))
    assert list(AccountChange.objects.values_list("person", "kind", "by")) == [
        (new.pk, kind, calculator.pk) for kind in ("made", "password", "email")
    ]


@pytest.mark.parametrize("with_revoking", [True, False])
def test_restoring_an_account_revives_no_token_session_or_link(
    client, calculator, checker, settings, with_revoking
):
    settings.SENDS_MAIL = True
    edit_account(calculator, checker, email="checker@example.org")
    session, token = browser_of(checker), make_token(actor=checker, name="Laptop")
    checker.refresh_from_db()
    link = reverse("new-password", args=[checker.pk, reset.token_for(checker)])
    assert (session.get("/").status_code, client.get(link).status_code, owner_of(token)) == (
        200,
        200,
        checker,
    )
    if with_revoking:
        edit_account(calculator, checker, is_active=False)
    else:
        User.objects.filter(pk=checker.pk).update(is_active=False)
    edit_account(calculator, checker, is_active=True)
    assert (session.get("/").status_code, client.get(link).status_code, owner_of(token)) == (302, 404, None)
    assert any(["API token Laptop", "In use", "Revoked"] in event.changes for event in Event.objects.all())
    assert browser_of(checker).get("/").status_code == 200
    assert owner_of(make_token(actor=checker, name="Laptop")) == checker
