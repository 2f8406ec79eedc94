"""A monument's own pages: its values, recovery reports and photographs."""

import io
from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile as Upload
from django.test import Client
from django.utils import timezone
from PIL import Image

from projects.register.models import Monument, Photograph
from tests.projects.conftest import text_of
from tests.projects.register.conftest import mark, post, report


def test_a_mark_is_typed_in_and_a_value_made_current_again(browser, register):
    assert "already has" in text_of(
        browser.post("/register/new/", {"version": 1, "number": "6903", "kind": "both"})
    )
    browser.post("/register/new/", {"version": 1, "number": "9001", "name": "Carew Tower", "kind": "azimuth"})
    values = {
        "zone": "3402",
        "unit": "usft",
        "datum": "NAD 83",
        "source": "Survey",
        "is_current": "on",
        "longitude": "-84.513",
    }
    post(browser, "9001", "position/", latitude="39.1009", **values)
    first = mark("9001").position
    assert "from the current position" in text_of(
        post(browser, "9001", "position/", latitude="39.2009", **values)
    )
    assert "Someone saved" in text_of(
        post(browser, "9001", "position/", latitude="39.1008", version=1, **values)
    )
    post(browser, "9001", "position/", latitude="39.1008", **values)
    assert mark("9001").latitude == 39.1008
    post(browser, "9001", act=f"position:{first.pk}")
    assert (mark("9001").latitude, mark("9001").positions.count()) == (39.1009, 2)


def test_the_latest_report_gives_the_condition_and_the_list_of_overdue_marks(browser, register):
    today = timezone.localdate()
    report(browser, "6903", "good", today - timedelta(days=364))
    report(browser, "6903", "not found", today - timedelta(days=900))
    report(browser, "7028", "disturbed", today - timedelta(days=367))
    assert "in the future" in text_of(report(browser, "7028", "good", today + timedelta(days=3)))
    assert [(m.number, m.condition) for m in Monument.objects.all()] == [
        ("6903", "good"),
        ("7028", "disturbed"),
    ]
    assert [m.number for m in browser.get("/register/overdue/").context["monuments"]] == ["7028"]


def test_a_photograph_is_re_encoded_upright_and_needs_a_login(browser, register):
    exif, file = Image.Exif(), io.BytesIO()
    exif[0x0112], exif[0x010E] = 6, "private words"
    Image.new("RGB", (3200, 2400), "red").save(file, "JPEG", exif=exif)
    assert "must be a PNG" in text_of(report(browser, "6903", "good", photograph=Upload("a.jpg", b"<svg/>")))
    assert not mark("6903").recoveries.exists()
    report(browser, "6903", "good", photograph=Upload("a.jpg", file.getvalue() + b"trailing words"))
    address = f"/register/photographs/{Photograph.objects.get().pk}.jpg"
    served = browser.get(address).content
    assert (Image.open(io.BytesIO(served)).size, b"words" in served) == ((1200, 1600), False)
    assert Client().get(address).status_code == 302
