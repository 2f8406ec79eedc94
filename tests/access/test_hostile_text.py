"""Hostile text in every field stays text, wherever it comes out."""

import csv
import io
import json
import re
import zipfile
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pyproj
import pytest
from pypdf import PdfReader

from projects.accounts.models import User
from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.render import html_to_pdf
from projects.register.manual_pdf import manual_pdf
from projects.register.models import Manual
from surveycalc.formats.write.writers import WRITERS
from surveycalc.ground.methods.registry import METHODS
from tests.access.conftest import undone
from tests.access.furnished import finish_manual, furnish, logged_in, sign, table
from tests.access.pages import Page, complaints, save, send, sendable
from tests.access.routes import ROUTES, address, pages

# The worst comes first, since a short field keeps only the start.
TEXTS = {
    "markup": "\"'><zz zz=1>{{7}}$\\zz{$&amp;%s</textarea></title></svg><script>zz()</script>]]><!--{%zz%}{0}",
    "codes": "=ZZ(1)\r\n0\r\nZZ\r\nZz: 1\u202e/../\\P^J%%d\x1b\x0b\u2028\ufffe\t,;=ZZ(2)\\U+0041=?utf-8?q?=0A?=é😀",
}


@pytest.fixture(scope="module", params=TEXTS)
def office(request, module_db):
    hostile = TEXTS[request.param]
    with undone():
        office = furnish(lambda label, limit: f"{hostile} {label}"[:limit].strip())
        finish_manual()
        office.hostile, office.text = hostile, lambda label, limit: hostile[:limit]
        yield office


@pytest.fixture
def browser(office):
    return logged_in(User.objects.get(username="calculator"))


def check_html(response):
    page = Page(response)
    for tag, attributes in page.elements:
        assert "zz" not in (tag, *attributes)
        assert (
            tag != "script"
            or attributes.get("src", "").startswith("/static/")
            or attributes["id"] == "swagger-settings"
        )
        for link in (attributes.get(name) or "" for name in ("href", "src", "action")):
            assert re.match(r"https?://|data:image/|[\w.-]*([/?#]|$)", link), link
    assert "\u202e" not in page.text
    assert response.content.rstrip().endswith(b"</html>")
    assert not page.rawdata, "something was left open"


def printed(content):
    """A font with an invisible character in it reads back as two bytes a letter."""
    return PdfReader(io.BytesIO(content)).pages[0].extract_text().replace("\0", "")


def check_pdf(content):
    for page in PdfReader(io.BytesIO(content)).pages:
        assert all("/A" not in note.get_object() for note in page.get("/Annots", ()))


def check_csv(content):
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    assert len({len(row) for row in rows}) == 1
    assert not [cell for row in rows for cell in row if re.match(r"[=+@\t\r]|-[^\d]", cell)]


def check_xml(content):
    assert not [
        e for e in ElementTree.fromstring(content).iter() if "zz" in (e.tag.rpartition("}")[2], *e.attrib)
    ]


def check_dxf(content):
    drawing = ezdxf.read(io.StringIO(content.decode(), newline=None))
    assert {entity.dxftype() for entity in drawing.modelspace()} <= {"POINT", "TEXT"} | (
        {"LWPOLYLINE", "CIRCLE", "SOLID"} if "Sheet 1" in drawing.layouts else set()
    )
    for entity in drawing.query("TEXT"):
        assert not re.search(r"\\|\^[^ ]|%%[^%]", entity.dxf.text.replace("%%%", ""))
        assert entity.dxf.text.isprintable()


def check_xlsx(content):
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}


def check_zip(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            assert re.fullmatch(r"[\w-]+\.\w+", name)
            CHECKS[name.rpartition(".")[2]](archive.read(name))


def check_text(content):
    """Lines end as the file ends them, and nothing in one steers a terminal or turns the writing round."""
    assert all(line.isprintable() for line in content.decode().split("\r\n"))


def check_crs(content):
    assert pyproj.CRS(content.decode()).is_projected


CHECKS = {"pdf": check_pdf, "csv": check_csv, "dxf": check_dxf, "xlsx": check_xlsx, "zip": check_zip}
CHECKS |= {"xml": check_xml, "kml": check_xml, "json": json.loads, "geojson": json.loads, "txt": check_text}
CHECKS |= {"prj": check_crs, "wkt": check_crs, "png": len, "tif": len}


def check(response):
    assert response.status_code < 500
    assert all(value.isascii() and value.isprintable() for value in response.headers.values())
    if disposition := response.get("Content-Disposition"):
        name = re.fullmatch(r'(?:inline|attachment); filename="\w[\w-]*\.(\w+)"', disposition)
        assert name, disposition
        CHECKS[name[1]](response.getvalue())
    elif response.get("Content-Type", "").startswith("text/html") and response.content:
        check_html(response)
    return response


def test_every_page(office, browser):
    urls = set(pages(office.keys))
    for project in office.projects.values():
        links = [given.get("href", "") for _, given in Page(browser.get(project.get_absolute_url())).elements]
        urls |= {link for link in links if link.startswith(project.get_absolute_url()) and "." not in link}
    finished = f"/register/manuals/{office.keys['manual_id']}/manual.pdf"
    for url in sorted(urls - {finished}):
        assert check(browser.get(url)).status_code == 200, url
    for url in ("/", "/people/", "/queue/", "/register/", "/register/map/", "/zones/", "/register/manuals/"):
        assert office.hostile[1:6] in Page(browser.get(url)).text.partition("Log out")[2], url


@pytest.mark.parametrize("method", ["ncdot", "wsdot", "custom", "ldp", "recorded"])
def test_every_sheet_and_file(office, browser, method):
    project = office.projects[method]
    edition, url = Edition.of(project), f"{project.get_absolute_url()}documents/"
    own = [sheet.slug for sheet in METHODS[method].sheets]
    for sheet in sheets_for(edition.data):
        assert office.hostile[:6] in Page(check(browser.get(f"{url}{sheet.slug}.html"))).text
        if method == "custom" or sheet.slug in own:  # the other sheets are the same for every method
            assert office.hostile[:6] in printed(check(browser.get(f"{url}{sheet.slug}.pdf")).content)
    for name, file in FILES.items():
        if edition.data["results"].get(file.needs):
            assert check(browser.get(url + name)).status_code == 200, name


def test_no_code_reverses_a_printed_line_or_spoils_its_text():
    pdf = html_to_pdf("<p>A\u202eB\x1b\ufffe\u2028 N 1234.5</p>")
    assert "".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split()) == "ABN1234.5"


def test_the_manual(office):
    pdf, _ = manual_pdf(Manual.objects.get().choices, lambda percent: None)
    check_pdf(pdf)
    assert office.hostile[:6] in printed(pdf)


def points(office):
    """A row is read with one cell of several lines, but not with two."""
    text, flat = office.hostile, " ".join(office.hostile.split("\r\n"))
    words = [(text[:50], flat, flat), (flat[:49], text, flat), (flat[:48], flat, text)]
    rows = [
        (name, row["ground_northing"], row["ground_easting"], 300, description, other)
        for (name, description, other), row in zip(
            words, office.projects["wsdot"].results["stations"], strict=True
        )
    ]
    return table(("name", "northing", "easting", "elevation", "description", flat[:12]), *rows)


@pytest.mark.parametrize("format_name", [*WRITERS, "archive"])
def test_converted_points(office, browser, format_name):
    url = f"/projects/{office.keys['wsdot']}/convert/?archive"
    result = check(send(browser, url, file=(f"{office.hostile}.csv", points(office).encode())))
    response = check(send(browser, url, result, download="", format=format_name))
    assert "Content-Disposition" in response, complaints(response)
    if format_name == "pnezd":
        assert [line.count(",") for line in response.content.decode().splitlines()] == [4, 4, 4]


def test_the_other_downloads(office, browser):
    url = office.projects["custom"].get_absolute_url()
    text = table(
        ("name", "station", "offset", "description"), (office.hostile[:6], "11+00", 5, office.hostile[-40:])
    )
    for response in (
        send(browser, f"{url}station-and-offset/", text=text, download=""),
        send(browser, f"{url}calibration/", download=""),
        *(
            browser.get(f"{address('zone', office.keys)}&format={name}")
            for name in ("esri", "wkt2", "gdal", "proj")
        ),
    ):
        assert "Content-Disposition" in check(response), complaints(response)


@pytest.mark.parametrize("case", [case for case, route in ROUTES.items() if route.sends])
def test_a_form_shows_back_what_it_refuses_as_text(office, browser, case):
    url = address(case, office.keys)
    names = {*Page(browser.get(url)).fields} - {"version", "opened_with"}
    for each in ROUTES[case].sends:
        buttons = {name: "" for name, value in each.values.items() if value == ""}
        values = dict.fromkeys(names | {*each.values}, office.hostile) | buttons | {"version": "1"}
        with undone():
            check(browser.post(url, sendable(values)))


def test_searches_and_addresses(office, browser):
    names = ["q", "code", "zone", "latitude", "longitude", "kind", "least", "next", "page", "south", "unit"]
    for url in (
        "/",
        "/login/",
        "/zones/",
        "/zones/zone/",
        "/projects/new/",
        "/register/",
        "/register/manuals/",
    ):
        check(browser.get(url, dict.fromkeys(names, office.hostile)))
    check(browser.get(address("distortion-systems", office.keys), {"least": office.hostile}))


def test_mail(office, browser, inbox, committing):
    project, checker = office.projects["ldp"], logged_in(User.objects.get(username="checker"))
    with committing():
        sign(project, office.text, check=False)
        save(checker, f"{project.get_absolute_url()}revisions/1/", remark=office.hostile, **{"return": ""})
        sign(project, office.text, check=True)
        save(browser, "/password/forgotten/", email="reader@example.org")
    messages = inbox.take()
    assert len(messages) == 5
    for message in messages:
        assert (message.get_content_type(), message.recipients) == ("text/plain", [message["To"]])
        assert "Zz" not in message
        assert office.hostile[:6] in message.text
        assert all(line.isprintable() for line in [message["Subject"], *message.text.split("\n")])
        assert "ZZ" not in message.text.split("\n")
