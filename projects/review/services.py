"""Signing, withdrawing, checking, returning, issuing and unlocking."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from projects import log
from projects.accounts.models import Office, User
from projects.lock import locked_results
from projects.log import Stale
from projects.models import Project, Status
from projects.review import notices, two_people
from projects.review.models import Comment, Revision, State, sha256
from projects.review.snapshot import signature, snapshot
from projects.services import held_for_change, reopen, save_and_log
from surveycalc.errors import InputError, listed
from surveycalc.ground.hand_check import require_agreement
from surveycalc.ground.record import system_from_record
from surveycalc.tasks.project.compute import compute_stored


def failed_checks(results: Mapping[str, Any]) -> list[str]:
    return [check["title"] for check in results.get("checks", ()) if check["status"] == "fail"]


def doubted_checks(results: Mapping[str, Any]) -> list[str]:
    """The warnings and failures, which a checker must acknowledge."""
    return [check["title"] for check in results.get("checks", ()) if check["status"] in ("warning", "fail")]


def sign_as_calculated(
    *, actor: User, project_id: int, version: int, reason: str = "", checker: User | None = None
) -> Revision:
    """An issued project may be signed again unchanged, so that it can have its second check after all."""
    with transaction.atomic():
        project = held_for_change(actor, project_id, version)
        if project.status in (Status.CALCULATED, Status.CHECKED):
            raise InputError("Nothing has changed since the last revision was signed.")
        results = compute_stored(project.typed(), locked_results(project))
        if project.status == Status.ISSUED and compute_stored(project.typed(), None) == project.results:
            project.results = results  # they differ only in that the factor is now held
        if results == project.results:
            return _create_revision(project, actor, reason.strip(), checker)
        reopen(project, actor, "Recomputed before signing", results)
    # Raised outside the transaction, so that the recomputed results are kept.
    raise Stale(
        project.version,
        "The software or its data changed since the last save, so the project was recomputed. Read it again, then sign.",
    )


def _create_revision(project: Project, actor: User, reason: str, checker: User | None) -> Revision:
    if project.results["lacks"]:
        raise InputError(*project.results["lacks"])
    failed = failed_checks(project.results)
    if failed and not reason:
        raise InputError(
            f"These checks fail: {listed(failed, 20)}. Mend them, or write why you sign anyway; the reason prints."
        )
    number = project.revisions.count() + 1
    data = {**snapshot(project), "number": number, "calculated": {**signature(actor), "reason": reason}}
    content = json.dumps(data, sort_keys=True, separators=(",", ":"))
    revision = project.revisions.create(
        number=number,
        content=content,
        sha256=sha256(content.encode()),
        calculated_by=actor,
        calculated_at=timezone.now(),
    )
    changes = [["Status", project.get_status_display(), Status.CALCULATED.label]]
    if checker:
        changes += _ask(revision, checker)
    project.status = Status.CALCULATED
    save_and_log(project, actor, f"Signed revision {number} as calculator", changes)
    notices.awaits_check(revision)
    return revision


def _require_able_to_check(revision: Revision, checker: User) -> None:
    if not checker.is_surveyor:
        raise InputError(f"{checker.name} is not an active surveyor, and cannot check.")
    if objection := two_people.objection(revision, checker):
        raise InputError(objection)


def _awaiting(actor: User, project_id: int, number: int) -> tuple[Project, Revision]:
    project = held_for_change(actor, project_id, None)
    revision = project.revisions.get(number=number)
    if revision.state != State.CALCULATED:
        by = f" by {revision.decision['name']}" if revision.decision else ", because the project changed"
        raise InputError(f"Revision {number} has already been {revision.state}{by}.")
    return project, revision


def _own_awaiting(actor: User, project_id: int, number: int) -> tuple[Project, Revision]:
    project, revision = _awaiting(actor, project_id, number)
    if actor != revision.calculated_by:
        raise InputError(f"Only its calculator, {revision.calculated_by.name}, can do that to this revision.")
    return project, revision


def _record_decision(
    project: Project, revision: Revision, actor: User, *, state: State, action: str, **details: str
) -> None:
    is_own = actor == revision.calculated_by
    revision.state = state
    revision.decided_by = None if is_own else actor
    revision.decided_at = timezone.now()
    revision.decision = {**signature(actor), **details}
    revision.save(update_fields=["state", "decided_by", "decided_at", "decision"])
    status = Status.DRAFT if state == State.WITHDRAWN else Status(state)
    project.status = status
    save_and_log(project, actor, action, [["Status", Status.CALCULATED.label, status.label]])
    if is_own:
        notices.needs_no_check(revision)
    else:
        notices.decided(revision)


def _acknowledgment(revision: Revision, acknowledged: bool, otherwise: str) -> str:
    """The titles of the checks that warn or fail, for the decision to keep."""
    doubted = doubted_checks(revision.data["results"])
    if doubted and not acknowledged:
        raise InputError(
            f"These checks warn or fail: {listed(doubted, 20)}. Acknowledge them, or {otherwise} the revision."
        )
    return "; ".join(doubted)


@transaction.atomic
def sign_as_checked(
    *,
    actor: User,
    project_id: int,
    number: int,
    own_factor: Decimal | None = None,
    remark: str = "",
    acknowledged: bool = False,
) -> Revision:
    """For a checker who edited the project, `remark` is the reason for checking it anyway."""
    project, revision = _awaiting(actor, project_id, number)
    _require_able_to_check(revision, actor)
    factor = system_from_record(revision.data["results"]["system"]).factor
    if own_factor is not None:
        require_agreement(own_factor, factor)
    has_edited = two_people.has_edited(revision, actor)
    if has_edited and not remark.strip():
        raise InputError(
            "You edited this project, so you would be checking your own work. Write why you check it anyway; "
            "the reason prints."
        )
    # A factor that was locked without a second check has now had one.
    if project.locked_revision is None or revision.data.get("held_without_check"):
        project.locked_revision = number
    project.unlock_reason = ""
    _record_decision(
        project,
        revision,
        actor,
        state=State.CHECKED,
        action=f"Signed revision {number} as checker",
        own_factor="" if own_factor is None else f"{own_factor:f}",
        acknowledged=_acknowledgment(revision, acknowledged, "return"),
        edited="yes" if has_edited else "",
        accounts="\n".join(two_people.account_notes(revision, actor)),
        remark=remark,
    )
    return revision


@transaction.atomic
def return_revision(*, actor: User, project_id: int, number: int, reason: str) -> None:
    project, revision = _awaiting(actor, project_id, number)
    if actor == revision.calculated_by:
        raise InputError("Someone other than the calculator must check this revision. You can withdraw it.")
    if not reason.strip():
        raise InputError("Write why you return it.")
    _record_decision(
        project,
        revision,
        actor,
        state=State.RETURNED,
        action=f"Returned revision {number}: {reason}",
        remark=reason,
    )


@transaction.atomic
def issue_alone(*, actor: User, project_id: int, number: int, acknowledged: bool = False) -> Revision:
    """Lock the factor on the calculator's signature alone."""
    project, revision = _own_awaiting(actor, project_id, number)
    if not Office.get().may_issue_alone:
        raise InputError(
            "This office requires a second check. An administrator can allow issuing without one, under Office settings."
        )
    project.locked_revision = project.locked_revision or number
    project.unlock_reason = ""
    _record_decision(
        project,
        revision,
        actor,
        state=State.ISSUED,
        action=f"Issued revision {number} without a second check",
        acknowledged=_acknowledgment(revision, acknowledged, "withdraw"),
        remark="",
    )
    return revision


@transaction.atomic
def withdraw_revision(*, actor: User, project_id: int, number: int, reason: str = "") -> None:
    project, revision = _own_awaiting(actor, project_id, number)
    action = f"Withdrew revision {number}: {reason}" if reason else f"Withdrew revision {number}"
    _record_decision(project, revision, actor, state=State.WITHDRAWN, action=action, remark=reason)


@transaction.atomic
def name_checker(*, actor: User, project_id: int, number: int, checker: User | None) -> None:
    """None asks nobody in particular."""
    _, revision = _own_awaiting(actor, project_id, number)
    if checker != revision.asked:
        changes = _ask(revision, checker)
        log.record(actor, f"Named the checker of revision {number}", changes, revision.project)
        notices.awaits_check(revision)


def _ask(revision: Revision, checker: User | None) -> list[log.Change]:
    if checker:
        _require_able_to_check(revision, checker)
    changes = [["Asked to check", str(revision.asked or ""), str(checker or "")]]
    revision.asked = checker
    revision.save(update_fields=["asked"])
    return changes


@transaction.atomic
def add_comment(*, actor: User, revision: Revision, text: str, station: str = "") -> None:
    held_for_change(actor, revision.project_id, None)
    Comment.objects.create(
        revision=revision, station=station, author=actor, author_name=actor.name, text=text
    )


@transaction.atomic
def unlock_factor(*, actor: User, project_id: int, version: int, reason: str) -> None:
    project = held_for_change(actor, project_id, version)
    if project.locked_revision is None:
        raise InputError("The factor is not locked.")
    if not reason.strip():
        raise InputError("Write why the factor must change.")
    changes = [["Lock", f"Revision {project.locked_revision}", ""]]
    project.locked_revision = None
    project.unlock_reason = reason
    results = compute_stored(project.typed(), None)
    reopen(project, actor, f"Unlocked the factor ({reason})", results, changes=changes)
