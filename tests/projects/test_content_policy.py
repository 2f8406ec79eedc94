import pytest

from projects.accounts.models import Office

POLICY = (
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'; object-src 'none'"
)


def policy(browser, url):
    return browser.get(url)["Content-Security-Policy"]


def test_pages_sheets_and_refusals_carry_the_policy(browser, client, project):
    for url in ("/", "/nothing/", "/register/map/", f"/projects/{project.pk}/documents/report.html"):
        assert policy(browser, url) == POLICY
    assert policy(client, "/login/") == POLICY


def test_the_tiles_origin_is_allowed_on_pages_with_a_map_alone(browser, client, project):
    Office.objects.update(tile_address="https://tiles.example.org:8443/a;b/{z}/{x}/{y}.png?key=secret")
    assert policy(browser, "/register/map/") == POLICY.replace(
        "data:", "data: https://tiles.example.org:8443"
    )
    assert policy(browser, project.get_absolute_url()) == policy(browser, "/register/map/")
    assert (
        policy(browser, f"/projects/{project.pk}/log/")
        == policy(browser, "/register/map/marks.json")
        == POLICY
    )
    assert policy(browser, "/register/") == policy(client, "/register/map/") == POLICY


@pytest.mark.parametrize(
    "address", ["https://a; script-src */{z}/{x}/{y}", "https://*/{z}", "https://a\r\nX: y/"]
)
def test_a_stored_address_cannot_add_to_the_policy(browser, address):
    Office.objects.update(tile_address=address)
    assert policy(browser, "/register/map/") == POLICY


def test_a_pdf_is_inline_and_leaves_the_browsers_viewer_free(browser, project):
    response = browser.get(f"/projects/{project.pk}/documents/datum-description.pdf")
    assert response["Content-Disposition"].startswith("inline")
    assert response["Content-Security-Policy"] == "frame-ancestors 'none'"
