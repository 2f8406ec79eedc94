import pytest
from pyproj import Proj

from projects.review.services import unlock_factor
from tests.api.conftest import GRID, LOCALIZED, ground
from tests.projects.conftest import NORTH_CAROLINA, change, sign_and_check


def pair(point):
    return float(point["northing"]), float(point["easting"])


def test_zones_are_searched_and_paged(api):
    found = api("GET", "/zones?q=Washington&limit=1&offset=1")
    assert (found["count"], [zone["code"] for zone in found["items"]]) == (2, ["4602"])


def test_factors_agree_with_proj_and_a_missing_height_is_not_zero(api):
    points = [{"name": "A", "latitude": "36 06 00 N", "longitude": "-80.75"}]
    points.append(points[0] | {"name": "B", "elevation": "1000"})
    body = {"coordinates": "geographic", "zone": "North Carolina", "unit": "usft", "points": points}
    answer = api("POST", "/factors", body | {"geoid_height_m": "-33"})
    (bare, high), zone = answer["points"], Proj("EPSG:32119")
    scale = zone.get_factors(-80.75, 36.1).parallel_scale
    assert (answer["zone"], answer["unit"], answer["factor_direction"]) == ("3200", "usft", "ground_to_grid")
    assert float(bare["grid_northing"]) == pytest.approx(zone(-80.75, 36.1)[1] * 3937 / 1200, abs=1e-3)
    assert bare["combined_factor"] is None
    radius = 6_371_560  # the Gaussian mean at 36.1°
    assert float(high["combined_factor"]) == pytest.approx(
        scale * radius / (radius + 304.8006 - 33), abs=1e-9
    )
    assert "no geoid height" in api.refused("POST", "/factors", body)


def test_localized_goes_to_the_published_grid_and_says_how_its_revision_stands(
    api, project, calculator, checker
):
    def converted(revision):
        return api(
            "POST", "/convert", {"source": ground(project, revision), "target": GRID, "points": [LOCALIZED]}
        )

    draft = converted("current")
    assert pair(draft["points"][0]) == pytest.approx((264080.376, 460003.918), abs=5e-4)
    assert draft["warnings"] == [f"Project {project.pk}, draft: Preliminary - not checked."]
    sign_and_check(project, calculator, checker)
    assert converted(1)["warnings"] == converted("current")["warnings"] == []
    unlock_factor(actor=calculator, project_id=project.pk, version=project.version, reason="Another NRS")
    change(project, calculator, reference="R-2120-9")
    sign_and_check(project, calculator, checker)
    old = converted(1)
    assert old["points"] == draft["points"] != converted(2)["points"]
    assert old["source"]["standing"]["superseded_by"] == 2
    assert "Superseded by revision 2" in old["warnings"][0]


def test_the_target_unit_applies_to_heights_and_is_warned_of(api, project):
    point = {"name": "BL-83", "northing": "264080.376", "easting": "460003.918", "elevation": "1200"}
    answer = api(
        "POST", "/convert", {"source": GRID, "target": ground(project, unit="usft"), "points": [point]}
    )
    assert pair(answer["points"][0]) == pytest.approx(
        (264080.390 * 3937 / 1200, 460004.294 * 3937 / 1200), abs=4e-3
    )
    assert (answer["points"][0]["elevation"], answer["target"]["unit"]) == ("3937.0000", "usft")
    assert "the project's are in meters" in answer["warnings"][-1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"source": {"coordinates": "grid", "zone": "3200"}}, "unit: Field required"),
        ({"source": {"zone": "3200", "unit": "m"}}, "coordinates"),
        ({"source": GRID | {"unit": "ft"}}, "'usft'"),
        ({"points": [LOCALIZED | {"northing": 264080.39}]}, "points[0].northing"),
        ({"points": [LOCALIZED | {"northing": "264080,390"}]}, "Point 1, northing"),
        ({"points": [LOCALIZED | {"northing": "nan"}]}, "Point 1, northing"),
        ({"points": [LOCALIZED | {"elev": "300"}]}, "points[0].elev"),
        ({"points": [{"name": "A", "latitude": "36", "longitude": "-80"}]}, "northing and easting"),
        ({"points": [LOCALIZED] * 10_001}, "10000"),
        ({"datum": "NAD 27"}, "never transformed"),
    ],
)
def test_nothing_is_guessed(api, changes, words):
    assert words in api.refused(
        "POST", "/convert", {"source": GRID, "target": GRID, "points": [LOCALIZED]} | changes
    )


def test_an_incomplete_project_converts_nothing(api):
    made = api("POST", "/projects", NORTH_CAROLINA, 201)
    target = {"coordinates": "ground", "project_id": made["id"], "revision": "current", "unit": "m"}
    assert "no ground system" in api.refused(
        "POST", "/convert", {"source": GRID, "target": target, "points": [LOCALIZED]}
    )
