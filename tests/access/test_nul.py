"""PostgreSQL cannot hold NUL, so none may reach the database. On SQLite that is seen in the statements."""

import json
import re

import pytest

from tests.access.conftest import statements, undone
from tests.access.furnished import OHIO, finish_manual, furnish, resumed, session_of
from tests.access.pages import Page, send, sendable
from tests.access.routes import POINTS, ROUTES, address, pages

QUERY = ["q", "code", "zone", "format", "unit", "page", "kind", "least", "next", "mark", "zoom", "south"]
QUERY += ["latitude", "longitude", "control", "archive"]

pytestmark = pytest.mark.usefixtures("unprinted")  # test_hostile_text.py lays out and reads every PDF


@pytest.fixture(scope="module")
def keys(module_db):
    office = furnish()
    finish_manual()
    return office.keys


@pytest.fixture(scope="module")
def session(keys):
    return session_of("calculator")


def holds_nul(value):
    if isinstance(value, list | tuple):
        return any(map(holds_nul, value))
    return isinstance(value, str) and bool(re.search(r"\x00|(?<!\\)\\u0000", value))


def check(session, request, what):
    with undone(), statements() as seen:
        assert request(resumed(session)).status_code < 500, what
    # A revision's content is JSON kept as text, which can spell NUL.
    assert not [sql for sql, parameters in seen if holds_nul(parameters) and "review_revision" not in sql], (
        what
    )


def test_in_a_query_string(keys, session):
    for url in pages(keys):
        path = url.partition("?")[0]
        if "." not in path:
            check(session, lambda client, path=path: client.get(path, dict.fromkeys(QUERY, "a\0b")), path)
    for path in ("/register/", "/zones/", address("pick-control", keys)):
        check(session, lambda client, path=path: client.get(path, {"q": "a\0b"}), path)


@pytest.mark.parametrize(
    "path", ["/%00", "/setup/a%00/", "/shared/{token}/a%00", "/projects/{ncdot}/documents/a%00.pdf"]
)
def test_in_a_path(keys, session, path):
    check(session, lambda client: client.get(path.format(**keys)), path)


@pytest.mark.parametrize("case", [case for case, route in ROUTES.items() if route.sends])
def test_in_each_field_in_turn(keys, session, case):
    url = address(case, keys)
    for each in ROUTES[case].sends if case != "examples" else ():
        data = each.data(resumed(session), url, keys)
        for name, value in data.items():
            if isinstance(value, tuple):
                spoilt = (f"a\0{value[0]}", value[1])
            else:
                spoilt = [f"{text}\0" for text in (value if isinstance(value, list) else [value])]
            values = data | {name: spoilt}
            check(session, lambda client, values=values: client.post(url, sendable(values)), name)


MARK = {"pid": "AB1234", "name": "A", "lat": "39.13", "lon": "-84.6", "posSource": "ADJUSTED"}
MARK |= {"posDatum": "NAD 83", "orthoHt": "300", "vertDatum": "NAVD 88", "geoidModel": "X", "stamping": "A"}
FILES = {f"{key}.json": json.dumps([MARK | {key: f"{MARK[key]}\0"}]) for key in MARK}
FILES["name.csv"] = POINTS.replace("A,", "A\0B,")


@pytest.mark.parametrize("case", ["import-control", "register-import"])
def test_inside_a_file(keys, session, case):
    def load(client, name):
        preview = send(client, url := address(case, keys), file=(name, FILES[name].encode()), **OHIO)
        buttons = {given.get("name"): given.get("value") for _, given in Page(preview).elements}
        return send(client, url, preview, save=buttons.get("save") or "")

    for name in FILES:
        check(session, lambda client, name=name: load(client, name), name)
