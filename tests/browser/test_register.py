import io

from pypdf import PdfReader

from tests.projects.register.conftest import CINCINNATI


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

    person.follow("Map")
    before = person.page.locator("[data-pan]").get_attribute("data-pan")
    with person.page.expect_navigation():
        person.page.mouse.move(400, 400)
        person.page.mouse.down()
        person.page.mouse.move(450, 420)
        person.page.mouse.up()
    assert person.page.locator("[data-pan]").get_attribute("data-pan") != before

    person.follow("Print a manual of this area")
    person.press("Build the manual")
    person.page.get_by_role("link", name="Open the PDF").wait_for(timeout=90_000)
    assert (
        "Geodetic Control Manual"
        in PdfReader(io.BytesIO(person.fetch("Open the PDF"))).pages[0].extract_text()
    )

    person.page.goto("/projects/new/")
    person.fill(
        {
            "name": "Lot A",
            "counties": "Hamilton, OH",
            "method": "custom",
            "zone": "3402",
            "unit": "usft",
            "datum": "NAD 83",
        }
    )
    person.press("Create the project", vertical_datum="NGVD 29")
    person.follow("Control")
    person.follow("Pick from the register")
    person.page.get_by_label("Select 6903").check()
    person.press("Add the selected monuments")
    assert "6903 was reported disturbed" in person.text
