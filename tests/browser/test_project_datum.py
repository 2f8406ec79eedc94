from tests.browser.conftest import PASSWORD
from tests.published import R2120, R2120_LOCALIZED, WSDOT, WSDOT_DATUM, rows


def create(person, name, county, control, **system):
    """What is not given is as the county proposes."""
    person.page.goto("/")
    person.follow("New project")
    person.fill({"name": name, "counties": county})
    person.page.get_by_text("Proposed for").wait_for()
    person.press("Continue", text=control.read_text(), **system)
    person.press("Create the project")


def sign_and_check(calculator, checker, name, own_factor):
    calculator.open_step("Review")
    calculator.press("Sign as First Surveyor")
    assert "PRELIMINARY" in calculator.pdf("Computation report")[1]
    assert "Your decision" not in calculator.text
    checker.page.goto("/")
    assert "Awaiting your check" in checker.text
    checker.follow(name)
    checker.sign_as_checked(own_factor=own_factor)
    assert "is checked, and its factor is locked" in checker.text


def test_ncdot_from_pasted_control_to_a_checked_datum_description(office):
    calculator, checker = office
    create(calculator, "US 421", "Yadkin, NC", R2120, unit="m", datum="NAD 83", vertical_datum="NGVD 29")
    calculator.open_step("Factor")
    calculator.press("Save and recompute", reference="R-2120-8")
    assert "0.99994468" in calculator.text
    sign_and_check(calculator, checker, "US 421", "0.99994468")
    _, printed = checker.pdf("Datum Description")
    calculator.open_step("Overview")
    calculator.unfold()
    for station in rows(R2120_LOCALIZED):
        assert f"{station['northing']} {station['easting']}" in calculator.text
        assert f"{station['northing']} {station['easting']}" in printed
    for words in (
        "First Surveyor",
        "NC L-1",
        "Second Surveyor",
        'MONUMENT "R-2120-8"',
        "GROUND TO GRID IS: 0.999944680",
    ):
        assert words in printed
    assert "Sheet 1 of 1" in printed
    assert "PRELIMINARY" not in printed


def test_wsdot_from_pasted_control_to_a_checked_worksheet(office):
    calculator, checker = office
    create(calculator, "SR 821", "Kittitas, WA", WSDOT, unit="m")
    assert "0.99986640" in calculator.text
    calculator.open_step("Note")
    calculator.fill({"reference_network": "WA-HARN"})
    calculator.press("Save and go on to sign")
    sign_and_check(calculator, checker, "SR 821", "0.99986640")
    pages, printed = checker.pdf("Appendix A worksheet")
    assert pages[0].mediabox.width > pages[0].mediabox.height
    for station in rows(WSDOT_DATUM):
        assert " ".join(list(station.values())[1:]) in printed
    for words in (
        "Calculated By: First Surveyor",
        "Yes, by Second Surveyor",
        "0.99994107",
        "0.99992533",
        "WA-HARN",
    ):
        assert words in printed
    assert "PRELIMINARY" not in printed


DROP = """(text) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "control.csv"));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_a_dropped_file_and_an_edited_row_outlast_the_login(office):
    person, other = office
    page = person.page

    def log_in(username):
        page.get_by_label("User name").fill(username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Log in and go on").click()

    page.goto("/projects/new/")
    person.fill({"name": "Outlasting", "counties": "Yadkin, NC"})
    page.context.clear_cookies()
    page.evaluate(DROP, R2120.read_text())
    log_in("two")
    page.get_by_text("logged in to another account").wait_for()
    with page.expect_navigation():
        log_in("one")
    assert "control.csv" in person.text
    person.press("Create the project")

    page.goto(f"{page.url}control/")
    page.get_by_label("Edit R-2120-2", exact=True).click()
    page.get_by_label("Description", exact=True).fill("Reset")
    page.get_by_label("Filter the stations").fill("2120-19")
    page.get_by_text("out of 18").wait_for()
    page.context.clear_cookies()
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_role("button", name="Back to the page").click()
    assert "Reset" not in other.page.request.get(page.url.partition("?")[0]).text()
    page.get_by_role("button", name="Save", exact=True).click()
    log_in("one")
    page.get_by_text("Saved R-2120-2 and recomputed").wait_for()
    assert "Reset" in other.page.request.get(page.url.partition("?")[0]).text()
