"""Every route, as everyone."""

import re
from functools import cache

import pytest
from django.test import Client

from projects.accounts.models import User
from projects.api.models import Token
from tests.access.conftest import statements, undone
from tests.access.furnished import PASSWORD, finish_manual, furnish, resumed, session_of
from tests.access.pages import complaints, sendable
from tests.access.routes import ANYONE, ROUTES, VIEWER, address, patterns

pytestmark = pytest.mark.usefixtures("unprinted")  # test_hostile_text.py lays out and reads every PDF


@pytest.fixture(scope="module")
def keys(module_db):
    office = furnish()
    finish_manual()
    for who in ANYONE - {"anonymous"}:
        person = User(username=who, name=who, initials="X", role=who if who in VIEWER else "administrator")
        person.set_password(PASSWORD)
        person.save()
    Token.objects.update(owner=User.objects.get(username="administrator"))
    return office.keys


@pytest.fixture(scope="module")
def sessions(keys):
    """The deactivated one was an administrator, and still has the session."""
    sessions = {who: session_of(who) for who in ANYONE - {"anonymous"}}
    User.objects.filter(username="deactivated").update(is_active=False)
    return sessions


def attempt(sessions, who, route, method, url, data=None, **options):
    """The response, and the tables that it wrote to, or tried to."""
    client = Client(**options) if who == "anonymous" else resumed(sessions[who], **options)
    with undone(), statements() as seen:
        response = getattr(client, method)(url, sendable(data) if data else None)
    writes = (re.match(r'(?:INSERT.*? INTO|UPDATE|DELETE FROM) "?(\w+)', sql) for sql, _ in seen)
    ignored = {"django_session", *(["sharing_link"] if route.counts_visits else [])}
    return response, {write[1] for write in writes if write} - ignored


def is_sent_to_log_in(response):
    return response.status_code == 302 and response.url.startswith("/login/?next=")


def is_refused(who, route, response):
    if route.refusals:
        return response.status_code in route.refusals
    return response.status_code == 403 if who in VIEWER else is_sent_to_log_in(response)


def test_the_table_knows_every_route_and_no_other():
    assert sorted(name for name, _ in patterns()) == sorted(case for case in ROUTES if "," not in case)


@pytest.mark.parametrize("case", ROUTES)
def test_a_page_opens_for_its_roles_alone_and_opening_changes_nothing(keys, sessions, case):
    route, url = ROUTES[case], address(case, keys)
    for who in sorted(ANYONE):
        response, written = attempt(sessions, who, route, "get", url)
        assert not written, who
        if route.get is None:
            assert response.status_code == 405 or is_refused(who, route, response), who
        elif who in route.get:
            assert response.status_code == 200, who
        else:
            assert is_refused(who, route, response), who


@pytest.mark.parametrize(
    ("case", "number"), [(case, n) for case, route in ROUTES.items() for n in range(len(route.sends))]
)
def test_a_form_works_for_its_roles_and_changes_no_row_for_the_others(keys, sessions, case, number):
    route, url = ROUTES[case], address(case, keys)
    send = route.sends[number]
    filled_in_by = cache(lambda who: send.data(resumed(sessions[who]), url, keys))
    for who in sorted(ANYONE):
        # A kept file belongs to whoever previewed it.
        data = filled_in_by(who if who in send.who & VIEWER else "administrator")
        response, written = attempt(sessions, who, route, "post", url, data)
        if who in send.who:
            assert response.status_code in ((send.answer,) if send.writes else (200, 302)), (
                who,
                complaints(response),
            )
            assert not is_sent_to_log_in(response), who
            assert bool(written) == send.writes, who
        else:
            assert is_refused(who, route, response), who
            assert not written, who


@pytest.mark.parametrize("case", [case for case, route in ROUTES.items() if not route.sends])
def test_a_route_without_a_form_gives_no_more_to_another_method(keys, sessions, case):
    route, url = ROUTES[case], address(case, keys)
    for who in sorted(ANYONE):
        for method in ("post", "delete") if who not in route.get else ("post",):
            response, written = attempt(sessions, who, route, method, url)
            assert not written, who
            assert who in route.get or response.status_code == 405 or is_refused(who, route, response), who


@pytest.mark.parametrize("case", ROUTES)
def test_a_post_without_its_csrf_token_is_refused(keys, sessions, case):
    route, url = ROUTES[case], address(case, keys)
    data = route.sends[0].data(resumed(sessions["administrator"]), url, keys) if route.sends else {}
    response, written = attempt(sessions, "administrator", route, "post", url, data, enforce_csrf_checks=True)
    assert ("403_csrf.html" in [template.name for template in response.templates]) == route.needs_csrf
    assert not written
