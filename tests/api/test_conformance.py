"""A real server with the worked examples: schemathesis against its schema, and its docs in a browser."""

import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

from tests.api.conftest import CINCINNATI
from tests.browser.conftest import launch
from tests.office import Office
from tests.server import migrated, serving

POLICY = "default-src 'self'; img-src 'self' data:"
# The example account leaves the office without an administrator, as `serving` expects.
SET_UP = f"""
from django.test import Client
from projects.api.services import make_token
from projects.examples.load import load_examples
token = make_token(actor=load_examples()[0].created_by, name="Tests")
client = Client(headers={{"Authorization": "Bearer " + token, "Host": "localhost"}})
assert client.post("/api/v1/register/import", {CINCINNATI!r}, "application/json").status_code == 200
print(token)
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    with serving(migrated(folder)) as (address, _):
        yield address, Office(folder).python(SET_UP).split()[-1]


def test_the_docs_page_works_under_the_content_policy_and_calls_nobody_else(server, tmp_path):
    (address, token), faults = server, []

    def with_policy(route):
        if not route.request.url.startswith(f"{address}/"):
            faults.append(route.request.url)
            return route.abort()
        response = route.fetch()
        return route.fulfill(
            response=response, headers=response.headers | {"content-security-policy": POLICY}
        )

    with sync_playwright() as playwright:
        page = launch(playwright).new_page()
        page.route("**/*", with_policy)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(f"{address}/api/v1/docs")
        page.get_by_role("button", name="Authorize", exact=True).click()
        page.locator(".auth-container input").fill(token)
        page.get_by_role("button", name="Apply credentials").click()
        page.locator(".btn-done").click()
        page.get_by_text("Compute Factors").click()
        page.get_by_role("button", name="Try it out").click()
        page.get_by_role("button", name="Execute").click()
        answer = page.locator(".live-responses-table").inner_text()
        page.screenshot(path=tmp_path / "docs.png", full_page=True)
    assert '"grid_northing": "264080.3760"' in answer
    assert faults == []


def test_schemathesis_finds_nothing(server, tmp_path):
    address, token = server
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", f"{address}/api/v1/openapi.json"),
        *("--header", f"Authorization: Bearer {token}", "--max-redirects", "0"),
        # A string that fits the schema is seldom a zone or a coordinate, and is rightly refused.
        *("--checks", "all", "--exclude-checks", "positive_data_acceptance"),
        *("--phases", "examples,fuzzing", "--max-examples", "10", "--generation-deterministic"),
        *("--suppress-health-check", "all"),
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "Tested: 23" in run.stdout
