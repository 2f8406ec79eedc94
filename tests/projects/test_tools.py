import io
import zipfile

import ezdxf
import pyproj
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from projects import services
from projects.examples.load import load_examples
from projects.models import Project, Upload
from tests.grids import install, sloping_geoid
from tests.ground.cases import NCDOT, stations
from tests.projects.conftest import NORTH_CAROLINA, browser_of, change, sign_and_check, text_of, values_of
from tests.published import R2120, WSDOT, WSDOT_DATUM, rows


def send(browser, url, **values):
    return browser.post(url, values_of(browser.get(url).context["form"]) | values)


def download(browser, url, result, format_name):
    return browser.post(
        url, values_of(result.context["form"]) | {"file": "", "download": "", "format": format_name}
    )


def test_a_typed_point_goes_back_to_grid_with_its_working(browser, project, checked):
    point = {"first": "264080.390", "second": "460,004.294"}
    page = text_of(send(browser, "/convert/", source=f"{project.pk}:1", target="grid", **point))
    assert "453199.446 + (460004.294 − 453199.446) × 0.999944680" in page
    assert "460003.9176 m" in page
    assert "reliminary" not in page


def test_a_file_is_uploaded_once_and_its_download_names_its_system(browser, project):
    url = f"/projects/{project.pk}/convert/"
    result = send(browser, url, source="grid", file=SimpleUploadedFile("control.csv", R2120.read_bytes()))
    assert "Preliminary - not checked" in text_of(result)
    response = download(browser, url, result, "csv")
    assert "control-to-ground-us-421-draft-preliminary-m.csv" in response["Content-Disposition"]
    assert rows(text_of(response))[0]["ground_northing_m"] == "264113.1840"


def test_an_upload_is_only_its_owners(browser, checker):
    send(browser, "/convert/", source="grid", file=SimpleUploadedFile("control.csv", R2120.read_bytes()))
    page = send(
        browser_of(checker),
        "/convert/",
        source="grid",
        source_zone="3200",
        source_unit="m",
        upload=Upload.objects.get().pk,
    )
    assert "Paste the points" in page.context["form"].non_field_errors()[0]


def test_without_a_project_the_zone_and_unit_are_asked_for(browser):
    point = {"source": "grid", "first": "307904.530", "second": "385622.484"}
    assert "Give the zone" in text_of(send(browser, "/convert/", **point))
    assert "unit is not known" in text_of(send(browser, "/convert/", source_zone="3200", **point))
    assert "<td>36.50000000" in text_of(
        send(browser, "/convert/", source_zone="3200", source_unit="m", **point)
    )


def test_the_control_is_exported_through_the_converter(browser, project):
    result = send(browser, f"/projects/{project.pk}/convert/?control", source="grid")
    assert len(result.context["listing"]) == 18


def test_the_archive_package_has_the_points_on_state_plane_and_the_worksheet(browser):
    load_examples()
    url = f"/projects/{Project.objects.get(example='wsdot').pk}/convert/?archive"
    feet = "".join(
        f"{row['name']},{row['northing_usft']},{row['easting_usft']}\n" for row in rows(WSDOT_DATUM)
    )
    package = zipfile.ZipFile(
        io.BytesIO(download(browser, url, send(browser, url, text=feet), "archive").content)
    )
    points = rows(package.read("points-state-plane-4602-m.csv").decode())
    assert [float(row["grid_easting_m"]) for row in points] == [float(row["easting"]) for row in rows(WSDOT)]
    assert "APPENDIX A" in PdfReader(io.BytesIO(package.read("appendix-a.pdf"))).pages[0].extract_text()


def test_the_set_up_sheet_is_one_page_whose_values_reach_the_test_point(browser, project):
    url = f"/projects/{project.pk}/documents/"
    assert "Sheet 1 of 1" in text_of(browser.get(f"{url}set-up.pdf"))
    values = project.results["set_up"]
    point = values["test_point"]
    assert [float(axis) for axis in point["ground"]] == pytest.approx([264126.475, 459007.495], abs=0.0005)
    for ground, shift, grid in zip(
        point["ground"], values["grid_of_ground_zero"], point["grid"], strict=True
    ):
        assert float(values["ground_to_grid"]) * float(ground) + float(shift) == pytest.approx(
            float(grid), abs=0.00015
        )
    crs = pyproj.CRS(text_of(browser.get(f"{url}ground.prj")))
    east, north = pyproj.Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(
        point["longitude"], point["latitude"]
    )
    assert [f"{north:.4f}", f"{east:.4f}"] == point["ground"]


def test_the_note_comes_as_dxf_text(browser, project, checked):
    drawing = ezdxf.read(io.StringIO(text_of(browser.get(f"{checked.get_absolute_url()}note.dxf"))))
    assert [text.dxf.text for text in drawing.modelspace()] == [
        *project.results["note"],
        "--- OPEN CHECKS, NOT PART OF THE NOTE ---",
        "WARNING: Tie to the alignment. The Datum Description has no tie.",
        "--- END OF OPEN CHECKS ---",
    ]


def test_the_compare_page_names_the_cause(browser, project):
    lists = {"first": R2120.read_text(), "second": R2120.read_text()}
    assert "the factor was not applied" in text_of(
        send(browser, "/compare/", system=f"{project.pk}:0", **lists)
    )


def test_an_uploaded_grid_serves_drafts_but_never_moves_a_locked_factor(
    browser, calculator, checker, tmp_path, monkeypatch
):
    install(monkeypatch, tmp_path)
    draft, locked = (services.create_project(actor=calculator, values=NORTH_CAROLINA) for _ in range(2))
    for project in (draft, locked):
        services.add_stations(
            actor=calculator, project_id=project.pk, stations=stations(NCDOT, combined_factor="")
        )
    before = sign_and_check(locked, calculator, checker).data["results"]["factor"]
    grid = SimpleUploadedFile("g2018u0.gtx", sloping_geoid(35, -81, -31))
    assert browser_of(checker).post("/grids/", {"file": grid}).status_code == 403
    assert "cannot be read" in text_of(
        browser.post("/grids/", {"file": SimpleUploadedFile("g2018u0.gtx", b"junk")})
    )
    grid.seek(0)
    browser.post("/grids/", {"file": grid})
    change(draft, calculator)
    change(locked, calculator, location="Elsewhere")
    assert (float(draft.combined_factor) - float(before["value"])) * 1e6 == pytest.approx(
        -(33 - 29.885) * 0.157, abs=0.005
    )
    assert "the GEOID18 grid" in text_of(browser.get(f"/projects/{draft.pk}/documents/report.html"))
    assert locked.results["factor"] == before
    assert not [check for check in locked.results["checks"] if check["status"] == "fail"]
