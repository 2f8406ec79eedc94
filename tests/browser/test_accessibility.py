"""Every page in a real browser, at a tablet's width: axe, the content security policy, and sideways scroll."""

import json
import os
import socket
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from tests.access.furnished import PASSWORD
from tests.browser.conftest import Person, launch
from tests.forked import run_python
from tests.server import migrated, serving

WIDTH = 768
RECORD = """window.refused = [];
addEventListener("securitypolicyviolation", (e) => refused.push(`${e.violatedDirective} ${e.blockedURI}`));"""
# The watermark is faint on purpose, and the title block says the same in full ink. Preloading would fetch the
# stylesheets again, and the policy would be blamed. Later options and rows are like the first, and slow to walk.
AXE = """async () => {
  for (const like of document.querySelectorAll("option:nth-child(n + 4), tr:nth-child(n + 9)")) like.remove();
  const serious = (rule) => ["serious", "critical"].includes(rule.impact);
  const rules = Object.fromEntries(axe._audit.rules.filter((r) => !serious(r)).map((r) => [r.id, { enabled: false }]));
  const { violations } = await axe.run({ exclude: [".stamp"] }, { rules, preload: false, resultTypes: ["violations"] });
  return violations.filter(serious).map((rule) => `${rule.id}: ${rule.nodes[0].html.slice(0, 200)}`);
}"""
# axe parses the same few colors thousands of times on a page, which is a quarter of its work.
REMEMBER_COLORS = """;{
  const { Color } = axe.commons.color, parse = Color.prototype.parseString, parsed = new Map();
  Color.prototype.parseString = function (text) {
    if (!parsed.has(text)) parsed.set(text, parse.call(new Color(), text));
    const { r, g, b, alpha } = parsed.get(text);
    return Object.assign(this, { r, g, b, alpha });
  };
}"""
TOUR = "import runpy; runpy.run_module('tests.access.tour', run_name='__main__')"
POST = """([url, values]) => {
  const form = Object.assign(document.createElement("form"), { method: "post", action: url });
  values.push(["csrfmiddlewaretoken", document.cookie.match(/csrftoken=(\\w+)/)[1]]);
  for (const [name, value] of values) form.append(Object.assign(document.createElement("textarea"), { name, value }));
  document.body.append(form);
  form.submit();
}"""


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    """A browser, and what there is to open. Mail is set, so that its pages exist; nothing reads it."""
    folder = tmp_path_factory.mktemp("office")
    with socket.create_server(("127.0.0.1", 0)) as mail, pytest.MonkeyPatch.context() as patch:
        environment = {**os.environ, "SURVEYCALC_DATA": str(folder)}
        patch.setenv("SURVEYCALC_URL", "http://127.0.0.1")
        patch.setenv("EMAIL_URL", f"smtp://127.0.0.1:{mail.getsockname()[1]}")
        with serving(migrated(folder)) as (address, setup_link), sync_playwright() as playwright:
            browser = launch(playwright)
            person = Person(browser, address)
            person.page.set_viewport_size({"width": WIDTH, "height": 1024})
            person.page.add_init_script(RECORD + Axe().axe_script + REMEMBER_COLORS)
            person.console = []
            person.page.on("console", lambda message: person.console.append(message.text))
            first = [
                fault for url in ("/login/", urlsplit(setup_link).path) for fault in faults_at(person, url)
            ]
            code, tour, errors = run_python(TOUR, [], environment)
            assert code == 0, errors
            yield person, json.loads(tour), first


def faults(person):
    page, found = person.page, []
    refused = [*page.evaluate("refused"), *(t for t in person.console if "Content Security Policy" in t)]
    found += [f"the policy refused {what}" for what in refused]
    if (width := page.evaluate("document.documentElement.scrollWidth")) > WIDTH:
        found.append(f"{width} px wide")
    found += page.evaluate(AXE)
    person.console.clear()
    return [f"{page.url}: {fault}" for fault in found]


def faults_at(person, url):
    person.page.goto(url)
    return faults(person)


def test_every_page(visit):
    person, tour, found = visit
    for url in tour["open"]:
        found += faults_at(person, url)
    person.page.goto("/login/")
    for _ in range(5):
        person.press("Log in", username="nobody", password="wrong")
    assert "Too many attempts" in person.text
    found += faults(person)
    person.page.goto("/login/")
    person.press("Log in", username="calculator", password=PASSWORD)
    for url in tour["pages"]:
        found += faults_at(person, url)
        assert "/login/" not in person.page.url
    person.page.goto("/")
    for url, values in tour["results"]:
        if (
            "/shared/" in person.page.url
        ):  # which sends no origin, so that a form from it fails the CSRF check
            person.page.goto("/password/")
        with person.page.expect_navigation():
            person.page.evaluate(POST, [url, values])
        assert "Not saved" not in person.text
        found += faults(person)
    assert not found, "\n".join(found)
    assert person.errors == []


def test_each_kind_of_fault_is_noticed(visit):
    person = visit[0]
    person.page.goto("/login/")
    person.page.evaluate(
        """async () => {
          document.querySelector("main").innerHTML =
            '<input><svg width="900"></svg><p style="color: red">x</p><font color="#eee">faint</font>';
          await new Promise((done) => setTimeout(done, 100));
        }"""
    )
    found = " ".join(faults(person))
    assert all(
        words in found
        for words in ("label: <input>", "color-contrast", "px wide", "the policy refused style-src")
    )
