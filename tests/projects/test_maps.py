"""What the pages give the map's script."""

import gzip
import json

import numpy as np
import pytest
from django.template import Context, Template
from pyproj import Transformer

from projects.accounts.models import Office
from surveycalc.tasks.maps.outlines import outlines
from surveycalc.tasks.maps.project import landing_scene
from surveycalc.tasks.project.landing import landing
from tests.access.pages import Page
from tests.projects.conftest import change, text_of


def scene_in(response):
    (scene,) = (given["data-scene"] for _, given in Page(response).elements if "data-scene" in given)
    return json.loads(scene)


def test_the_overview_fills_and_names_the_stations_that_set_the_factor(browser, project, calculator):
    change(project, calculator, counties=["Yadkin, NC"])
    scene = scene_in(browser.get(project.get_absolute_url()))
    named = [(point["name"], point["symbol"]) for point in scene["points"] if point.get("prominent")]
    assert named == [("R-2120-8 (origin)", "filled"), ("R-2120-1", "filled"), ("R-2120-19", "filled")]
    assert sum(point["symbol"] == "open" for point in scene["points"]) == 15
    assert (scene["is_metric"], len(scene["shaded"]), "surroundings" in scene) == (True, 1, True)


def test_the_tie_runs_from_the_origin_to_where_proj_puts_its_station(browser, project, calculator):
    tie = {"tie_northing": "263900", "tie_easting": "453000", "tie_coordinates": "grid"}
    change(project, calculator, tie_alignment="-L-", tie_station="10+00", **tie)
    (line,) = scene_in(browser.get(project.get_absolute_url()))["lines"]
    to_geographic = Transformer.from_crs(32119, 4269).transform
    expected = [to_geographic(453199.446, 263823.350), to_geographic(453000, 263900)]
    assert line["style"] == "tie"
    assert np.array(line["path"]) == pytest.approx(np.array(expected), abs=1e-7)


def test_stored_results_and_settings_without_a_county_are_enough(project, rf, calculator):
    request = rf.get("/")
    request.user = calculator
    context = Context({"results": project.results, "settings": {"zone": "3200", "unit": "m"}})
    template = Template('{% include "projects/parts/map.html" %}')
    assert "data-scene" not in template.render(context), "without a login there is only the picture"
    context.request = request
    assert "data-scene" in template.render(context)


def test_leaflet_is_loaded_only_with_a_map(browser, project):
    assert "leaflet" in text_of(browser.get(project.get_absolute_url()))
    assert "leaflet" not in text_of(browser.get(f"/projects/{project.pk}/log/"))


def test_a_part_that_htmx_fetches_has_no_tiles(browser, project):
    Office.objects.update(tile_address="http://127.0.0.1:9/{z}/{x}/{y}.png")
    assert "127.0.0.1:9" in text_of(browser.get(project.get_absolute_url()))
    assert "127.0.0.1:9" not in text_of(
        browser.get(project.get_absolute_url(), headers={"HX-Request": "true"})
    )


def test_points_in_the_wrong_county_open_beside_the_right_one():
    scene = landing_scene(landing(np.array([35.8]), np.array([-78.6]), ["Yadkin, NC"]))
    (_, west), (_, east) = scene["bounds"]
    assert (scene["points"][0]["symbol"], west < -80.8, east) == ("stray", True, -78.6)


def test_the_aleutians_are_whole_across_the_180th_meridian():
    scene = landing_scene(landing(np.array([51.9, 51.4]), np.array([-176.6, 179.3])))
    assert [point["at"][1] for point in scene["points"]] == [-176.6, -180.7]
    for outline in outlines("02"):
        (_, west), (_, east) = outline["bounds"]
        assert east - west < 30
        assert west <= outline["center"][1] <= east


def test_outlines_are_served_by_state_and_cached(browser):
    response = browser.get("/outlines/37.json", headers={"Accept-Encoding": "gzip"})
    assert len(json.loads(gzip.decompress(response.content))) == 100  # North Carolina's counties
    assert "max-age=604800" in response["Cache-Control"]
    assert browser.get("/outlines/37.json", headers={"If-None-Match": response["ETag"]}).status_code == 304
    assert "Ohio" in [state["name"] for state in browser.get("/outlines/states.json").json()]
    assert browser.get("/outlines/99.json").status_code == 404
