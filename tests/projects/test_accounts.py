import pytest

from projects.accounts.models import User
from projects.accounts.services import setup_path
from projects.examples.load import load_examples
from projects.models import Event, Project
from tests.projects.conftest import browser_of, person, text_of, values_of

PASSWORDS = {"password": "plumb bob 4417", "again": "plumb bob 4417"}
SETUP = {
    "office_name": "Office",
    "time_zone": "America/New_York",
    "username": "one",
    "name": "One",
    "initials": "O",
} | PASSWORDS


def logs_in(client, username, password):
    return client.post("/login/", {"username": username, "password": password}).status_code == 302


def test_the_first_visit_needs_the_link_and_the_link_works_once(db, client):
    load_examples()
    assert "one-time link" in text_of(client.get("/", follow=True))
    assert client.post("/setup/guess/", SETUP).status_code == 404
    link = setup_path()
    assert client.post(link, SETUP).url == "/"
    assert User.objects.get(is_example=False).is_administrator
    assert client.post(link, SETUP | {"username": "two"}).status_code == 404


def test_the_administrator_adds_resets_and_archives_a_person(browser, client):
    new = {"username": "Two", "name": "Two", "initials": "T", "role": "surveyor"} | PASSWORDS
    browser.post("/people/new/", new)
    assert "taken" in text_of(browser.post("/people/new/", new | {"username": "two"}))
    url = f"/people/{User.objects.get(username='Two').pk}/"
    browser.post(f"{url}password/", {"password": "another one 88", "again": "another one 88"})
    assert logs_in(client, "two", "another one 88")
    browser.post(url, values_of(browser.get(url).context["form"]) | {"is_active": ""})
    assert client.get("/").status_code == 302
    assert Event.objects.first().changes == [["Is active", "True", "False"]]


def test_an_administrator_cannot_demote_themselves(browser, calculator):
    url = f"/people/{calculator.pk}/"
    assert "own administration" in text_of(
        browser.post(url, values_of(browser.get(url).context["form"]) | {"role": "viewer"})
    )


def test_changing_ones_password_takes_the_present_one(calculator):
    calculator.set_password("old")
    calculator.save()
    browser = browser_of(calculator)
    assert "not your present password" in text_of(
        browser.post("/password/", PASSWORDS | {"present": "wrong"})
    )
    browser.post("/password/", PASSWORDS | {"present": "old"})
    assert User.objects.get().check_password(PASSWORDS["password"])


def test_a_viewer_reads_but_changes_nothing(project):
    viewer, url = browser_of(person("viewer", "viewer")), project.get_absolute_url()
    assert viewer.get(url).status_code == viewer.get(f"{url}documents/report.html").status_code == 200
    for page, data in (
        ("", {"recompute": ""}),
        ("review/", {"sign": ""}),
        ("archive/", {}),
        ("control/", {"station": "1"}),
    ):
        assert viewer.post(url + page, {"version": project.version, **data}).status_code == 403
    assert Project.objects.get().version == project.version


@pytest.mark.parametrize("url", ["/people/", "/people/new/", "/people/1/", "/people/1/password/", "/office/"])
def test_only_an_administrator_manages_the_office(calculator, checker, url):
    assert browser_of(checker).get(url).status_code == 403


def test_only_the_health_check_needs_no_login(project, client):
    assert client.get("/healthz").status_code == 200
    assert client.get(f"/projects/{project.pk}/documents/report.pdf").url.startswith("/login/")
