import io
import os
import shutil
from urllib.parse import urljoin

import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from tests.server import migrated, serving

PASSWORD = "plumb bob 4417"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# No page lives long enough to repay an optimizing compiler, a new frame or a place in the history's cache.
THRIFTY = [
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--disable-features=RenderDocument,BackForwardCache,PaintHolding",
    "--js-flags=--no-opt --no-maglev --min-semi-space-size=64",
]
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")  # the first is the lightest


def launch(playwright):
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    return playwright.chromium.launch(executable_path=program, args=QUIET + THRIFTY)


class Person:
    """Someone at a browser of their own."""

    def __init__(self, browser, address):
        self.page = browser.new_context(base_url=address, viewport={"width": 1280, "height": 900}).new_page()
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(error))

    def fill(self, values):
        for name, value in values.items():
            field = self.page.locator(f"[name={name}]")
            if field.first.get_attribute("type") == "radio":
                field.and_(self.page.locator(f"[value={value}]")).check()
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(value)

    def press(self, name, /, **values):
        self.fill(values)
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=name).click()

    def sign_as_checked(self, **values):
        for box in self.page.locator("[name=acknowledged]").all():
            box.check()
        self.press("Sign as checked", **values)

    def follow(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=name, exact=True).first.click()

    def open_step(self, name):
        """A step of the side menu, whose link also has its number and its state."""
        with self.page.expect_navigation():
            self.page.get_by_role("navigation", name="Project", exact=True).get_by_role(
                "link", name=name
            ).click()

    def unfold(self):
        self.page.evaluate("document.querySelectorAll('details').forEach((fold) => { fold.open = true; })")

    @property
    def text(self):
        return " ".join(self.page.inner_text("body").split())

    def fetch(self, link):
        response = self.page.request.get(
            urljoin(
                self.page.url,
                self.page.get_by_role("link", name=link, include_hidden=True).get_attribute("href"),
            )
        )
        assert response.ok
        return response.body()

    def pdf(self, title):
        pages = PdfReader(io.BytesIO(self.fetch(f"{title}, PDF"))).pages
        return pages, " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """A new office with its calculator and its checker, both logged in."""
    with (
        serving(migrated(tmp_path_factory.mktemp("office"))) as (address, setup_link),
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        calculator, checker = Person(browser, address), Person(browser, address)
        passwords = {"password": PASSWORD, "again": PASSWORD}
        calculator.page.goto(setup_link)
        calculator.fill(
            {"office_name": "Test Office", "username": "one", "name": "First Surveyor", "initials": "FS"}
        )
        calculator.press("Create the administrator", licence_number="L-1", licence_state="NC", **passwords)
        calculator.page.goto("/people/")
        calculator.follow("Add a person")
        calculator.fill({"username": "two", "name": "Second Surveyor", "initials": "SS"})
        calculator.press("Add", **passwords)
        checker.page.goto("/")
        checker.press("Log in", username="two", password=PASSWORD)
        yield calculator, checker
        assert calculator.errors + checker.errors == []
