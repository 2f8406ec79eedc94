"""What an office does with the method in texas.py. tests/projects/test_new_method.py runs these."""

import json

import pytest

from projects.api.services import make_token
from projects.models import Project
from projects.storage.project_export import export_project
from projects.storage.project_import import import_project
from surveycalc.cli.main import main
from surveycalc.errors import InputError
from tests.projects.conftest import browser_of, change, text_of, values_of
from tests.projects.test_tools import send

CONTROL = """name,northing,easting,elevation,geoid_height
A,3640000.000,700000.000,3400,-88
B,3641000.000,702000.000,3410,-88
"""
NEW = {
    "name": "US 287",
    "method": "texas",
    "zone": "4201",
    "unit": "usft",
    "datum": "NAD 83(2011)",
    "vertical_datum": "NAVD 88",
}


def test_the_pages_take_it_to_a_checked_pdf(browser, calculator, checker):
    send(browser, "/projects/new/", **NEW)
    project = Project.objects.get()
    url = project.get_absolute_url()
    preview = send(browser, f"{url}control/import/", text=CONTROL)
    browser.post(f"{url}control/import/", values_of(preview.context["form"]) | {"file": "", "save": ""})
    assert "Choose the county." in text_of(browser.get(url))
    send(browser, url, recompute="", surface_county="Armstrong")
    project.refresh_from_db()
    statuses = {check["title"]: check["status"] for check in project.results["checks"]}
    assert (statuses["Two stations in Texas"], statuses["Second computation agrees"]) == ("pass", "pass")
    assert "Project factor" in [row["quantity"] for row in project.results["second"]]
    assert ["", "Armstrong"] in [change[1:] for change in project.events.first().changes]

    browser.post(f"{url}review/", {"sign": "", "version": project.version, "reason": "For the test"})
    browser_of(checker).post(f"{url}revisions/1/", {"check": "", "acknowledged": "on"})
    stored = project.revisions.get(state="checked").pdfs.get(sheet="surface-note")
    response = browser.get(f"{url}revisions/1/surface-note.pdf")
    assert response.content == bytes(stored.content)
    printed = text_of(response)
    assert "DIVIDE BY 1.00019 FOR GRID. DISTRICT: AMARILLO." in printed
    assert "3640691.6000 700133.0000" in printed  # 3,640,000 and 700,000, times 1.00019
    assert "PRELIMINARY" not in printed

    with pytest.raises(InputError, match="It depends on County"):
        change(project, calculator, surface_county="Briscoe")
    send(browser, f"{url}settings/", district="Childress")
    project.refresh_from_db()
    assert "DISTRICT: CHILDRESS." in project.results["note"][1]

    Project.objects.update(archived=True)
    imported, _ = import_project(actor=calculator, content=export_project(project.pk))
    assert imported.results["note"] == project.results["note"]


def test_the_api_takes_its_settings(client, calculator):
    secret = make_token(actor=calculator, name="Test")
    options = {"content_type": "application/json", "headers": {"Authorization": f"Bearer {secret}"}}
    made = client.post("/api/v1/projects", NEW, **options).json()

    def patch(**settings):
        body = {"version": made["version"], "settings": settings}
        return client.patch(f"/api/v1/projects/{made['id']}", body, **options)

    assert patch(surface_county="Nowhere").status_code == patch(rule="long").status_code == 422
    changed = patch(surface_county="Briscoe").json()
    assert changed["system"]["factor"]["grid_to_ground"] == "1.00009"
    assert (changed["settings"]["surface_county"], changed["settings"]["district"]) == ("Briscoe", "Amarillo")


def test_the_command_takes_its_flag(tmp_path, capfd):
    (tmp_path / "control.csv").write_text(CONTROL)
    words = [
        "datum",
        str(tmp_path / "control.csv"),
        "--zone",
        "4201",
        "--unit",
        "usft",
        "--surface-county",
        "Briscoe",
    ]
    assert main([*words, "--method", "texas"]) == 0
    assert json.loads(capfd.readouterr().out)["grid_to_ground_factor"] == "1.00009"
    assert main([*words, "--method", "wsdot"]) == 2
    assert "--surface-county does not apply" in capfd.readouterr().err
