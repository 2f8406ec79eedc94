import hashlib
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.html import escape

from projects import services
from projects.log import Stale
from projects.models import Project
from projects.review import services as review
from projects.review.models import Revision
from surveycalc.errors import InputError
from surveycalc.ground.inputs import Station
from tests.projects.conftest import browser_of, change, sign, sign_and_check, text_of, values_of

FARTHER = Station("R-2120-20", "3200", "m", "264080.376", "460003.918", elevation="250")


def add(project, actor, station=FARTHER):
    services.add_stations(actor=actor, project_id=project.pk, stations=[station])
    project.refresh_from_db()


def test_signing_freezes_inputs_results_and_names(project, calculator):
    sign(project, calculator)
    calculator.name = "Renamed"
    calculator.save()
    change(project, calculator, reference="R-2120-9")
    revision = Revision.objects.get()
    assert revision.sha256 == hashlib.sha256(revision.content.encode()).hexdigest()
    assert (revision.data["format"], revision.data["calculated"]["name"]) == (1, "The calculator")
    assert revision.data["results"]["factor"]["value"] == "0.999944680"
    assert "PROJ" in revision.data["software"]


def test_an_edit_withdraws_the_revision_that_awaits_its_check(project, calculator, checker):
    sign(project, calculator)
    change(project, calculator, reference="R-2120-8")
    assert project.status == "calculated"  # nothing changed
    change(project, calculator, reference="R-2120-9")
    with pytest.raises(InputError, match="withdrawn"):
        review.sign_as_checked(actor=checker, project_id=project.pk, number=1)


def test_only_what_the_calculator_saw_is_signed(project, calculator, checker):
    seen = project.version
    change(project, checker, reference="R-2120-9")
    with pytest.raises(Stale):
        review.sign_as_calculated(actor=calculator, project_id=project.pk, version=seen)


def test_results_from_older_software_are_recomputed_before_signing(project, calculator):
    Project.objects.update(results=project.results | {"places": 2})
    with pytest.raises(Stale, match="recomputed"):
        sign(project, calculator)
    assert sign(project, calculator).data["results"]["places"] == 3


def test_the_calculator_cannot_check_even_through_the_database(project, calculator):
    sign(project, calculator)
    with pytest.raises(InputError, match="other than the calculator"):
        review.sign_as_checked(actor=calculator, project_id=project.pk, number=1)
    with pytest.raises(IntegrityError), transaction.atomic():
        Revision.objects.update(state="checked", decided_by=calculator, decided_at=timezone.now())


def test_the_database_refuses_to_edit_a_revision(project, calculator, checker):
    sign(project, calculator)
    with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
        Revision.objects.update(content="{}")
    review.sign_as_checked(actor=checker, project_id=project.pk, number=1, acknowledged=True)
    with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
        Revision.objects.update(decision={})


def test_a_returned_revision_has_its_reason_and_the_next_shows_what_changed(project, calculator, checker):
    url, checkers = sign(project, calculator).get_absolute_url(), browser_of(checker)
    assert url in text_of(checkers.get("/queue/"))
    assert "Write why" in text_of(checkers.post(url, {"return": ""}))
    checkers.post(url, {"comment": "", "station": "R-2120-8", "text": "Inside the limits"})
    page = text_of(checkers.post(url, {"return": "", "remark": "Use another NRS"}, follow=True))
    assert "on R-2120-8: Inside the limits" in page
    assert "Use another NRS" in page
    assert Project.objects.get().status == "returned"
    change(project, calculator, reference="R-2120-9")
    assert ["Network Reference Station", "R-2120-8", "R-2120-9"] in sign(project, calculator).data[
        "since_last"
    ]["changes"]


def test_a_failed_check_needs_a_reason_which_prints(browser, project, calculator):
    change(project, calculator, tolerance_ratio=500_000)
    with pytest.raises(InputError, match="Lines better than"):
        sign(project, calculator, " ")
    sign(project, calculator, "Accepted for the ramps.")
    printed = text_of(browser.get(f"/projects/{project.pk}/documents/datum-description.pdf"))
    assert "Failed check: Lines better than 1:500,000" in printed
    assert "Accepted for the ramps." in printed


@pytest.mark.parametrize(
    ("own", "cause"),
    [("0.99994486", "0.18 ppm"), ("1.00005532", "reciprocal"), ("0.9999", "eight"), ("0", "eight")],
)
def test_a_checkers_own_factor_must_agree(project, calculator, checker, own, cause):
    sign(project, calculator)
    with pytest.raises(InputError, match=cause):
        review.sign_as_checked(actor=checker, project_id=project.pk, number=1, own_factor=Decimal(own))
    assert Revision.objects.get().state == "calculated"


def test_control_added_after_the_check_cannot_move_the_factor(project, checked, calculator, checker):
    add(project, calculator)
    row = project.results["stations"][-1]
    assert project.combined_factor == "0.999944680"
    assert (row["ground_northing"], row["ground_easting"]) == pytest.approx(
        (264080.390, 460004.294), abs=0.0005
    )
    second = sign_and_check(project, calculator, checker)
    assert second.data["results"]["derivation"] == checked.data["results"]["derivation"]
    assert second.data["since_checked"]["moves"] == []


def test_what_made_a_locked_factor_cannot_change(browser, project, calculator, checker):
    url = project.get_absolute_url()
    opened = values_of(browser.get(url).context["form"]) | {"recompute": "", "reference": "R-2120-9"}
    sign_and_check(project, calculator, checker)
    assert "is locked" in text_of(browser.post(url, opened | {"version": project.version}))
    with pytest.raises(InputError, match="depends on R-2120-19"):
        services.remove_stations(
            actor=calculator,
            project_id=project.pk,
            version=project.version,
            station_ids=[project.stations.last().pk],
        )
    settings = values_of(browser.get(f"{url}settings/").context["form"])
    assert browser.post(f"{url}settings/", settings | {"location": "Yadkin"}).status_code == 302


def test_unlocking_takes_a_reason_and_the_next_revision_shows_the_moves(
    browser, project, checked, calculator
):
    add(project, calculator)
    with pytest.raises(InputError, match="why"):
        review.unlock_factor(actor=calculator, project_id=project.pk, version=project.version, reason="")
    browser.post(
        f"/projects/{project.pk}/review/", {"unlock": "", "version": project.version, "why": "Extended east"}
    )
    revision = sign(project, calculator)
    expected = (459007.174 - 453199.446) * (1 / float(project.combined_factor) - 1 / 0.99994468)
    assert revision.data["since_checked"]["moves"][-1]["easting"] == pytest.approx(expected, abs=1e-6)
    assert abs(expected) > 0.001
    assert "Extended east" in text_of(browser.get(f"{revision.get_absolute_url()}report.html"))


def test_a_comment_keeps_the_remark_that_the_checker_has_typed(project, calculator, checker):
    url = sign(project, calculator).get_absolute_url()
    page = text_of(
        browser_of(checker).post(url, {"comment": "", "text": "See sheet 2", "remark": "Half written"})
    )
    assert "Half written</textarea>" in page
    assert Revision.objects.get().comments.get().text == "See sheet 2"


def test_the_checker_acknowledges_a_warning_before_signing(project, calculator, checker):
    revision = sign(project, calculator)
    url, checkers = revision.get_absolute_url(), browser_of(checker)
    warnings = [check["title"] for check in project.results["checks"] if check["status"] == "warning"]
    assert warnings  # it has no tie
    decision = text_of(checkers.get(url)).partition("Your decision")[2]
    assert all(escape(title) in decision for title in warnings)
    assert "Acknowledge them" in text_of(checkers.post(url, {"check": ""}))
    assert Revision.objects.get().state == "calculated"
    checkers.post(url, {"check": "", "acknowledged": "on", "own_factor": "0.99994468"})
    assert Revision.objects.get().decision["acknowledged"] == "; ".join(warnings)
    printed = text_of(checkers.get(f"{url}datum-description.pdf"))
    assert f"Acknowledged by the checker: {warnings[0]}" in printed
    assert "The checker entered the factor 0.99994468" in printed
    assert "hand" not in printed


@pytest.mark.parametrize(("status", "asked"), [("pass", False), ("unchecked", False), ("fail", True)])
def test_only_a_warning_or_a_failure_needs_acknowledging(
    project, calculator, checker, monkeypatch, status, asked
):
    results = project.results | {"checks": [project.results["checks"][0] | {"status": status}]}
    Project.objects.update(results=results)
    monkeypatch.setattr(review, "compute_stored", lambda *typed: results)
    url, checkers = sign(project, calculator, "Known").get_absolute_url(), browser_of(checker)
    page = text_of(checkers.get(url)).partition("Your decision")[2]
    assert ('name="acknowledged"' in page, "Not checked" in page) == (asked, status == "unchecked")
    assert checkers.post(url, {"check": ""}).status_code == (200 if asked else 302)
