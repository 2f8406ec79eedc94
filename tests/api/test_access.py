import hashlib
import re

import pytest
from django.test import Client

from projects.api.models import Token
from projects.api.root import api as definition
from projects.models import Event
from tests.api.conftest import CINCINNATI, GRID, LOCALIZED, STATION, Caller
from tests.projects.conftest import NORTH_CAROLINA, browser_of, person


def operations():
    paths = definition.get_openapi_schema()["paths"]
    return [(method.upper(), path.removeprefix("/api/v1")) for path in paths for method in paths[path]]


def writes(project, monument_id):
    here, version = f"/projects/{project.pk}", {"version": project.version}
    station = f"{here}/stations/{project.stations.last().pk}"
    visit = {"date": "2024-06-30", "who": "Crew 2", "condition": "good"}
    return [
        ("POST", "/projects", NORTH_CAROLINA),
        ("PATCH", here, version | {"settings": {"location": "Yadkin"}}),
        ("POST", f"{here}/stations", version | {"stations": [STATION]}),
        ("POST", f"{here}/stations/from-register", version | {"monument_ids": [monument_id]}),
        ("PUT", station, version | {"station": STATION}),
        ("DELETE", f"{station}?version={project.version}", None),
        ("POST", "/register/import", CINCINNATI | {"dry_run": True}),
        ("POST", f"/register/monuments/{monument_id}/recoveries", visit),
    ]


def test_a_token_is_shown_once_stored_hashed_and_revoked(calculator):
    browser = browser_of(calculator)
    made = browser.post("/tokens/", {"name": "Laptop"})
    secret = re.search(r'id="token">(.+?)<', made.text)[1]
    token, program = Token.objects.get(), Client(headers={"Authorization": f"Bearer {secret}"})
    assert "no-store" in made["Cache-Control"]
    assert token.sha256 == hashlib.sha256(secret.encode()).hexdigest()
    assert secret not in f"{browser.get('/tokens/').text}{[*Token.objects.values(), *Event.objects.values()]}"
    assert "already have a token" in browser.post("/tokens/", {"name": "Laptop"}).text
    assert program.get("/api/v1/projects").status_code == 200
    assert Token.objects.get().last_used_at
    assert browser_of(person("other", "administrator")).post(f"/tokens/{token.pk}/revoke/").status_code == 404
    browser.post(f"/tokens/{token.pk}/revoke/")
    assert program.get("/api/v1/projects").status_code == 401
    logged = Event.objects.filter(project=None).values_list("action", flat=True)
    assert list(logged) == ["Revoked the API token Laptop", "Made the API token Laptop"]


def test_every_route_answers_401_to_nobody_a_session_and_a_deactivated_person(calculator):
    gone = person("gone", "surveyor")
    former = Caller(gone)
    gone.is_active = False
    gone.save()
    assert len(operations()) > 20
    for client in (
        Client(),
        browser_of(calculator),
        former.client,
        Client(headers={"Authorization": "Bearer é"}),
    ):
        for method, path in operations():
            response = client.generic(method, "/api/v1" + re.sub(r"\{\w+\}", "1", path))
            assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer"), path
            assert response.json()["problems"]


def test_a_token_opens_no_page(api):
    assert api.client.get("/tokens/").status_code == 302


def test_a_viewer_reads_and_calculates_but_writes_nothing_even_beside_a_surveyors_session(
    api, project, calculator
):
    monument = api("POST", "/register/import", CINCINNATI)["marks"][0]["id"]
    viewer = Caller(person("viewer", "viewer"))
    viewer.client.force_login(calculator)
    viewer("GET", f"/projects/{project.pk}/stations")
    viewer("POST", "/factors", GRID | {"points": [LOCALIZED]})
    tried = writes(project, monument)
    # Beside the two calculations these are all that there are, so none signs, checks, returns or unlocks.
    assert len(tried) + 2 == sum(method != "GET" for method, _ in operations())
    for request in tried:
        assert "viewer" in viewer.refused(*request, status=403)


def test_every_change_to_a_project_refuses_a_stale_version(api, project):
    tried = writes(project, api("POST", "/register/import", CINCINNATI)["marks"][0]["id"])
    api("PATCH", f"/projects/{project.pk}", {"version": project.version, "settings": {"number": "R-2120"}})
    for request in tried[1:6]:
        assert "Project number: R-2120" in api.refused(*request, status=409)


def test_the_schema_is_public_and_other_paths_and_methods_are_refused_in_json(db):
    client = Client(enforce_csrf_checks=True)
    assert "/api/v1/projects" in client.get("/api/v1/openapi.json").json()["paths"]
    for path in ("", "/", "/projects/", "/projects/1/sign", "/projects/-1", "/a%0Ab"):
        response = client.post(f"/api/v1{path}")
        assert (response.status_code, list(response.json())) == (404, ["problems"])
    response = client.delete("/api/v1/zones")
    assert (response.status_code, response["Allow"], list(response.json())) == (405, "GET", ["problems"])


def spoilt(value, text, number):
    """Copies of a body, each with one string or integer replaced."""
    if isinstance(value, dict):
        return [value | {key: bad} for key in value for bad in spoilt(value[key], text, number)]
    if isinstance(value, list):
        return [[bad] for bad in spoilt(value[0], text, number)]
    return [value + text] if isinstance(value, str) else [] if value is None else [number]


@pytest.mark.parametrize(("text", "number"), [("\0", 2**63), ("\ud800", -(10**40))], ids=["NUL", "surrogate"])
def test_what_no_database_stores_is_refused_in_every_field(api, project, text, number):
    tried = writes(project, api("POST", "/register/import", CINCINNATI)["marks"][0]["id"])
    for method, path, body in [*tried, ("POST", "/factors", GRID | {"points": [LOCALIZED]})]:
        for bad in [*spoilt(body, text, number), {text: 1}]:
            if body:
                api.refused(method, path, bad)


def test_bad_paths_queries_and_bodies_are_refused(api, project, settings):
    huge, here = 10**30, f"/projects/{project.pk}"
    for path in (
        f"/projects/{huge}",
        f"{here}/revisions/{huge}",
        f"/register/monuments/{huge}",
        f"{here}/documents/%00",
    ):
        api.refused("GET", path, status=404)
    api.refused("DELETE", f"{here}/stations/{huge}?version=1", status=404)
    for path in ("/zones", "/projects", "/register/monuments"):
        for query in ("q=%00", f"offset={huge}", "limit=1001", "limit=0"):
            assert api.refused("GET", f"{path}?{query}").startswith(query.partition("=")[0])
    for body in ("{", "[" * 100_000, '{"unit": "m", "unit": "usft"}', "9" * 5000):
        api.refused("POST", "/factors", body, status=400)
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    api.refused("POST", "/factors", GRID, status=413)
