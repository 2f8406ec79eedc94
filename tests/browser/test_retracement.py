from tests.ground.test_ncdot import FIGURE_2


def test_from_figure_2_to_a_station_on_the_grid_and_a_link_for_outsiders(office):
    calculator, checker = office
    calculator.page.goto("/")
    calculator.follow("Start from a recorded note")
    calculator.press("Read the note", text=FIGURE_2)
    assert "999020.219 usft NORTHING: 999020.219 ft." in calculator.text
    calculator.press("Start the project", name="B-2803")
    calculator.unfold()
    assert "998753.642 usft" in calculator.text
    assert "1377229.745 usft" in calculator.text

    calculator.open_step("Alignments")
    calculator.follow("Type an alignment")
    calculator.press("Save and recompute", text="START 10+00 N 998753.6333 E 1377229.7165\nLINE N 70 E 1500")
    calculator.follow("Station and offset")
    calculator.press("Compute", first="10+00", second="0")
    assert "998753.642 1377229.745" in calculator.text

    calculator.open_step("Review")
    calculator.press("Sign as First Surveyor")
    checker.page.goto("/")
    checker.follow("B-2803")
    checker.sign_as_checked()
    assert "S 73 DEG 52 MIN 47.4 SEC W 960.14 ft." in checker.pdf("Survey control sheet, 11×17")[1]
    checker.press("Publish this revision")
    address = checker.page.locator("a[href*='/shared/']").inner_text()
    checker.page.get_by_role("button", name="Second Surveyor").click()
    checker.press("Log out")
    checker.page.goto(address)
    checker.press("Convert", text="M,999020.219,1378152.105")
    assert "M 999020.2190 1378152.1050" in checker.text
