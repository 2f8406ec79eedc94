"""Leading the way through a project: each step's state, where a check is mended, and what to do next."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.urls import reverse

from projects.accounts.models import User
from projects.changes import setting_label
from projects.models import Project, Status
from projects.review import two_people
from projects.review.standing import Standing, standing_of
from surveycalc.ground.methods.registry import METHODS
from surveycalc.tasks.project.stored import stored_checks
from surveycalc.working import Place

_PLACES: dict[str, tuple[str, str]] = {
    Place.CONTROL: ("control", "Open the control"),
    Place.FACTOR_CHOICES: ("factor", "Open the factor"),
    Place.ALIGNMENTS: ("alignments", "Open the alignments"),
    Place.TRAVERSES: ("traverses", "Open the traverses"),
    Place.FIELD_CHECKS: ("field-checks", "Open the field checks"),
    Place.DISTORTION: ("distortion", "Open the distortion"),
}
_VERBS = {
    "counties": "Name the county",
    "tie_station": "Enter the tie",
    "established_by": "Name the agency",
    "limits": "Give the project limits",
    "reference_network": "Name the reference network",
    "vertical_datum_reason": "Give the reason for the vertical datum",
}
_ASKED_FOR = ("counties", "limits")
"""What the next step asks for when a check could not be made without it."""
_WORST_FIRST = ("fail", "warning", "unchecked", "pass")


@dataclass(frozen=True)
class Link:
    label: str
    address: str


@dataclass(frozen=True)
class NextStep:
    words: str
    detail: str
    button: Link
    tone: str = ""
    """A check's status, where something is wrong."""
    or_else: Link | None = None


def _route_of(project: Project, cure: str) -> str:
    """The page that has a check's cure."""
    method = METHODS[project.method]
    if cure in _PLACES:
        return _PLACES[cure][0]
    if cure not in method.settings:
        return "settings"
    return "factor" if cure in method.locked_settings else "note"


def cure_link(project: Project, check: Mapping[str, Any]) -> Link | None:
    """Checks that were stored without a cure have no link."""
    if not (cure := check.get("cure")):
        return None
    address = reverse(_route_of(project, cure), args=[project.pk])
    if cure in _PLACES:
        return Link(_PLACES[cure][1], address)
    label = setting_label(cure)
    return Link(_VERBS.get(cure, f"Open the {label[0].lower()}{label[1:]}"), f"{address}#id_{cure}")


def worst_first(checks: list[Any]) -> list[Any]:
    return sorted(checks, key=lambda check: _WORST_FIRST.index(check["status"]))


def step_states(project: Project) -> dict[str, str]:
    """By route: "pass" for a step that is done, "warning" or "fail" for one that needs attention."""
    results = project.results
    states = {"control": "pass"} if results["stations"] else {}
    if "system" in results:
        states |= {"factor": "pass", "note": "pass"}
    for check in reversed(worst_first(stored_checks(results))):
        if check["status"] not in ("warning", "fail"):
            continue
        if not check.get("cure"):  # it could belong to any step, so none is called done
            states = {route: state for route, state in states.items() if state != "pass"}
        states[_route_of(project, check["cure"]) if check.get("cure") else "project"] = check["status"]
    review = {
        Status.ISSUED: "warning",
        Status.CALCULATED: "calculated",
        Status.RETURNED: "fail",
        Status.CHECKED: "pass",
    }
    if project.status in review:
        states["review"] = review[Status(project.status)]
    elif project.locked_revision or project.unlock_reason:
        states["review"] = "warning"
    return states


def _link(label: str, route: str, project: Project, anchor: str = "") -> Link:
    return Link(label, reverse(route, args=[project.pk]) + anchor)


def _while_incomplete(project: Project) -> NextStep:
    results = project.results
    detail = " ".join(results["lacks"])
    if not results["stations"] and not METHODS[project.method].factor_is_typed:
        return NextStep("add the control", detail, _link("Add control", "import-control", project))
    if "missing_geoid" in results and not METHODS[project.method].factor_is_typed:
        return NextStep("give the geoid height", detail, Link("Give the geoid height", "#geoid"))
    control = _link("or open the control", "control", project)
    return NextStep(
        "complete the factor", detail, _link("Open the factor", "factor", project), or_else=control
    )


def _while_draft(project: Project) -> NextStep:
    as_it_is = _link("or sign it as it is", "review", project)
    checks = worst_first(stored_checks(project.results))
    for check in checks:
        is_lacking = check["status"] == "unchecked" and check.get("cure") in _ASKED_FOR
        if is_lacking or check["status"] in ("fail", "warning"):
            link = cure_link(project, check) or Link("Read the checks", "#checks")
            words = "mend what fails" if check["status"] == "fail" else link.label[0].lower() + link.label[1:]
            tone = "fail" if check["status"] == "fail" else "warning"
            return NextStep(words, f"{check['finding']} {check['remedy']}", link, tone, as_it_is)
    detail = "Signing freezes a revision. A second surveyor then checks it."
    return NextStep("sign as calculator", detail, _link("Review and sign", "review", project))


def _while_changed(project: Project, standing: Standing) -> NextStep:
    """A draft of a project that has a revision in force."""
    in_force = f"{standing.in_force_words} stays in force until a new one replaces it."
    if any(check["status"] == "fail" for check in project.results["checks"]):
        mend = _while_draft(project)
        return replace(mend, detail=f"{mend.detail} {in_force}")
    if project.locked_revision:
        words = "sign the changes"
        detail = f"{in_force} Its documents do not have the changes."
    else:
        words = "sign the new factor"
        detail = f"The factor was unlocked, so ground coordinates may have moved. {in_force}"
    documents = _link(f"or get revision {standing.in_force}", "documents", project)
    return NextStep(words, detail, _link("Review and sign", "review", project), "warning", documents)


def _while_signed(project: Project, user: User, standing: Standing) -> NextStep:
    revision = project.revisions.select_related("calculated_by", "asked").first()
    assert revision is not None
    address = revision.get_absolute_url()
    if revision.is_final:
        detail = f"Revision {revision.number} is in force, and the factor is locked."
        if project.status == Status.ISSUED:
            detail += " It was issued with no second check, and every sheet says so."
        return NextStep("put it on the plans", detail, _link("Get the documents", "documents", project))
    in_force = f" {standing.in_force_words} stays in force meanwhile." if standing.in_force else ""
    if project.status == Status.RETURNED:
        decision = revision.decision
        detail = f"{decision['name']} returned revision {revision.number}: “{decision['remark']}”{in_force}"
        return NextStep("answer the checker", detail, Link("Read the return", address), "fail")
    detail = f"{revision.calculated_by.name} signed revision {revision.number}. Saving any change withdraws it.{in_force}"
    if two_people.objection(revision, user) or revision.asked not in (None, user):
        words = f"{revision.asked.name if revision.asked else 'a second surveyor'} checks it"
        return NextStep(words, detail, Link("Open the revision", address))
    return NextStep("check it", detail, Link(f"Check revision {revision.number}", address), "warning")


def next_step(project: Project, user: User) -> NextStep | None:
    if project.archived or not user.is_surveyor:
        return None
    if project.results["lacks"]:
        return _while_incomplete(project)
    standing = standing_of(project)
    if project.status != Status.DRAFT:
        return _while_signed(project, user, standing)
    return _while_changed(project, standing) if standing.in_force else _while_draft(project)
