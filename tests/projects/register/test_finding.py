"""Finding control by text, by distance and on the map."""

from itertools import combinations

import numpy as np
import pytest
from pyproj import Geod

from projects.accounts.models import Office
from projects.register import finding
from surveycalc.register.clusters import clustered
from surveycalc.register.view import GAP_CELL, View
from tests.projects.conftest import text_of
from tests.projects.register.conftest import load, mark, report


def test_search_takes_any_words_and_sorts_by_number(browser, register):
    load("name,northing,easting,description\n690,419000,1369000,Near 6903\n10000,419000,1369500,École gate\n")

    def found(**query):
        return [monument.number for monument, _ in browser.get("/register/", query).context["rows"]]

    assert found() == ["690", "6903", "7028", "10000"]
    assert (found(q="6903"), found(q="GATE north"), found(q="éCOLE"), found(q="%")) == (
        ["6903", "690"],
        ["6903"],
        ["10000"],
        [],
    )


@pytest.mark.parametrize("place", [(39.2, -84.5), (39.0, -84.0), (-30.0, 179.9)])
def test_the_nearest_marks_are_those_of_a_full_search(calculator, place):
    points = [(39 + (n * 37 % 101) / 200, -84.8 + (n * 53 % 103) / 200) for n in range(300)]
    load("name,latitude,longitude\n" + "".join(f"{n},{a},{b}\n" for n, (a, b) in enumerate(points)))
    expected = sorted(
        (Geod(ellps="GRS80").inv(place[1], place[0], b, a)[2], str(n)) for n, (a, b) in enumerate(points)
    )[:7]
    found = finding.near(finding.monuments(), [place], 7)
    assert [(pytest.approx(meters, abs=1e-6), m.number) for m, meters in found] == expected


def test_ground_beyond_half_a_mile_is_shaded():
    view = View(39.1, -84.5, 15)
    gaps = view.gaps(np.array([39.1]), np.array([-84.5]))
    covered_m2 = (~gaps).sum() * (GAP_CELL * view.meters_a_pixel) ** 2
    assert covered_m2 == pytest.approx(np.pi * 804.672**2, rel=0.01)


def test_the_map_asks_for_nothing_outside_until_the_office_sets_tiles(browser, register):
    address = "/register/map/?latitude=39.1316&longitude=-84.607&zoom=14"
    before = text_of(browser.get(address))
    assert ("6903" in before, "<image" in before, "http" in before) == (True, False, False)
    Office.objects.update(tile_address="http://127.0.0.1:9/{z}/{x}/{y}.png")
    # By the slippy-map formula, the center's tile is column 4341 and row 6254.
    assert "/14/4341/6254.png" in text_of(browser.get(address))
    report(browser, "6903", "destroyed")
    shading = [
        page.partition('class="gaps"')[0].rpartition("<path")[2]
        for page in (before, text_of(browser.get(address)))
    ]
    assert shading[0] != shading[1]


def test_the_map_gives_the_marks_of_a_view_with_their_condition(browser, register):
    report(browser, "7028", "destroyed")
    view = {"latitude": 39.1316, "longitude": -84.607, "zoom": 14, "mark": mark("7028").pk}
    answer = browser.get("/register/map/marks.json", view | {"width": 390, "height": 380}).json()
    shown = [(point["name"], point["symbol"], point["circled"]) for point in answer["points"]]
    assert shown == [("7028", "cross", True), ("6903", "filled", False)]
    assert answer["words"]["count"] == "2 marks in view, around Hamilton County, OH"
    assert browser.get("/register/map/marks.json", view | {"latitude": 39.5}).json()["points"] == []
    unusable = {"latitude": "nan", "longitude": "1e8", "zoom": "x", "width": "1e8", "height": "-4"}
    assert browser.get("/register/map/marks.json", unusable | {"zoom": 3}).json()["points"] == []
    assert browser.get("/register/map/", unusable).status_code == 200


def test_clusters_count_every_mark_and_never_touch():
    view = View(39.1, -84.5, 9, 700, 500)
    x, y = np.random.default_rng(0).normal([350, 250], 60, (100_000, 2)).clip(0, 499).T
    clusters, alone = clustered(view, x, y)
    assert sum(cluster.count for cluster in clusters) + len(alone) == 100_000
    for one, other in combinations(clusters, 2):
        assert np.hypot(one.x - other.x, one.y - other.y) > one.radius + other.radius
