import math

import pytest
from pyproj import Proj

from tests.api.conftest import CINCINNATI
from tests.projects.conftest import NORTH_CAROLINA

MOVED = CINCINNATI | {"text": CINCINNATI["text"].replace("419784.372", "419784.400")}


@pytest.fixture
def marks(api):
    return [mark["id"] for mark in api("POST", "/register/import", CINCINNATI)["marks"]]


def test_a_dry_run_saves_nothing_and_its_digest_holds_the_import_to_it(api):
    plan = api("POST", "/register/import", CINCINNATI | {"dry_run": True})
    assert (plan["saved"], [mark["outcome"] for mark in plan["marks"]]) == (False, ["new", "new"])
    assert "changed since" in api.refused("POST", "/register/import", MOVED | {"digest": plan["digest"]})
    assert api("GET", "/register/monuments")["count"] == 0
    api("POST", "/register/import", CINCINNATI | {"digest": plan["digest"]})
    assert api("GET", "/register/monuments")["count"] == 2


def test_a_new_position_supersedes(api, marks):
    assert [mark["outcome"] for mark in api("POST", "/register/import", MOVED)["marks"]] == [
        "changed",
        "unchanged",
    ]
    monument = api("GET", f"/register/monuments/{marks[0]}")
    history = [(each["grid_northing"], each["unit"], each["is_current"]) for each in monument["positions"]]
    assert history == [("419784.400", "usft", True), ("419784.372", "usft", False)]
    assert (monument["height"]["elevation"], monument["height"]["vertical_datum"]) == ("885.630", "NGVD 29")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"text": "name,northing_m,easting_m\nA,127950,417521"}, "the file says m"),
        ({"text": "name,ground northing,ground easting\nA,419784,1369818"}, "holds ground"),
        ({"coordinates": "geographic"}, "the file's are grid"),
        ({"datum": " "}, "datum"),
    ],
)
def test_a_file_that_contradicts_the_request_is_refused(api, changes, words):
    assert words in api.refused("POST", "/register/import", CINCINNATI | changes)


def test_the_nearest_come_first(api, marks):
    longitude, latitude = Proj("EPSG:32123")(
        1371512.837 * 1200 / 3937, 419920.703 * 1200 / 3937, inverse=True
    )
    page = api("GET", f"/register/monuments?latitude={latitude}&longitude={longitude}&offset=1")
    (far,) = page["items"]
    apart = math.hypot(419920.703 - 419784.372, 1371512.837 - 1369818.747) * 1200 / 3937 / 0.999945435
    assert (page["count"], far["number"], float(far["distance_m"])) == (
        2,
        "6903",
        pytest.approx(apart, abs=1e-3),
    )


def test_a_project_picks_monuments_and_hears_of_a_recovery(api, marks):
    made = api(
        "POST", "/projects", NORTH_CAROLINA | {"method": "custom", "zone": "3402", "unit": "usft"}, 201
    )
    here, version = f"/projects/{made['id']}", {"version": made["version"]}
    assert "no monument 999999" in api.refused(
        "POST", f"{here}/stations/from-register", version | {"monument_ids": [*marks, 999_999]}
    )
    api("POST", f"{here}/stations/from-register", version | {"monument_ids": marks})
    first = api("GET", f"{here}/stations")["items"][0]
    assert (first["typed"]["grid_northing"], first["source"]) == ("419784.372", "Register 6903: The manual")
    path, visit = f"/register/monuments/{marks[0]}/recoveries", {"who": "Crew 2", "condition": "destroyed"}
    assert "future" in api.refused("POST", path, visit | {"date": "2999-01-01"})
    assert api("POST", path, visit | {"date": "2024-06-30"}, 201)["condition"] == "destroyed"
    assert "6903 was reported destroyed" in api("GET", here)["warnings"][-1]
