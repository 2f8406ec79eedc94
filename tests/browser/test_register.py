import io
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from PIL import Image
from pypdf import PdfReader

from tests.projects.register.conftest import CINCINNATI

LABELS_THAT_TOUCH = """() => {
  const boxes = [...document.querySelectorAll(".map-label, .leaflet-control, .map-inset")].map(
    (element) => [element.textContent, element.getBoundingClientRect()]);
  const touch = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  return boxes.filter(([, a], index) => boxes.slice(index + 1).some(([, b]) => touch(a, b))).map(([text]) => text);
}"""


@contextmanager
def tile_server():
    """Its address for the office, and the paths that it is asked for."""
    asked = []

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            Image.new("RGB", (256, 256), "tan").save(self.wfile, "PNG")

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png", asked
        finally:
            server.shutdown()


def view_after(page, act):
    """The latitude, longitude and zoom in the page's address, once the map has moved."""
    before = page.url
    act()
    page.wait_for_url(lambda url: url != before)
    query = parse_qs(urlsplit(page.url).query)
    return [float(query[name][0]) for name in ("latitude", "longitude", "zoom")]


def move_the_map(page):
    page.get_by_role("link", name="7028").wait_for()
    assert page.inner_text(".leaflet-control-scale").endswith(" ft")

    def drag():
        page.mouse.move(400, 400)
        page.mouse.down()
        page.mouse.move(430, 400, steps=2)
        page.wait_for_timeout(100)  # or it would glide on
        page.mouse.up()

    page.mouse.move(400, 400)
    page.mouse.wheel(0, -300)
    _, longitude, zoom = view_after(page, drag)
    assert zoom == 17, "the wheel alone is the page's"
    assert view_after(page, lambda: page.keyboard.press("ArrowRight"))[1] > longitude
    page.keyboard.down("Control")
    assert view_after(page, lambda: page.mouse.wheel(0, 300))[2] < 17
    page.keyboard.up("Control")
    view_after(page, lambda: page.keyboard.press("-"))
    assert page.evaluate(LABELS_THAT_TOUCH) == []


def test_from_an_import_to_a_report_a_project_and_a_manual(office):
    person, _ = office
    person.follow("Register")
    person.follow("Import")
    person.press("Preview", text=CINCINNATI, zone="Ohio South", unit="usft", vertical_datum="NGVD 29")
    person.press("Save to the register")
    person.follow("6903")
    person.page.set_viewport_size({"width": 375, "height": 700})
    person.follow("Report a visit")
    person.page.get_by_label("Disturbed").check()
    assert person.page.evaluate("document.documentElement.scrollWidth") <= 375
    person.press("Save", note="Leaning")
    assert "Reported disturbed" in person.text
    person.page.set_viewport_size({"width": 1280, "height": 900})

    with tile_server() as (address, asked):
        monument = person.page.url
        person.page.goto("/office/")
        person.press("Save", tile_address=address)
        person.page.goto(monument)
        person.page.locator(".leaflet-tile-loaded").first.wait_for()
        assert asked[0].startswith("/15/")
        person.page.goto("/office/")
        person.press("Save", tile_address="")
    person.follow("Register")
    person.follow("Map")
    move_the_map(person.page)

    person.follow("Print a manual of this area")
    person.press("Build the manual")
    person.page.get_by_role("link", name="Open the PDF").wait_for(timeout=90_000)
    assert (
        "Geodetic Control Manual"
        in PdfReader(io.BytesIO(person.fetch("Open the PDF"))).pages[0].extract_text()
    )

    person.page.goto("/projects/new/")
    person.fill({"name": "Lot A", "counties": "Hamilton, OH"})
    person.page.get_by_text("Proposed for").wait_for()
    person.fill(
        {
            "method": "custom",
            "zone": "3402",
            "unit": "usft",
            "datum": "NAD 83",
        }
    )
    person.press("Continue", vertical_datum="NGVD 29")
    person.open_step("Control")
    person.follow("Pick from the register")
    person.page.get_by_label("Select 6903").check()
    person.press("Add the selected monuments")
    assert "6903 was reported disturbed" in person.text
