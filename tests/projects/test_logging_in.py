"""Throttling, and the reset of a forgotten password."""

import re
from datetime import datetime, timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.tokens import default_token_generator
from django.db.models import F
from django.test import Client

from projects.accounts import reset
from projects.accounts.models import User
from projects.models import Event
from surveycalc.errors import InputError
from tests.projects.conftest import browser_of, person, text_of
from tests.projects.mail_server import PUBLIC_URL

OLD, NEW = "plumb bob 4417", "brass cap 9921"
TWICE = {"password": NEW, "again": NEW}


@pytest.fixture
def kim(calculator):
    kim = person("Kim", "surveyor")
    kim.email = "kim@example.org"
    kim.set_password(OLD)
    kim.save()
    return kim


def log_in(username, password, **environment):
    return Client().post("/login/", {"username": username, "password": password}, **environment)


def lock_out(username="kim"):
    assert [log_in(username, "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]


@pytest.fixture
def ask(inbox, committing):
    def ask(address="KIM@example.org"):
        """The page that follows, and the paths that were mailed."""
        with committing():
            page = Client().post("/password/forgotten/", {"email": address}, follow=True)
        links = [re.search(rf"^{PUBLIC_URL}(\S+)$", m.text, re.MULTILINE)[1] for m in inbox.take()]
        return re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", text_of(page)), links

    return ask


def test_five_wrong_passwords_lock_the_name_for_fifteen_minutes(kim):
    lock_out()
    refusal = log_in("kim", OLD)
    assert (refusal.status_code, refusal["Retry-After"]) == (429, "900")
    assert "for 15 minutes" in text_of(refusal)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=14))
    assert log_in("kim", OLD).status_code == 429
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=1))
    assert log_in("kim", OLD).status_code == 302


@pytest.mark.parametrize("spelling", ["KIM", " kim ", "ｋｉｍ", "kım"])
def test_another_spelling_of_the_name_gets_no_more_tries(kim, spelling):
    lock_out()
    assert log_in(spelling, OLD).status_code == 429


def test_a_lockout_spares_colleagues_and_other_addresses(kim):
    lock_out("calculator")
    assert log_in("kim", OLD).status_code == 302
    lock_out()
    assert log_in("kim", OLD, REMOTE_ADDR="127.0.0.2").status_code == 302


def test_an_unknown_name_is_treated_alike_and_no_password_is_kept(kim):
    lock_out("nobody")
    assert "wrong" not in AccessAttempt.objects.get().post_data


def test_a_password_set_by_an_administrator_ends_that_lockout_alone(kim, browser):
    lock_out()
    lock_out("nobody")
    browser.post(f"/people/{kim.pk}/password/", TWICE)
    assert log_in("kim", NEW).status_code == 302
    assert log_in("nobody", NEW).status_code == 429


def test_without_mail_there_is_no_reset(kim, client):
    assert "/password/forgotten/" not in text_of(client.get("/login/"))
    assert client.post("/password/forgotten/", {"email": kim.email}).status_code == 404
    assert client.get(f"/password/new/{kim.pk}/{default_token_generator.make_token(kim)}/").status_code == 404


def test_a_link_works_once_ends_the_lockout_and_the_sessions_and_is_logged(kim, client, ask):
    assert "/password/forgotten/" in text_of(client.get("/login/"))
    elsewhere = browser_of(kim)
    lock_out()
    _, (link,) = ask()
    assert client.get(link).status_code == 200
    assert "too short" in text_of(client.post(link, {"password": "x", "again": "x"}))
    assert client.post(link, TWICE).url == "/login/"
    assert client.post(link, {"password": OLD, "again": OLD}).status_code == 404
    with pytest.raises(InputError, match="has been used"):
        reset.use_link(person_id=kim.pk, token=link.split("/")[-2], password=OLD)
    assert log_in("kim", NEW).status_code == 302
    assert elsewhere.get("/").url.startswith("/login/")
    assert [event.action for event in Event.objects.filter(project=None)] == [
        "Reset the password of The Kim through a mailed link",
        "Was mailed a link to reset the password, at kim@example.org",
    ]


def test_the_page_is_the_same_whether_or_not_a_link_is_sent(kim, ask):
    page, links = ask()
    assert len(links) == 1
    assert ask() == ask("nobody@example.org") == (page, [])


def test_an_account_gets_one_link_in_fifteen_minutes_and_none_when_archived(kim, ask):
    def links_after(minutes):
        User.objects.update(reset_sent_at=F("reset_sent_at") - timedelta(minutes=minutes))
        return len(ask()[1])

    assert [links_after(minutes) for minutes in (0, 14, 1)] == [1, 0, 1]
    User.objects.filter(pk=kim.pk).update(is_active=False)
    assert links_after(60) == 0


@pytest.mark.parametrize("change", [{"is_active": False}, {"email": "other@example.org"}])
def test_a_link_ends_with_the_account_or_its_address(kim, client, ask, change):
    _, (link,) = ask()
    User.objects.filter(pk=kim.pk).update(**change)
    assert client.post(link, TWICE).status_code == 404


def test_a_link_is_for_one_account_and_one_hour(kim, checker, client, ask, monkeypatch):
    User.objects.filter(pk=checker.pk).update(email="checker@example.org")
    _, (link,) = ask()
    assert client.get(link.replace(f"/{kim.pk}/", f"/{checker.pk}/")).status_code == 404
    monkeypatch.setattr(default_token_generator, "_now", lambda: datetime.now() + timedelta(minutes=61))
    assert client.get(link).status_code == 404
