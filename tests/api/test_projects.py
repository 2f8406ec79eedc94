import pytest

from projects.api.values import MethodName
from projects.review.services import return_revision, unlock_factor
from surveycalc.ground.methods.registry import METHODS
from tests.api.conftest import STATION
from tests.projects.conftest import NORTH_CAROLINA, browser_of, change, sign, sign_and_check, text_of


def patch(api, project, status=200, **settings):
    body = {"version": api("GET", f"/projects/{project}")["version"], "settings": settings}
    return api("PATCH", f"/projects/{project}", body, status)


def test_a_county_factor_gives_the_published_ground_coordinates(api):
    values = {"method": "custom", "zone": "ND South", "unit": "ift", "datum": "nad83 2011"}
    made = api("POST", "/projects", NORTH_CAROLINA | values, 201)
    assert (made["settings"]["zone"], made["settings"]["datum"], made["system"]) == (
        "3302",
        "NAD 83(2011)",
        None,
    )
    assert "factor_direction" in patch(api, made["id"], 422, factor="1.0001485221")["problems"][0]
    saved = patch(api, made["id"], factor="1.0001485221", factor_direction="grid_to_ground", origin="zero")
    assert saved["system"]["factor"] == {
        "defined_as": "grid_to_ground",
        "grid_to_ground": "1.0001485221",
        "ground_to_grid": "0.9998515000",
    }
    station = {
        "name": "A",
        "zone": "3302",
        "unit": "ift",
        "grid_northing": "421173.7664",
        "grid_easting": "1889225.8327",
    }
    api("POST", f"/projects/{made['id']}/stations", {"version": saved["version"], "stations": [station]})
    (row,) = api("GET", f"/projects/{made['id']}/stations")["items"]
    assert row["ground"] == {
        "northing": "421236.3200",
        "easting": "1889506.4245",
        "elevation": None,
        "unit": "ift",
    }


def test_a_factor_left_over_from_another_method_is_neither_turned_round_nor_shown(api, project):
    patch(api, project.pk, method="custom", factor="1.0001", factor_direction="grid_to_ground")
    assert "factor again" in patch(api, project.pk, 422, method="recorded")["problems"][0]
    assert "factor" not in patch(api, project.pk, method="ncdot")["settings"]


@pytest.mark.parametrize("method", METHODS)
def test_the_settings_of_every_method_can_be_sent_back_unchanged(api, method):
    assert method in MethodName.__args__
    place = {"ldp": {"zone": "381010", "unit": "ift"}, "wsdot": {"zone": "4602"}}.get(method, {})
    made = api("POST", "/projects", NORTH_CAROLINA | {"method": method} | place, 201)
    assert patch(api, made["id"], **made["settings"]) == made


def test_settings_pass_through_the_forms(api, project):
    problems = patch(api, project.pk, 422, name=" ", reference="Nowhere", scale_from="stations")["problems"]
    assert [problem.partition(":")[0] for problem in problems] == [
        *("settings.name", "settings.reference", "settings.scale_from")
    ]


def test_a_change_says_that_it_moved_the_factor_and_withdrew_the_revision(api, project, calculator):
    sign(project, calculator)
    warnings = " ".join(patch(api, project.pk, middle="R-2120-9")["warnings"])
    assert "was 0.999944680" in warnings
    assert "withdrew" in warnings


def test_stations_are_added_replaced_changed_and_removed_with_their_digits(api, project):
    path = f"/projects/{project.pk}/stations"

    def last():
        page = api("GET", f"{path}?offset=18")
        return {"version": page["version"]}, page["items"][0] if page["items"] else None

    bad = STATION | {"name": "B", "grid_northing": "26411O.168"}
    assert "stations[1].grid_northing" in api.refused("POST", path, last()[0] | {"stations": [STATION, bad]})
    assert last()[1] is None
    api("POST", path, last()[0] | {"stations": [STATION]})
    version, row = last()
    assert row["typed"]["grid_northing"] == "264080.3760"
    assert float(row["ground"]["easting"]) == pytest.approx(460004.294, abs=1e-3)
    assert "already has" in api.refused("POST", path, version | {"stations": [STATION]})
    api("POST", path, version | {"stations": [STATION | {"elevation": "260.0"}], "replace": True})
    version, row = last()
    api("PUT", f"{path}/{row['id']}", version | {"station": row["typed"] | {"name": "BL-84"}})
    version, row = last()
    assert (row["name"], row["typed"]["elevation"]) == ("BL-84", "260.0")
    api("DELETE", f"{path}/{row['id']}?version={version['version']}")
    assert last()[1] is None


def test_the_lock_holds(api, project, checked):
    path, origin = f"/projects/{project.pk}/stations", project.stations.get(name="R-2120-8").pk
    assert "locked" in patch(api, project.pk, 422, reference="R-2120-9")["problems"][0]
    assert "locked" in api.refused("DELETE", f"{path}/{origin}?version={project.version}")
    added = api("POST", path, {"version": project.version, "stations": [STATION]})
    assert (added["system"]["factor"]["ground_to_grid"], added["standing"]["state"]) == (
        "0.999944680",
        "draft",
    )
    frozen = api("GET", f"/projects/{project.pk}/revisions/1/stations")
    assert (frozen["count"], frozen["standing"]["state"], api("GET", path)["count"]) == (18, "checked", 19)


def test_projects_are_searched_and_paged(api):
    for name in ("Route 1", "Bridge", "Route 2", "Route 3"):
        api("POST", "/projects", NORTH_CAROLINA | {"name": name}, 201)
    page = api("GET", "/projects?q=route&limit=1&offset=1")
    assert (page["count"], [each["name"] for each in page["items"]]) == (3, ["Route 2"])


def test_a_returned_revision_does_not_read_as_checked(api, project, calculator, checker):
    sign(project, calculator)
    return_revision(actor=checker, project_id=project.pk, number=1, reason="Wrong NRS")
    revision = api("GET", f"/projects/{project.pk}/revisions/1")
    assert (revision["checked"], revision["returned"]["remark"]) == (None, "Wrong NRS")
    assert "Preliminary" in revision["warnings"][0]


def test_documents_are_the_pages_own_and_say_how_they_stand(api, project, calculator, checker):
    here, sheet = f"/projects/{project.pk}", "datum-description.pdf"
    assert sheet in [each["name"] for each in api("GET", f"{here}/documents")["items"]]
    assert (
        api.send("GET", f"{here}/documents/system.json")["Surveycalc-Caution"] == "Preliminary - not checked"
    )
    sign_and_check(project, calculator, checker)
    first = api.send("GET", f"{here}/documents/{sheet}")
    assert "0.999944680" in text_of(first)
    assert "Surveycalc-Caution" not in first
    assert first.content == browser_of(checker).get(f"{here}/revisions/1/{sheet}").content
    unlock_factor(actor=calculator, project_id=project.pk, version=project.version, reason="Another NRS")
    change(project, calculator, reference="R-2120-9")
    sign_and_check(project, calculator, checker)
    later = api.send("GET", f"{here}/revisions/1/documents/{sheet}")
    assert (later.content, later["Surveycalc-Caution"]) == (first.content, "Superseded by revision 2")
    assert [each["standing"]["superseded_by"] for each in api("GET", f"{here}/revisions")["items"]] == [
        2,
        None,
    ]
