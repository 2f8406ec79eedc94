import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.sharing import services
from projects.sharing.models import Link
from tests.projects.conftest import browser_of, change, person, sign, sign_and_check, text_of


@pytest.fixture
def address(browser, checked):
    browser.post(f"{checked.get_absolute_url()}link/")
    return Link.objects.get().get_absolute_url()


def test_the_holder_gets_the_pdf_the_prj_and_a_converter_and_nothing_else(client, browser, checked, address):
    assert address in text_of(browser.get(checked.get_absolute_url()))
    page = client.post(address, {"way": "ground grid", "text": "BL-83,264080.390,460004.294"})
    assert "460003.9176" in text_of(page)
    assert "/projects/" not in text_of(page)
    assert (
        client.get(f"{address}datum-description.pdf").content
        == browser.get(f"{checked.get_absolute_url()}datum-description.pdf").content
    )
    assert text_of(client.get(f"{address}ground.prj")).startswith("PROJCS")
    for other in (f"{address}report.pdf", f"{address}system.json", address[:-3] + "/"):
        assert client.get(other).status_code == 404


def test_a_withdrawn_address_never_works_again(client, browser, checked, address):
    browser.post(f"{checked.get_absolute_url()}link/", {"withdraw": ""})
    browser.post(f"{checked.get_absolute_url()}link/")
    assert client.get(address).status_code == client.get(f"{address}ground.prj").status_code == 404


def test_only_a_surveyor_publishes_and_only_what_is_checked(browser, project, calculator):
    url = f"{sign(project, calculator).get_absolute_url()}link/"
    assert browser_of(person("viewer", "viewer")).post(url).status_code == 403
    assert "Only a checked revision" in text_of(browser.post(url, follow=True))
    assert not Link.objects.exists()


def test_the_link_is_rate_limited_by_the_minute(client, address, monkeypatch):
    monkeypatch.setattr(services, "REQUESTS_A_MINUTE", 3)
    monkeypatch.setattr(services.time, "time", lambda: 6000.0)
    assert [client.get(address).status_code for _ in range(5)] == [200, 200, 200, 429, 429]
    monkeypatch.setattr(services.time, "time", lambda: 6060.0)
    assert client.get(address).status_code == 200


def test_the_link_and_the_lookup_say_when_a_revision_is_superseded(
    client, browser, project, checked, calculator, checker, address
):
    def looked_up():
        return text_of(browser.post("/identify/", {"fingerprint": checked.fingerprint}))

    assert "<strong>current" in looked_up()
    assert "Superseded" not in text_of(client.get(address))
    change(project, calculator, name="A secret new name")
    sign_and_check(project, calculator, checker)
    assert "no longer current" in looked_up()
    assert "Superseded by revision 2" in text_of(client.get(address))
    assert "secret" not in text_of(client.get(address))


def test_a_pdf_is_ours_only_byte_for_byte(browser, checked):
    def looked_up(content):
        return text_of(browser.post("/identify/", {"file": SimpleUploadedFile("a.pdf", content)}))

    pdf = browser.get(f"{checked.get_absolute_url()}datum-description.pdf").content
    assert "our checked PDF, unchanged" in looked_up(pdf)
    assert "not a checked PDF as we stored it" in looked_up(pdf + b"\n")
    assert "cannot be read" in looked_up(b"junk")
    assert "Not one of this office" in text_of(
        browser.post("/identify/", {"fingerprint": "0000-0000-0000-0000"})
    )


def test_the_link_is_shown_at_the_offices_public_address(browser, checked, settings):
    settings.PUBLIC_URL = "https://survey.example.org"
    page = browser.post(f"{checked.get_absolute_url()}link/", follow=True)
    assert page.context["link"].startswith("https://survey.example.org/shared/")
