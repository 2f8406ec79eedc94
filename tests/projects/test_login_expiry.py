"""What a page is told before it sends a form. tests/browser takes the dialog itself through its steps."""

from django.test import Client

from projects.accounts.models import User
from projects.models import Project
from tests.projects.conftest import NORTH_CAROLINA, text_of


def ask(client, person):
    return client.get("/login/state/", {"person": person.pk})


def test_only_the_account_that_opened_a_page_is_current(browser, calculator, checker):
    assert ask(browser, calculator).json().keys() == {"state", "csrf_token"}
    assert ask(browser, calculator).json()["state"] == "current"
    assert ask(browser, checker).json()["state"] == "someone_else"
    User.objects.update(must_change_password=True)
    assert ask(browser, calculator).json()["state"] == "new_password"


def test_someone_who_is_logged_out_learns_nothing_of_the_account(calculator):
    response = ask(Client(), calculator)
    assert response.json()["state"] == "expired"
    assert calculator.username not in response.content.decode()
    assert "no-store" in response["Cache-Control"]


def test_a_form_sent_while_logged_out_never_acts_and_the_new_token_lets_it_be_sent_again(calculator):
    calculator.set_password("plumb bob 4417")
    calculator.save()
    client = Client(enforce_csrf_checks=True)
    old = {"csrfmiddlewaretoken": ask(client, calculator).json()["csrf_token"]}
    login_page = client.post("/projects/new/", NORTH_CAROLINA | old).url
    assert "it was not saved" in text_of(client.get(login_page))
    client.post(login_page, {"username": "calculator", "password": "plumb bob 4417", **old}, follow=True)
    assert client.post("/projects/new/", NORTH_CAROLINA | old).status_code == 403
    assert not Project.objects.exists()
    new = {"csrfmiddlewaretoken": ask(client, calculator).json()["csrf_token"]}
    client.post("/projects/new/", NORTH_CAROLINA | new)
    assert Project.objects.exists()


def test_only_pages_that_need_a_login_ask_about_it(browser):
    assert "login.js" in text_of(browser.get("/projects/new/"))
    assert "login.js" not in text_of(browser.get("/login/"))
