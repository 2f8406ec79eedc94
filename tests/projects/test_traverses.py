import pyproj
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.examples import load
from projects.services import change_settings
from surveycalc.errors import InputError
from tests import grids
from tests.ground.cases import NCDOT, check, stations
from tests.projects.conftest import change, sign_and_check, text_of
from tests.projects.test_tools import send
from tests.published import ROOT, rows


@pytest.fixture
def load_example(calculator, monkeypatch):
    def load_example(key):
        monkeypatch.setattr(load, "EXAMPLES", [example for example in load.EXAMPLES if example.key == key])
        (project,) = load.load_examples()
        project.refresh_from_db()
        return project

    return load_example


@pytest.fixture
def lot(load_example):
    return load_example("custom")


def act(browser, project, page, **values):
    project.refresh_from_db()
    response = browser.post(f"/projects/{project.pk}/{page}/", {"version": project.version, **values})
    project.refresh_from_db()
    return response


def test_the_sheet_has_the_manuals_numbers_and_is_signed_like_the_rest(browser, lot, calculator, checker):
    printed = text_of(
        browser.get(f"{sign_and_check(lot, calculator, checker).get_absolute_url()}traverse-1.pdf")
    )
    for words in (
        "0.999945435",
        "0.999965790",
        "0.999911227",
        "461.261",
        "1916.063",
        "−0.0005",
        "−0.0059",
        "7. Adjusted",
        "The checker",
    ):
        assert words in printed


def test_added_points_never_move_a_locked_factor_and_say_when_they_are_stale(
    browser, lot, calculator, checker
):
    system = sign_and_check(lot, calculator, checker).data["results"]["system"]
    act(browser, lot, "traverses", act="add:Traverse Lot A")
    assert (lot.stations.count(), lot.results["system"]) == (9, system)
    assert not [check for check in lot.results["checks"] if check["status"] == "fail"]
    traverse = lot.traverses.get()
    send(
        browser,
        f"/projects/{lot.pk}/traverses/{traverse.pk}/",
        notes=traverse.notes.replace("70.717", "70.817"),
    )
    lot.refresh_from_db()
    assert [check["finding"] for check in lot.results["checks"] if check["status"] == "fail"] == [
        "Cor-1: no longer as adjusted."
    ]


def test_notes_typed_into_the_table_are_kept_when_refused(browser, lot):
    table = {
        "table_from": ["6903"],
        "table_to": ["X"],
        "table_azimuth": ["90-00-00"],
        "table_angle": [""],
        "table_elevation": [""],
    }
    values = {
        "name": "Spur",
        "standard": "North Carolina class A; 1:10000; 20; before",
        "table_distance": ["100"],
        **table,
    }
    page = text_of(send(browser, f"/projects/{lot.pk}/traverses/new/", **values))
    assert "an elevation is needed" in page
    assert "6903,X,90-00-00,,100," in page
    send(browser, f"/projects/{lot.pk}/traverses/new/", **values, surface="ground")
    assert "has no check" in text_of(browser.get(f"/projects/{lot.pk}/traverses/"))


@pytest.mark.parametrize("surface", ["grid", "ground"])
def test_the_network_finds_a_blunder_which_stays_on_the_record_when_switched_off(browser, lot, surface):
    extra = SimpleUploadedFile("ties.dat", b".UNITS FeetUS\nD 6903-7028 1699.9")
    send(browser, f"/projects/{lot.pk}/network/", save="", surface=surface, file=extra, pairs="T-1, T-3")
    lot.refresh_from_db()
    worst = lot.results["network"]["residuals"][0]
    assert (worst["label"], worst["suspect"]) == ("Distance 6903 to 7028", True)
    assert "Write why" in text_of(act(browser, lot, "network", act="off:", observation=worst["key"]))
    act(browser, lot, "network", act="off:", observation=worst["key"], reason="Wrong prism")
    assert {check["status"] for check in lot.results["network"]["checks"]} == {"pass"}
    second = next(row for row in lot.results["network"]["points"] if row["name"] == "T-2")
    assert second["grid"] == pytest.approx([419850.001, 1370660.000], abs=0.003)
    assert "Wrong prism" in text_of(browser.get(f"/projects/{lot.pk}/documents/network.pdf"))


def test_a_network_that_cannot_be_solved_saves_and_names_the_stations(browser, lot):
    send(
        browser,
        f"/projects/{lot.pk}/network/",
        save="",
        file=SimpleUploadedFile("a.dat", b"D X-Y 100"),
        unit="usft",
    )
    assert "X and Y cannot be located" in text_of(browser.get(f"/projects/{lot.pk}/network/"))


def test_the_office_edits_its_standards(browser, lot):
    assert "is not a standard" in text_of(send(browser, "/office/", closure_standards="Ours"))
    send(browser, "/office/", closure_standards="Ours; 1:15000; 8; after")
    assert "Ours; 1:15000" in text_of(browser.get(f"/projects/{lot.pk}/traverses/new/"))


def test_grid_azimuths_are_not_carried_into_another_zone(lot, calculator):
    with pytest.raises(InputError, match="old zone's grid"):
        change_settings(actor=calculator, project_id=lot.pk, version=lot.version, values={"zone": "1601"})


@pytest.mark.parametrize(
    ("example", "start", "factor"),
    [("wsdot", 0, "0.99986640"), ("ncdot-short", 0, "0.999944415"), ("ncdot-short", -1, "0.999944415")],
)
def test_added_points_never_move_a_factor_that_is_computed_and_unlocked(
    browser, load_example, example, start, factor
):
    project = load_example(example)
    before = project.results
    shot = f"from,to,azimuth,distance,elevation\n{before['stations'][start]['name']},P,90-00-00,400,560"
    standard = "Washington 1:5000; 1:5000; 30; after"
    send(
        browser,
        f"/projects/{project.pk}/traverses/new/",
        name="Spur",
        notes=shot,
        surface="ground",
        standard=standard,
    )
    act(browser, project, "traverses", act="add:Traverse Spur")
    *control, added = project.results["stations"]
    assert (added["name"], project.results["factor"]["value"]) == ("P", factor)
    assert project.results["derivation"] == before["derivation"]
    assert [row["ground_northing"] for row in control] == [
        row["ground_northing"] for row in before["stations"]
    ]


@pytest.mark.parametrize(("locked", "south_edge_m"), [(True, -34), (False, -33)])
def test_a_traverse_keeps_the_geoid_heights_of_a_lock_when_a_newer_grid_is_installed(
    browser, project, calculator, checker, monkeypatch, tmp_path, locked, south_edge_m
):
    grids.install(monkeypatch, tmp_path, g2012bu0=grids.sloping_geoid(35, -82, -34))
    change(project, calculator, rule="short")
    if locked:
        sign_and_check(project, calculator, checker)
    grids.install(monkeypatch, tmp_path, g2018u0=grids.sloping_geoid(35, -82, -33))
    start = stations(NCDOT)[0]
    shot = f"from,to,azimuth,distance,elevation\n{start.name},P,90-00-00,400,300"
    spur = {
        "name": "Spur",
        "notes": shot,
        "surface": "lines",
        "standard": "Washington 1:5000; 1:5000; 30; after",
    }
    send(browser, f"/projects/{project.pk}/traverses/new/", **spur)
    project.refresh_from_db()
    _, latitude = pyproj.Proj("EPSG:32119")(float(start.easting), float(start.northing), inverse=True)
    (traverse,) = project.results["traverses"]
    assert traverse["geoid_height"] == pytest.approx(south_edge_m + latitude - 35, abs=0.0001)


def in_use(project):
    project.refresh_from_db()
    return [(row["label"], row["source"]) for row in project.results["network"]["residuals"]]


def add_ties(browser, project, text):
    ties = SimpleUploadedFile("ties.dat", f".UNITS FeetUS\n{text}".encode())
    send(browser, f"/projects/{project.pk}/network/", save="", file=ties)
    project.refresh_from_db()


def switch_off(browser, project, source):
    key = next(row["key"] for row in project.results["network"]["residuals"] if row["source"] == source)
    act(browser, project, "network", act="off:", observation=key, reason="Wrong prism")


@pytest.mark.parametrize("unit", ["m", "ift"])
def test_an_observation_stays_off_in_another_ground_unit(browser, lot, calculator, unit):
    # In international feet the first of these prints as the second does in survey feet.
    add_ties(browser, lot, "D 6903-7028 1699.9000\nD 6903-7028 1699.9034")
    switch_off(browser, lot, "ties.dat, line 3")
    change(lot, calculator, ground_unit=unit)
    assert [source for _, source in in_use(lot) if "ties" in source] == ["ties.dat, line 2"]


@pytest.mark.parametrize("unit", ["usft", "m"])
def test_a_stored_key_without_its_unit_still_finds_its_observation(browser, lot, calculator, unit):
    add_ties(browser, lot, "D 6903-7028 1699.9")
    act(
        browser,
        lot,
        "network",
        act="off:",
        observation="ties.dat: Distance 6903 to 7028 = 1699.9000",
        reason="Bad",
    )
    change(lot, calculator, ground_unit=unit)
    assert ("Distance 6903 to 7028", "ties.dat, line 2") not in in_use(lot)


def test_an_observation_stays_off_when_a_station_or_its_traverse_is_renamed(browser, lot):
    add_ties(browser, lot, "D 6903-OTHER 461.3\nD 6903-OTHER 462\nB 6903-OTHER 106-56-13")
    switch_off(browser, lot, "ties.dat, line 3")
    leg = next(row for row in lot.results["network"]["residuals"] if row["label"] == "Distance T-1 to T-2")
    act(browser, lot, "network", act="off:", observation=leg["key"], reason="Bad")
    send(browser, f"/projects/{lot.pk}/network/", save="", same="OTHER = T-1")
    send(browser, f"/projects/{lot.pk}/traverses/{lot.traverses.get().pk}/", name="Lot B")
    assert not [row for row in in_use(lot) if row[0] == "Distance T-1 to T-2" or row[1] == "ties.dat, line 3"]
    assert [row["present"] for row in lot.results["network"]["off"]] == [True, True]


def test_an_edited_observation_that_was_off_is_reported(browser, lot):
    add_ties(browser, lot, "D 6903-7028 1699.9")
    switch_off(browser, lot, "ties.dat, line 2")
    add_ties(browser, lot, "D 6903-7028 1699.8")
    assert check(lot.results, "switched-off")["status"] == "warning"


def test_adjusted_points_download_with_headings_that_read_back(browser, lot):
    url = f"/projects/{lot.pk}/"
    response = browser.get(f"{url}traverses/{lot.traverses.get(name='Lot A').pk}/points.csv")
    assert "preliminary-traverse-lot-a-adjusted-points.csv" in response["Content-Disposition"]
    listed = {row["name"]: row for row in rows(text_of(response))}
    for published in rows(ROOT / "tests/data/cincinnati-adjusted.csv"):
        if row := listed.pop(published["name"], None):
            assert [float(row[f"grid_{axis}_usft"]) for axis in ("northing", "easting")] == pytest.approx(
                [float(published[axis]) for axis in ("northing", "easting")], abs=0.001
            )
    assert not listed
    send(browser, f"{url}network/", save="", file="")
    network = text_of(browser.get(f"{url}network/points.csv"))
    converted = send(browser, f"{url}convert/", text=network).context["rows"]
    assert [float(row[1]) for row in converted] == pytest.approx(
        [float(row["ground_northing_usft"]) for row in rows(network)], abs=0.00015
    )
    assert {row["sigma_northing_usft"] for row in rows(network) if row["is_control"] == "yes"} == {"0.0000"}
    send(browser, f"{url}network/", save="", file="", surface="")
    assert browser.get(f"{url}network/points.csv").status_code == 404
