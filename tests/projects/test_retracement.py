import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.models import Project
from surveycalc.errors import InputError
from tests.alignment.test_geometry import XML
from tests.projects.conftest import change, sign_and_check, text_of, values_of
from tests.projects.test_tools import send

# Due east, 100 m south of R-2120-8, which is at 1+500.
ROAD = "START 1+000 N 263723.350 E 452699.446\nLINE N 90 E 2000"
BL83 = {
    "name": "BL-83",
    "ground_northing": "264080.390",
    "ground_easting": "460004.294",
    "grid_northing": "264080.372",
    "grid_easting": "460003.879",
    "add": "",
}


@pytest.fixture
def road(browser, project):
    send(browser, f"/projects/{project.pk}/alignments/new/", text=ROAD)
    project.refresh_from_db()


def failing(project):
    project.refresh_from_db()
    return [check["title"] for check in project.results["checks"] if check["status"] == "fail"]


def test_the_tie_is_picked_as_an_alignment_and_a_station(browser, project, calculator, road):
    change(project, calculator, tie_station="1+600")
    assert "S 45 DEG 00 MIN 00.0 SEC E 141.421 m" in project.results["note"]
    with pytest.raises(InputError, match="off the end"):
        change(project, calculator, tie_station="9+000")
    removal = {"version": project.version, "remove": project.alignments.get().pk}
    assert "The tie needs" in text_of(browser.post(f"/projects/{project.pk}/alignments/", removal))
    change(project, calculator, tie_northing="263723.350", tie_easting="453299.546")
    assert failing(project) == ["Tie lies on the alignment"]


def test_the_control_sheet_is_signed_like_the_rest(browser, project, calculator, checker, road):
    revision = sign_and_check(project, calculator, checker)
    printed = text_of(browser.get(f"{revision.get_absolute_url()}control-sheet.pdf"))
    for words in (
        "DATUM DESCRIPTION",
        "-L- 1+500.000 100.000 LT",
        "POE 3+000.000",
        "Off the beginning",
        "Grid N",
        "The checker",
    ):
        assert words in printed
    assert "PRELIMINARY" not in printed


def test_editing_an_alignment_is_logged_and_reopens_the_project(browser, project, calculator, checker, road):
    sign_and_check(project, calculator, checker)
    send(
        browser,
        f"/projects/{project.pk}/alignments/{project.alignments.get().pk}/",
        text=ROAD.replace("2000", "2100"),
    )
    project.refresh_from_db()
    assert (project.status, project.results["alignments"][0]["length"]) == ("draft", 2100)
    assert project.events.first().changes[0][0] == "Alignment -L-"


def test_landxml_is_previewed_renamed_and_must_lie_in_the_zone(browser, project):
    def save(xml):
        preview = send(browser, url, file=SimpleUploadedFile("road.xml", xml.encode()))
        assert "Kink of" in text_of(preview)
        return browser.post(
            url, values_of(preview.context["form"]) | {"file": "", "name0": "-Y1-", "save": ""}
        )

    url = f"/projects/{project.pk}/alignments/import/"
    assert "outside North Carolina" in text_of(save(XML))
    moved = XML.replace(">0 ", ">264000 ").replace(">100 ", ">264100 ")
    for old, new in ((" 0<", " 453000<"), (" 50<", " 453050<"), (" 100", " 453100"), (" 110", " 453110")):
        moved = moved.replace(old, new)
    assert "is in usft" in text_of(save(moved.replace("meter", "USSurveyFoot")))
    save(moved)
    assert project.alignments.get().name == "-Y1-"


def test_station_and_offset_on_the_page_and_as_a_download(browser, project, road):
    url, values = f"/projects/{project.pk}/station-and-offset/", {"alignment": project.alignments.get().pk}
    page = text_of(send(browser, url, **values, given="grid", first="263823.350", second="453199.446"))
    assert "<td>1+500.000</td><td>100.000 LT</td>" in page
    listing = text_of(send(browser, url, **values, given="station", text="A,1+500,100 LT", download=""))
    assert listing.startswith("name,station_m,offset_m,ground_northing_m,ground_easting_m,grid_northing_m")
    assert "263823.3500,453199.4460,263823.3500,453199.4460" in listing


def test_bl83_is_the_published_field_check_and_appears_in_the_report(browser, project, calculator):
    send(browser, f"/projects/{project.pk}/field-checks/", **BL83)
    assert "<td>+0.004</td><td>+0.039</td>" in text_of(
        browser.get(f"/projects/{project.pk}/documents/report.html")
    )
    assert failing(project) == []
    change(project, calculator, field_tolerance="0.1 usft")
    assert failing(project) == ["Field checks within tolerance"]
    browser.post(
        f"/projects/{project.pk}/field-checks/",
        {"version": project.version, "remove": project.field_checks.get().pk},
    )
    assert failing(project) == []


def test_a_swapped_field_check_is_refused(browser, project):
    swapped = BL83 | {"grid_northing": "460003.879", "grid_easting": "264080.372"}
    assert "swapped" in text_of(send(browser, f"/projects/{project.pk}/field-checks/", **swapped))
    assert not Project.objects.get().field_checks.exists()


def inverse(browser, project, text):
    return send(browser, f"/projects/{project.pk}/inverse/", text=text, given="ground")


def test_the_inverse_has_the_published_line(browser, project):
    page = text_of(inverse(browser, project, "R-2120-19\nr-2120-18"))
    assert (
        "<td>N 62°21′51.3″ W</td><td>760.595</td><td>760.637</td><td>0.9999494600</td><td>760.633</td>"
        in page
    )


def test_a_parcels_area_on_grid_and_ground(browser, project):
    corners = "R-2120-8\nB,263823.350,453319.446,301.82\nC,263943.350,453319.446,301.82\n"
    corners += "D,263943.350,453199.446,301.82\nR-2120-8"
    grid, localized, ground = inverse(browser, project, corners).context["measured"].sizes
    assert (localized.perimeter, localized.square_feet) == pytest.approx((480, 393.7**2), abs=0.001)
    assert localized.acres == pytest.approx(393.7**2 / 43560, abs=1e-8)
    assert grid.square_feet == pytest.approx((393.7 * 0.99994468) ** 2, abs=0.001)
    assert ground.factor == pytest.approx(0.9999442, abs=2e-7)
    assert len(inverse(browser, project, corners.replace(",301.82", "")).context["measured"].sizes) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A,263800,453000\nB,263900,453100\nC,263900,453000\nD,263800,453100", "crosses"),
        ("R-2120-88\nB,263900,453100\nC,263900,453000\nD,263800,453000", "not a control station"),
        ("R-2120-8", "Give two points"),
        (
            "A,263800,453000\nB,263800,453200\nM,263900,453100\nC,264000,453000\nD,264000,453200\nM,263900,453100",
            "touches",
        ),
    ],
)
def test_a_parcel_that_would_mislead_is_refused(browser, project, text, cause):
    assert cause in text_of(inverse(browser, project, text))
