import io
import json

import pytest
import rasterio
from django.core.files.uploadedfile import SimpleUploadedFile as Upload

from projects import services
from projects.distortion.models import TerrainModel
from projects.models import Project
from projects.zones.models import OfficeZone
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.crs_text import zone_text
from surveycalc.ground.inputs import Station
from tests.ground.cases import check
from tests.projects.conftest import browser_of, change, person, sign_and_check, text_of, values_of
from tests.terrain import BISMARCK, box, level, table

DAKOTA = {
    "name": "Bridge",
    "method": "ldp",
    "zone": "381010",
    "unit": "ift",
    "datum": "NAD 83(2011)",
    "vertical_datum": "NAVD 88",
}
PLACES = {row["name"]: row for row in table("places") if row["name"] in ("Bismarck", "Mandan", "Lincoln")}


@pytest.fixture
def dakota(calculator):
    project = services.create_project(actor=calculator, values=DAKOTA | {"geoid_height_m": "-20"})
    stations = [
        Station(
            name,
            "381010",
            "ift",
            latitude=row["latitude"],
            longitude=row["longitude"],
            ellipsoid_height=row["ellipsoid_height_ift"],
        )
        for name, row in PLACES.items()
    ]
    services.add_stations(actor=calculator, project_id=project.pk, stations=stations)
    project.refresh_from_db()
    return project


def post(browser, project, page, **values):
    project.refresh_from_db()
    response = browser.post(f"/projects/{project.pk}/{page}/", {"version": project.version, **values})
    project.refresh_from_db()
    return response


def offered(browser, project):
    return {c.key: c for c in browser.get(f"/projects/{project.pk}/distortion/systems/").context["choices"]}


def test_a_low_distortion_project_has_factor_one_and_its_own_note_and_report(
    dakota, browser, calculator, checker
):
    for row in dakota.results["stations"]:
        assert row["distortion_ppm"] == pytest.approx(float(PLACES[row["name"]]["distortion_ppm"]), abs=0.05)
        assert row["ground_northing"] == pytest.approx(float(row["grid_northing"]), abs=0.00005)
    assert dakota.results["system"]["combined_factor"] == "1"
    assert not [c for c in dakota.results["checks"] if c["status"] in ("warning", "fail")]
    sign_and_check(dakota, calculator, checker)
    note = text_of(browser.get(f"/projects/{dakota.pk}/revisions/1/datum-note.pdf"))
    for words in (
        "NDCRS BISMARCK (381010)",
        "1.000081",
        "10,500,000 IFT",
        "46°48′00″ N",
        "NO COMBINED FACTOR",
    ):
        assert words in note
    report = text_of(browser.get(f"/projects/{dakota.pk}/revisions/1/distortion.pdf"))
    assert "There is no terrain model" in report
    assert "PRELIMINARY" not in report
    with pytest.raises(InputError, match="locked"):
        change(dakota, calculator, zone="381007")


def test_state_plane_is_not_a_low_distortion_projection(calculator):
    with pytest.raises(InputError, match="State Plane zone"):
        services.create_project(actor=calculator, values=DAKOTA | {"zone": "3302"})


def test_a_study_keeps_its_heights_and_a_revision_its_map(dakota, browser, calculator, checker):
    files = {
        "terrain_file": Upload("dem.tif", level(520)),
        "area_file": Upload("a.geojson", box(*BISMARCK).encode()),
    }
    assert post(browser, dakota, "distortion", **files).status_code == 302
    assert dakota.results["area"]["minimum_height_m"] == dakota.results["area"]["maximum_height_m"] == 500
    assert check(dakota.results, "Terrain model agrees")["status"] == "pass"
    sign_and_check(dakota, calculator, checker)
    browser.post(f"/grids/terrain/{TerrainModel.objects.get().pk}/remove/")
    assert not TerrainModel.objects.exists()
    post(browser, dakota, "distortion", remove="")
    assert "no terrain model" in dakota.results["area"]["heights"]
    with rasterio.open(
        io.BytesIO(browser.get(f"/projects/{dakota.pk}/revisions/1/distortion.tif").content)
    ) as raster:
        # On the axis: 1.000081 × R/(R + 500), with R = 6,379,444 m.
        assert next(raster.sample([(-100.75, 46.8)]))[0] == pytest.approx(2.623, abs=0.002)
    assert browser.get(f"/projects/{dakota.pk}/revisions/1/distortion-map.png").content.startswith(b"\x89PNG")


def test_a_model_in_feet_taken_as_meters_fails_a_check_until_its_unit_is_given(dakota, browser):
    post(browser, dakota, "distortion", terrain_file=Upload("feet.tif", level(1720)))
    assert check(dakota.results, "Terrain model agrees")["status"] == "fail"
    post(browser, dakota, "distortion", terrain=TerrainModel.objects.get().sha256, terrain_unit="ift")
    assert check(dakota.results, "Terrain model agrees")["status"] == "pass"


def test_a_bad_upload_changes_nothing(dakota, browser):
    version = dakota.version
    assert "not a GeoTIFF" in text_of(
        post(browser, dakota, "distortion", terrain_file=Upload("x.tif", b"<VRTDataset/>"))
    )
    assert (dakota.version, TerrainModel.objects.count()) == (version, 0)


def test_each_offered_system_gives_its_figures_once_adopted(project, browser):
    post(browser, project, "distortion")
    choices = offered(browser, project)
    assert list(choices) == ["present", "plain-3200", "agency-3200", "best-3200", "designed"]
    assert "0.999944680" in choices["agency-3200"].detail
    rms = {key: choice.statistics.rms_ppm for key, choice in choices.items()}
    assert rms["designed"] < rms["best-3200"] <= rms["agency-3200"] < 50 < rms["plain-3200"]
    for key in ("best-3200", "plain-3200", "designed", "agency-3200"):
        assert post(browser, project, "distortion/systems", adopt=key).status_code == 302
        assert project.results["area"]["rms_ppm"] == pytest.approx(rms[key], abs=1e-6)
    assert (project.combined_factor, OfficeZone.objects.count()) == ("0.999944680", 1)


def test_zones_nearby_are_compared(dakota, browser):
    assert {"plain-3302", "best-3302", "381010", "designed"} <= offered(browser, dakota).keys()
    assert "381016" not in offered(browser, dakota)


def test_adopting_respects_the_lock_the_role_and_a_stale_page(project, browser, calculator, checker):
    assert (
        post(
            browser_of(person("reader", "viewer")), project, "distortion/systems", adopt="designed"
        ).status_code
        == 403
    )
    assert "Someone saved" in text_of(
        post(browser, project, "distortion/systems", adopt="designed", version=1)
    )
    sign_and_check(project, calculator, checker)
    assert "unlock the factor" in text_of(post(browser, project, "distortion/systems", adopt="designed"))
    assert (project.method, project.status, OfficeZone.objects.count()) == ("ncdot", "checked", 0)


def test_an_office_zone_is_used_by_name_and_outlives_its_retirement(browser):
    prj = zone_text(find_zone("381010"), "esri").replace("NDCRS_Bismarck", "Our_Town")
    page = browser.post("/zones/", {"file": Upload("town.prj", prj.encode())}, follow=True)
    assert "1.000081" in text_of(page)
    assert browser.post("/projects/new/", DAKOTA | {"zone": "our_town"}).status_code == 302
    project, zone = Project.objects.get(), OfficeZone.objects.get()
    browser.post(f"/zones/office/{zone.pk}/retire/")
    form = browser.get(f"/projects/{project.pk}/settings/").context["form"]
    assert form["zone"].value() == f"Our_Town (office zone {zone.pk})"
    assert post(browser, project, "settings", **values_of(form) | {"name": "Renamed"}).status_code == 302
    assert json.loads(browser.get(f"/projects/{project.pk}/documents/system.json").content)["zone"] == prj


def test_a_projection_that_is_not_conformal_is_refused_with_the_reason(browser):
    albers = rasterio.crs.CRS.from_epsg(5070).to_wkt()
    assert "not conformal" in text_of(browser.post("/zones/", {"text": albers}))
    assert not OfficeZone.objects.exists()


def test_zones_are_searched_exported_and_checked(browser):
    assert "NDCRS Bismarck" in text_of(browser.get("/zones/?q=Morton"))
    assert "WISCRS Dane" in text_of(browser.get("/zones/?latitude=43.07&longitude=-89.4"))
    assert 'PARAMETER["False_Easting",10500000.0]' in text_of(
        browser.get("/zones/zone/?code=381010&format=esri")
    )
    assert browser.get("/zones/zone/?code=nowhere").status_code == 404
    page = text_of(browser.get("/zones/check/"))
    assert (page.count("Agrees"), "450557.9273" in page) == (16, True)


def test_a_study_on_an_old_geoid_fails_and_cannot_be_adopted_from(dakota, browser, calculator):
    post(browser, dakota, "distortion", terrain_file=Upload("dem.tif", level(520)))
    change(dakota, calculator, geoid_height_m="-21.4")
    assert check(dakota.results, "project's geoid")["status"] == "fail"
    assert "cannot be trusted" in text_of(post(browser, dakota, "distortion/systems", adopt="designed"))
    assert dakota.zone == "381010"


def advice_of(browser, project):
    return browser.get(f"/projects/{project.pk}/distortion/systems/").context["advice"]


def test_a_county_is_an_area_in_one_click_and_says_what_its_heights_miss(project, browser, calculator):
    change(project, calculator, counties=["Yadkin, NC"])
    assert "not one of the project" in text_of(post(browser, project, "distortion", county="Wake, NC"))
    assert post(browser, project, "distortion", county="Yadkin, NC").status_code == 302
    area = project.results["area"]
    # The Census Bureau gives 338 square miles. The outline is simplified.
    assert (area["area"], area["area_km2"]) == ("Yadkin County, NC", pytest.approx(338 * 2.59, rel=0.05))
    post(browser, project, "distortion", keep_area="on")
    assert check(project.results, "Heights over the county")["status"] == "warning"
    assert "may be off by up to" in text_of(browser.get(f"/projects/{project.pk}/distortion/systems/"))


def test_the_system_in_use_is_kept_while_it_meets_the_goal(project, browser, calculator):
    advice = advice_of(browser, project)
    assert advice.sentence.startswith("Keep the system in use: it holds all of the area within 1:40,000")
    assert advice.is_provisional
    assert "those of 18 stations" in advice.heights
    change(project, calculator, tolerance_ratio=1_000_000, counties=["Yadkin, NC"])
    post(browser, project, "distortion", county="Yadkin, NC")
    advice = advice_of(browser, project)
    assert (advice.choice, advice.sentence[:19]) == (None, "No system holds 95%")


def test_a_published_zone_is_recommended_before_a_design_with_less_distortion(dakota, browser, calculator):
    post(browser, dakota, "distortion", terrain_file=Upload("dem.tif", level(520)))
    post(browser, dakota, "distortion/systems", adopt="plain-3302")
    context = browser.get(f"/projects/{dakota.pk}/distortion/systems/").context
    ranking, advice = context["ranking"], context["advice"]
    assert advice.sentence.startswith("Use NDCRS Bismarck")
    assert (ranking[0].key, advice.is_provisional, "dem.tif" in advice.heights) == ("381010", False, True)
    assert min(ranking, key=lambda choice: choice.statistics.rms_ppm).key != "381010"
    assert [(choice.kind, choice.meets_goal) for choice in ranking[-2:]] == [
        ("present", False),
        ("plain", False),
    ]
    assert "neighboring" in [choice.kind for choice in ranking]
    change(dakota, calculator, geoid_height_m="-21.4")
    assert advice_of(browser, dakota).choice is None
