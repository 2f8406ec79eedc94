import hashlib
import json
import shutil
import socket
import sqlite3
import zipfile
from contextlib import closing

import pytest
import requests

from tests import grids
from tests.office import Server
from tests.published import R2120_LOCALIZED, ROOT, rows

FORMATS = ROOT / "tests/data/formats"
EVERYTHING = """
import hashlib, json
from django.apps import apps
from django.core import serializers
for model in apps.get_models():
    if model.__module__.startswith("projects") and model._meta.app_label != "storage":
        records = serializers.serialize("python", model.objects.order_by("pk"))
        text = json.dumps(records, sort_keys=True, default=str)
        print(model.__name__, len(records), hashlib.sha256(text.encode()).hexdigest())
"""
OPEN_WHOLE = """
import json
from django.test import Client
from projects.accounts.models import User
from projects.documents.catalog import sheets_for
from projects.lock import locked_results
from projects.models import Project
from projects.register.models import Monument
from surveycalc.tasks.project.compute import compute_stored
client = Client(headers={"host": "localhost"})
client.force_login(User.objects.get(username="example checker"))
paths = [monument.get_absolute_url() for monument in Monument.objects.all()]
found = {"monuments": [str(monument.position) for monument in Monument.objects.all()]}
for project in Project.objects.all():
    paths += [project.get_absolute_url() + page for page in ("", "control/", "traverses/", "review/", "documents/", "log/")]
    for revision in project.revisions.all():
        sheets = [f"{sheet.slug}.html" for sheet in sheets_for(revision.data)]
        paths += [revision.get_absolute_url() + page for page in ("", *sheets)]
    found[project.example] = [project.results, compute_stored(project.typed(), locked_results(project))]
assert [path for path in paths if client.get(path).status_code != 200] == []
print(json.dumps(found))
"""


@pytest.fixture(scope="module")
def source(new_office):
    office = new_office("unused")
    assert office.run("restore", FORMATS / "backup-1.zip").code == 0
    (office.folder / "grids").mkdir(exist_ok=True)
    (office.folder / "grids/g2018u0.gtx").write_bytes(grids.sloping_geoid(35, -82, -34))
    assert office.run("backup", office.folder / "backup.zip").out.startswith(
        "Backed up 5 projects, 2 revisions and 2 monuments"
    )
    return office


@pytest.mark.parametrize(
    ("name", "kind"), [("backup-1.zip", "sqlite"), ("backup-1-early-tables.zip", "postgresql")]
)
def test_a_backup_of_each_format_opens_whole_and_gives_the_published_numbers(source, new_office, name, kind):
    office = source if name == "backup-1.zip" else new_office(kind)
    assert office is source or office.run("restore", FORMATS / name).code == 0
    found = json.loads(office.python(OPEN_WHOLE))
    for results in found["ncdot-r2120"]:  # as stored, and as computed now
        assert results["factor"]["value"] == "0.999944680"
        for ours, published in zip(results["stations"], rows(R2120_LOCALIZED), strict=True):
            for axis in ("northing", "easting"):
                assert ours[f"ground_{axis}"] == pytest.approx(float(published[axis]), abs=0.001)
    assert [results["factor"]["value"] for results in found["wsdot"]] == ["0.99986640"] * 2
    assert found["monuments"][:1] == ([] if "early" in name else ["N 419784.372 E 1369818.747 usft, NAD 83"])
    verified = office.run("verify")
    assert (verified.code, verified.out.count("  ok  ")) == (0, 2)


def test_a_system_file_of_each_format_gives_the_published_numbers(source):
    outcome = source.run(
        "convert",
        ROOT / "projects/examples/ncdot-r2120-control.csv",
        "--system",
        FORMATS / "system-1.json",
        "--to",
        "ground",
    )
    for ours, published in zip(outcome.rows, rows(R2120_LOCALIZED), strict=True):
        assert [float(ours[axis]) for axis in ("northing", "easting")] == pytest.approx(
            [float(published[axis]) for axis in ("northing", "easting")], abs=0.001
        )


def test_an_office_goes_to_postgresql_and_back_unchanged(source, new_office):
    there, back = new_office("postgresql"), new_office()
    there.python("")  # an office that has been started, and is still empty
    assert source.run("backup", source.folder / "backup.zip").code == 0
    assert there.run("restore", source.folder / "backup.zip").code == 0
    (there.folder / "grids/g2018u0.gtx").unlink()
    assert there.run("backup", there.folder / "backup.zip").code == 0
    assert back.run("restore", there.folder / "backup.zip").code == 0
    assert source.python(EVERYTHING) == there.python(EVERYTHING) == back.python(EVERYTHING)
    assert (back.folder / "grids/g2018u0.gtx").read_bytes() == grids.sloping_geoid(35, -82, -34)
    there.python(
        "from projects.accounts.models import User; User.objects.create(username='new')"
    )  # its key is free
    with pytest.raises(Exception, match="cannot be changed"):
        there.sql("UPDATE review_revision SET content = ''")


def resealed(content, folder, change):
    """A backup with its manifest changed, and the seal made good."""
    (folder / "old.zip").write_bytes(content)
    with zipfile.ZipFile(folder / "old.zip") as old, zipfile.ZipFile(folder / "new.zip", "w") as new:
        new.comment = b"0" * 64
        for name in old.namelist():
            new.writestr(
                name,
                json.dumps(change(json.loads(old.read(name)))) if name == "manifest.json" else old.read(name),
            )
    body = (folder / "new.zip").read_bytes()[:-64]
    return body + hashlib.sha256(body).hexdigest().encode()


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data, _: data[:-100], "damaged"),
        (lambda data, _: data[:10] + bytes([data[10] ^ 1]) + data[11:], "damaged"),
        (lambda data, _: b"", "damaged"),
        (lambda data, _: (FORMATS / "project-1.zip").read_bytes(), "not a backup"),
        (lambda data, at: resealed(data, at, lambda m: m | {"format": 2}), "newer surveycalc"),
        (
            lambda data, at: resealed(data, at, lambda m: m | {"migrations": [["review", "9999_later"]]}),
            "newer surveycalc",
        ),
        (lambda data, at: resealed(data, at, lambda m: m | {"tables": {}}), "damaged"),
    ],
)
def test_a_damaged_backup_is_refused_and_nothing_is_made(source, new_office, tmp_path, damage, words):
    (tmp_path / "bad.zip").write_bytes(damage((source.folder / "backup.zip").read_bytes(), tmp_path))
    office = new_office("unused")
    assert words in office.run("restore", tmp_path / "bad.zip").refusal
    assert [path.name for path in office.folder.iterdir()] == ["secret-key"]


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_an_office_that_is_not_empty_is_refused(source, new_office, kind):
    office = new_office(kind)
    office.add_people("one")
    assert "not empty" in office.run("restore", source.folder / "backup.zip").refusal
    assert (
        office.count("accounts_user"),
        office.count("projects_project"),
        (office.folder / "grids").exists(),
    ) == (1, 0, False)


def test_a_backup_replaces_only_a_backup_and_needs_an_office(source, new_office):
    for other in (source.file, shutil.copy(FORMATS / "project-1.zip", source.folder)):
        assert "not a backup" in source.run("backup", other).refusal
    assert "office is empty" in new_office().run("backup", source.folder / "backup.zip").refusal
    assert "no office" in new_office("unused").run("backup", source.folder / "backup.zip").refusal


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        ("UPDATE review_revision SET content = content || ' '", "FAILED (content)"),
        ("UPDATE documents_checkedpdf SET content = 'other'", "FAILED (datum-description.pdf)"),
    ],
)
def test_verify_finds_a_changed_record(source, new_office, damage, words):
    office = new_office()
    shutil.copy(source.file, office.file)
    office.sql("DROP TRIGGER revision_is_frozen")
    office.sql(damage)
    outcome = office.run("verify")
    assert (outcome.code, words in outcome.out) == (1, True)
    assert [(line.split()[0],) for line in outcome.out.splitlines()] == office.sql(
        "SELECT sha256 FROM review_revision ORDER BY project_id"
    )


def test_sqlite_is_copied_aside_before_a_migration_and_only_then(new_office):
    office = new_office("unused")
    office.run("manage", "migrate", "accounts", "0001")
    assert not list(office.folder.glob("before-*"))
    office.sql(
        "INSERT INTO accounts_office (name, address, time_zone, logo_png, version) VALUES ('Old', '', 'UTC', '', 1)"
    )
    assert [office.run("verify").code for _ in range(2)] == [0, 0]
    (copy,) = office.folder.glob("before-migration-*.sqlite3")
    with closing(sqlite3.connect(copy)) as old:
        assert old.execute(
            "SELECT name, (SELECT count(*) FROM django_migrations) FROM accounts_office"
        ).fetchall() == [("Old", 1)]


def test_a_bad_setting_is_explained_without_its_password(new_office):
    with socket.socket() as deaf:  # bound but not listening, so it refuses every connection
        deaf.bind(("127.0.0.1", 0))
        for kind in ("mysql", "postgresql"):
            url = f"{kind}://a:secret@127.0.0.1:{deaf.getsockname()[1]}/b"
            refusal = new_office(DATABASE_URL=url).run("verify").refusal
            assert ("DATABASE_URL" in refusal, "secret" in refusal) == (True, False)


def test_behind_a_tls_proxy_the_deployment_check_is_clean_and_cookies_are_secure(new_office):
    office = new_office(SURVEYCALC_URL="https://survey.example.org", SURVEYCALC_PROXY="127.0.0.1")
    assert "no issues (0 silenced)" in office.run("manage", "check", "--deploy").out
    office.add_people("one")
    server, session = Server(office), requests.Session()
    session.trust_env = False
    try:
        page = session.get(
            f"{server.address}/login/", headers={"Host": "survey.example.org", "X-Forwarded-For": "192.0.2.1"}
        )
        assert (page.status_code, "Secure" in page.headers["Set-Cookie"]) == (200, True)
        assert "max-age" in page.headers["Strict-Transport-Security"]
    finally:
        server.kill()
