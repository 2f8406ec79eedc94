"""Starting a project from a county or from a file of control."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.models import Project
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.counties.table import find_counties
from surveycalc.ground.methods.registry import METHODS
from surveycalc.tasks.project.file_proposal import propose_from_file
from surveycalc.tasks.project.proposal import Given
from tests.access.pages import Page, save, send
from tests.datasheets import KNOB
from tests.projects.conftest import NORTH_CAROLINA, text_of
from tests.published import R2120, ROOT, WSDOT

NEW = "/projects/new/"
CINCINNATI = (ROOT / "projects/examples/cincinnati-control.csv").read_text()
BISMARCK = (ROOT / "projects/examples/ndcrs-control.csv").read_text()


def proposal_of(text, county="", zone="", **given):
    points = read_points(text.encode(), Hints())
    return propose_from_file(
        points, Given(find_counties([county]), find_zone(zone) if zone else None, **given)
    )


def values_of(proposal):
    assert all(each.reason for each in proposal.values.values())
    return {name: each.value for name, each in proposal.values.items()}


def test_a_datasheet_proposes_everything():
    assert values_of(proposal_of(KNOB.replace("NAD 83(2011)", "NAD 83(1986)"))) == {
        "counties": "Ashe, NC",
        "zone": "North Carolina (3200)",
        "unit": "usft",
        "method": "ncdot",
        "datum": "NAD 83(1986)",
        "vertical_datum": "NAVD 88",
    }


@pytest.mark.parametrize(
    ("text", "county", "zone", "unit"),
    [
        (R2120.read_text(), "Yadkin, NC", "North Carolina (3200)", "m"),
        (
            R2120.read_text() + "STRAY,2641130.168,448635.633,330,\n",
            "Yadkin, NC",
            "North Carolina (3200)",
            "m",
        ),
        (CINCINNATI, "Hamilton, OH", "Ohio South (3402)", "usft"),
    ],
)
def test_bare_coordinates_get_the_zone_and_unit_that_land_in_the_county(text, county, zone, unit):
    values = values_of(proposal_of(text, county))
    assert (values["zone"], values["unit"]) == (zone, unit)


def test_bare_coordinates_without_a_county_are_asked_about():
    proposal = proposal_of(R2120.read_text())
    assert not proposal.values
    likely = [each.words for each in proposal.choices if not each.doubt]
    assert "North Carolina (3200), meters: lands in Yadkin County, NC" in likely
    assert len(likely) <= 6 < len(proposal.choices)


def test_coordinates_that_miss_the_county_propose_nothing():
    proposal = proposal_of(R2120.read_text(), "Wake, NC")
    assert not proposal.values
    assert "No zone puts these coordinates in Wake County, NC" in proposal.question
    assert "swapped" in proposal_of("A,448635.633,264113.168,330", "Yadkin, NC").question


def test_a_zone_alone_finds_the_county_and_the_unit():
    values = values_of(proposal_of(CINCINNATI, zone="3402", unit="usft"))
    assert values["counties"] == "Hamilton, OH"
    assert not {"zone", "unit"} & values.keys()


def test_the_unit_of_heights_beside_latitudes_is_proposed_only_where_one_fits():
    values = values_of(proposal_of(BISMARCK))
    assert (values["counties"], values["method"], values["unit"]) == ("Burleigh, ND", "ldp", "ift")
    # Inyo County's ground runs from Death Valley to Mount Whitney.
    proposal = proposal_of("name,latitude,longitude,elevation\nA,36.6,-118.06,1140")
    assert "unit" not in proposal.values
    assert "which unit its heights are in" in proposal.question


def test_a_header_states_the_unit_and_the_datum():
    text = "name,northing (ft),easting (ft),elevation NGVD29\n6903,419784.372,1369818.747,885.630"
    values = values_of(proposal_of(text, "Hamilton, OH"))
    assert (values["unit"], values["vertical_datum"]) == ("usft", "NGVD 29")


def test_name_county_and_file_make_a_project_after_one_preview(browser):
    file = SimpleUploadedFile("control.csv", R2120.read_bytes())
    preview = send(browser, NEW, name="US 421", counties="Yadkin, NC", file=file, save="")
    assert not Project.objects.exists()
    for words in ("18 stations land in Yadkin County, NC", "showing 8 of 18 points", "Only in meters do"):
        assert words in text_of(preview)
    changed = send(browser, NEW, preview, vertical_datum="NGVD 29", save="")
    assert "Not saved yet" in text_of(changed)
    address = save(browser, NEW, changed, save="")
    project = Project.objects.get()
    assert address == project.get_absolute_url()
    assert (project.method, project.zone, project.unit, project.vertical_datum) == (
        "ncdot",
        "3200",
        "m",
        "NGVD 29",
    )
    assert project.stations.first().provenance["read_from"].startswith("control.csv")
    assert project.stations.count() == 18


def test_a_place_is_chosen_and_a_name_is_asked_for_last(browser):
    asked = send(browser, NEW, text=R2120.read_text())
    choices = [given["value"] for _, given in Page(asked).elements if given.get("name") == "reading"]
    preview = send(browser, NEW, asked, reading=next(each for each in choices if "Yadkin" in each))
    refused = send(browser, NEW, preview, save="")
    assert "Give the project a name" in text_of(refused)
    save(browser, NEW, refused, name="US 421", save="")
    assert Project.objects.get().counties == ["Yadkin, NC"]


def test_the_file_overrules_what_the_county_proposed_but_not_what_was_typed(browser):
    proposed = json.dumps({"unit": "usft", "datum": "NAD 83(2011)"})
    values = {"counties": "Yadkin, NC", "unit": "usft", "datum": "NAD 83", "text": R2120.read_text()}
    fields = Page(send(browser, NEW, proposed=proposed, **values)).fields
    assert (fields["unit"], fields["datum"]) == (["m"], ["NAD 83"])
    assert "if the unit were meters" in text_of(send(browser, NEW, proposed="[", **values))


def test_a_bad_row_creates_nothing_and_the_paste_is_kept(browser):
    text = "A,264000.1,450000.1,300\nB,26411O.168,450000,300"
    page = send(browser, NEW, **NORTH_CAROLINA, text=text)
    page = send(browser, NEW, page, save="")
    assert "Row 2, northing" in text_of(page)
    assert Page(page).fields["text"] == [text]
    assert not Project.objects.exists()


def test_each_method_is_explained_and_those_of_other_zones_are_folded(browser):
    page = browser.get(NEW, {"zone": "4602"})
    assert list(page.context["form"].method_lists["shown"]) == ["wsdot", "mean", "custom"]
    assert all(method.summary in Page(page).text for method in METHODS.values())
    assert browser.get("/counties/", {"q": "Travis, TX"}).json()["methods"] == ["mean", "custom"]


def test_no_empty_choice_is_a_row_of_hyphens(browser):
    address = save(browser, NEW, **NORTH_CAROLINA | {"method": "custom"})
    for url in (NEW, f"{address}factor/", f"{address}settings/", f"{address}control/new/"):
        assert "-----" not in text_of(browser.get(url))


def test_a_wsdot_project_is_led_to_its_limits(browser):
    preview = send(browser, NEW, name="SR 821", counties="Kittitas, WA", text=WSDOT.read_text())
    address = save(browser, NEW, preview, save="")
    save(browser, f"{address}note/", reference_network="WA-HARN")
    assert "Next: give the project limits" in text_of(browser.get(address))
