"""Control that goes from the register to a project, and back."""

import pytest

from projects.register import uses
from projects.traverses.services import save_traverse
from tests.projects.conftest import change, sign_and_check, text_of
from tests.projects.register.conftest import CINCINNATI, load, mark, pick, report
from tests.published import ROOT


def test_a_project_copies_a_mark_and_hears_of_changes_while_its_revision_stays(
    ohio, browser, calculator, checker
):
    pick(browser, ohio, "6903", "7028")
    station = ohio.stations.get(name="6903")
    assert (station.northing, station.elevation, station.geoid_height) == (
        "419784.372",
        "885.630",
        "-112.861",
    )
    assert station.source == "Register 6903: the file"
    revision = sign_and_check(ohio, calculator, checker)
    assert "register has changed" not in text_of(browser.get(f"/projects/{ohio.pk}/"))
    load(CINCINNATI.replace("419784.372", "419784.472"))
    report(browser, "7028", "destroyed")
    page = text_of(browser.get(f"/projects/{ohio.pk}/"))
    assert "6903 has a newer position" in page
    assert "7028 was reported destroyed on 2026-01-05" in page
    assert "reported destroyed" in text_of(pick(browser, ohio, "7028"))
    pick(browser, ohio, "6903")
    assert ohio.stations.get(name="6903").northing == "419784.472"
    assert [words for _, words in uses.notices(ohio)] == ["7028 was reported destroyed on 2026-01-05."]
    assert ohio.revisions.get().content == revision.content


def test_control_and_adjusted_points_are_entered_in_the_register(ohio, browser, calculator):
    pick(browser, ohio, "6903", "7028")
    notes = (ROOT / "projects/examples/cincinnati-traverse.csv").read_text()
    values = {
        "name": "A",
        "unit": "usft",
        "surface": "mean",
        "radius": "20906000",
        "standard": "X; 1:20000; 10; after",
        "notes": notes,
    }
    save_traverse(actor=calculator, project_id=ohio.pk, version=ohio.version, traverse_id=None, values=values)
    address, chosen = f"/projects/{ohio.pk}/control/to-register/", {"station": ["T-2"], "prefix_text": "A-"}
    browser.post(address, chosen | {"save": browser.post(address, chosen).context["plan"].digest})
    position = mark("A-T-2").position
    assert (float(position.northing), float(position.easting)) == pytest.approx(
        (419850.001, 1370660.000), abs=0.002
    )
    assert position.source == "Project Lot A, not checked; Traverse A"


def test_a_project_hears_of_a_mark_that_it_entered(project, browser, calculator, checker):
    address, chosen = f"/projects/{project.pk}/control/to-register/", {"station": ["R-2120-8"]}
    for _ in range(2):
        browser.post(address, chosen | {"save": browser.post(address, chosen).context["plan"].digest})
        if not project.locked_revision:
            sign_and_check(project, calculator, checker)
    assert mark("R-2120-8").positions.get().source == "Project US 421, revision 1, checked"
    report(browser, "R-2120-8", "disturbed")
    assert "R-2120-8 was reported disturbed" in uses.notices(project)[0][1]


def test_relabeling_leaves_the_registers_own_labels(ohio, browser, calculator):
    pick(browser, ohio, "6903")
    change(ohio, calculator, relabel=True, vertical_datum="NAVD 88")
    assert ohio.stations.get().vertical_datum == "NGVD 29"
