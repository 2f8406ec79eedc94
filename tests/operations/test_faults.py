"""Races, kills and outages, with two real servers on each kind of database."""

import itertools
import re
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from types import SimpleNamespace

import pytest
import requests

from tests import grids
from tests.office import UNPRINTED, Server, Visitor, wait_until

PROJECT = {
    "name": UNPRINTED,
    "method": "custom",
    "zone": "3200",
    "unit": "m",
    "datum": "NAD 83",
    "vertical_datum": "NAVD 88",
}
FACTOR = {"factor": "0.99994468", "factor_direction": "ground_to_grid", "origin": "zero", "recompute": ""}


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def site(request, new_office):
    office = new_office(request.param)
    office.add_people("calculator", "checker", "other")
    servers = [Server(office, name) for name in ("first", "second")]
    try:
        people = {"calculator": servers[0], "checker": servers[0], "other": servers[1]}
        yield SimpleNamespace(
            office=office, server=servers[0], **{name: Visitor(at, name) for name, at in people.items()}
        )
        assert office.run("verify").code == 0
    finally:
        for server in servers:
            server.kill()


def draft(person, name=UNPRINTED):
    path = person.post("/projects/new/", **PROJECT | {"name": name}).headers["Location"]
    assert person.post(path, version=person.version(f"{path}factor/"), **FACTOR).status_code == 302
    return path


def sign(person, path):
    response = person.post(
        f"{path}review/", version=person.version(f"{path}review/"), sign="", reason="A test"
    )
    assert response.status_code == 302
    return response.headers["Location"]


def together(*tasks):
    barrier = threading.Barrier(len(tasks))
    with ThreadPoolExecutor(len(tasks)) as pool:
        return list(pool.map(lambda task: (barrier.wait(), task())[1], tasks))


def state_of(office, path):
    """The project's status, lock and factor, and its revision's state and checker."""
    (row,) = office.sql(
        "SELECT p.status, p.locked_revision, p.combined_factor, r.state, u.username FROM projects_project p "
        "LEFT JOIN review_revision r ON r.project_id = p.id LEFT JOIN accounts_user u ON u.id = r.decided_by_id "
        f"WHERE p.id = {path.split('/')[2]}"
    )
    return row


def test_of_two_checkers_one_signs_and_the_other_is_told(site):
    for _ in range(2):
        revision = sign(site.calculator, path := draft(site.calculator))
        answers = together(
            *(
                lambda p=p, at=revision: p.post(at, check="", acknowledged="on")
                for p in (site.checker, site.other)
            )
        )
        winner, loser = sorted(
            zip(("checker", "other"), answers, strict=True), key=lambda pair: -pair[1].status_code
        )
        assert (winner[1].status_code, loser[1].status_code) == (302, 200)
        assert f"already been checked by {winner[0].title()}" in loser[1].text
        assert state_of(site.office, path) == ("checked", 1, "0.99994468", "checked", winner[0])


def test_an_edit_that_races_a_check_wins_or_is_refused_whole(site):
    for _ in range(3):
        revision = sign(site.calculator, path := draft(site.calculator))
        edit = FACTOR | {"factor": "0.99995", "version": site.calculator.version(f"{path}factor/")}
        edited, checked = together(
            lambda at=path, values=edit: site.calculator.post(at, **values),
            lambda at=revision: site.other.post(at, check="", acknowledged="on"),
        )
        if edited.status_code == 302:
            assert "already been withdrawn" in checked.text
            assert state_of(site.office, path) == ("draft", None, "0.99995", "withdrawn", None)
        else:
            assert (checked.status_code, "Someone saved" in edited.text, "0.99995" in edited.text) == (
                302,
                True,
                True,
            )
            assert state_of(site.office, path) == ("checked", 1, "0.99994468", "checked", "other")


def test_an_edit_that_races_the_calculators_signature_is_never_signed_unseen(site):
    for _ in range(3):
        path = draft(site.calculator)
        version = site.calculator.version(f"{path}factor/")
        signed, edited = together(
            lambda at=path, seen=version: site.calculator.post(
                f"{at}review/", version=seen, sign="", reason="A test"
            ),
            lambda at=path, seen=version: site.other.post(
                at, **FACTOR | {"factor": "0.99995", "version": seen}
            ),
        )
        outcomes = {
            (302, 200): ("calculated", None, "0.99994468", "calculated", None),
            (200, 302): ("draft", None, "0.99995", None, None),
        }
        assert state_of(site.office, path) == outcomes[signed.status_code, edited.status_code]


def killed_during(site, send, has_begun):
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(send)
        wait_until(lambda: answer.done() or has_begun())
        site.server.kill()
        with pytest.raises(requests.ConnectionError):
            answer.result()
    site.server.start()


def test_a_server_killed_during_an_import_leaves_none_of_it(site):
    office, saved = site.office, draft(site.calculator)
    rows = "".join(f"M{n},{260000 + n},{450000 + n % 97},300,{'Go north. ' * 150}\n" for n in range(2500))
    values = {"text": "name,northing,easting,elevation,to reach\n" + rows, "zone": "3200", "unit": "m"}
    values["save"] = re.search(
        r'name="save" value="(\w+)"', site.calculator.post("/register/import/", **values).text
    )[1]
    office.sql("SELECT 1" if office.url else "PRAGMA wal_checkpoint(TRUNCATE)")

    def rows_are_being_written():
        if office.url:
            return office.sql("SELECT pg_relation_size('register_monument')")[0][0] > 500_000
        with suppress(FileNotFoundError):
            return office.file.with_name("surveycalc.sqlite3-wal").stat().st_size > 500_000

    killed_during(site, lambda: site.calculator.post("/register/import/", **values), rows_are_being_written)
    assert [office.count(f"register_{table}") for table in ("monument", "position", "entry")] == [0, 0, 0]
    assert "0.99994468" in site.calculator.get(saved).text
    assert site.calculator.post("/register/import/", **values).status_code == 302
    assert office.count("register_position") == 2500


def test_a_server_killed_while_it_prints_keeps_the_signature_and_prints_later(site):
    path = draft(site.calculator, "Printed")
    revision, number = sign(site.calculator, path), path.split("/")[2]
    killed_during(
        site,
        lambda: site.checker.post(revision, check="", acknowledged="on"),
        lambda: state_of(site.office, path)[3] == "checked",
    )
    assert state_of(site.office, path) == ("checked", 1, "0.99994468", "checked", "checker")
    stored = (
        f"documents_checkedpdf d JOIN review_revision r ON r.id = d.revision_id WHERE r.project_id = {number}"
    )
    assert site.office.count(stored) < 3
    first, second = together(
        *(lambda p=p: p.get(f"{revision}report.pdf").content for p in (site.checker, site.other))
    )
    assert (first[:4], first) == (b"%PDF", second)


def test_a_manual_is_finished_after_its_server_is_killed(site):
    values = {"text": "name,northing,easting\nALONE,200000,700000\n", "zone": "3200", "unit": "m"}
    values["save"] = re.search(
        r'name="save" value="(\w+)"', site.calculator.post("/register/import/", **values).text
    )[1]
    site.calculator.post("/register/import/", **values)
    area = {"south": "35", "north": "36", "west": "-79", "east": "-77"}
    page = site.calculator.post("/register/manuals/", title="Manual", zone="3200", unit="m", **area).headers[
        "Location"
    ]
    site.server.kill()
    site.office.sql(
        "UPDATE register_manual SET beat_at = '2000-01-01 00:00:00'"
    )  # rather than wait out the silence
    site.server.start()
    wait_until(lambda: site.office.sql("SELECT state, attempt FROM register_manual") == [("done", 2)])
    assert site.other.get(f"{page}manual.pdf").content.startswith(b"%PDF")


def test_when_the_database_goes_away_the_page_says_so_and_no_acknowledged_save_is_lost(site, request):
    office, acknowledged, answers = site.office, [], []

    def save_until_refused():
        for number in itertools.islice(itertools.count(), 400):
            answers.append(site.calculator.post("/projects/new/", **PROJECT | {"name": f"Outage {number}"}))
            if answers[-1].status_code != 302:
                return
            acknowledged.append(f"Outage {number}")

    away = office.folder.with_name(f"{office.folder.name}-away")
    with ThreadPoolExecutor(1) as pool:
        saving = pool.submit(save_until_refused)
        wait_until(lambda: len(acknowledged) >= 5)
        request.getfixturevalue("postgres").crash() if office.url else office.folder.rename(away)
        try:
            saving.result()
            assert (answers[-1].status_code, "database cannot be reached" in answers[-1].text) == (503, True)
            assert [
                site.other.get(path).status_code for path in ("/", "/healthz", "/static/working.css")
            ] == [
                503,
                503,
                200,
            ]
        finally:
            request.getfixturevalue("postgres").start() if office.url else away.rename(office.folder)
    assert [person.get("/").status_code for person in (site.calculator, site.other)] == [200, 200]
    assert set(acknowledged) <= {name for (name,) in office.sql("SELECT name FROM projects_project")}
    if not office.url:
        with closing(sqlite3.connect(office.file)) as database:
            assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_login_an_upload_and_a_grid_serve_on_either_server(site):
    roaming = SimpleNamespace(address=site.other.address, session=site.calculator.session)
    assert Visitor.get(roaming, "/").status_code == 200
    geoid = {"file": ("g2018u0.gtx", grids.sloping_geoid(35, -82, -34))}
    assert site.calculator.post("/grids/", geoid).status_code == 302
    path, values = draft(site.calculator), {"zone": "3200", "unit": "m"}
    file = {"file": ("control.csv", "name,latitude,longitude,elevation\nA,36.5,-81,300\n")}
    preview = site.calculator.post(f"{path}control/import/", file, version=1, **values).text
    hidden = dict(re.findall(r'type="hidden" name="(upload|previewed|version)" value="(\w+)"', preview))
    assert Visitor.post(roaming, f"{path}control/import/", save="", **values, **hidden).status_code == 302
    assert "267.500" in site.calculator.get(f"{path}control/?view=factors").text  # 300 m − 34 m + 1.5 m


def test_a_backup_taken_during_saves_is_whole(site, new_office, tmp_path):
    finished = threading.Event()

    def keep_saving():
        for _ in range(200):
            if not finished.is_set():
                sign(site.calculator, draft(site.calculator))

    with ThreadPoolExecutor(1) as pool:
        saving = pool.submit(keep_saving)
        outcome = site.office.run("backup", tmp_path / "backup.zip")
        finished.set()
        saving.result()
    copy = new_office()
    assert (outcome.code, copy.run("restore", tmp_path / "backup.zip").code) == (0, 0)
    assert (
        copy.count("projects_project WHERE status = 'calculated'")
        == copy.count("review_revision WHERE state = 'calculated'")
        > 0
    )
    assert copy.sql("SELECT sum(version) FROM projects_project")[0][0] == copy.count(
        "projects_event WHERE project_id IS NOT NULL"
    )
