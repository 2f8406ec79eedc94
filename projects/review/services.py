"""Signing, checking, returning and unlocking."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from projects.accounts.models import User
from projects.lock import locked_results
from projects.log import Stale
from projects.models import Project, Status
from projects.review import notices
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


def sign_as_calculated(*, actor: User, project_id: int, version: int, reason: str = "") -> Revision:
    with transaction.atomic():
        project = held_for_change(actor, project_id, version)
        if project.status in (Status.CALCULATED, Status.CHECKED):
            raise InputError("Nothing has changed since the last revision was signed.")
        results = compute_stored(project.typed(), locked_results(project))
        if results == project.results:
            return _create_revision(project, actor, reason.strip())
        reopen(project, actor, "Recomputed before signing", results)
    # Raised outside the transaction, so that the recomputed results are kept.
    raise Stale(
        project.version,
        "The software or its data changed since the last save, so the project was recomputed. Read it again, then sign.",
    )


def _create_revision(project: Project, actor: User, reason: str) -> Revision:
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
    project.status = Status.CALCULATED
    save_and_log(project, actor, f"Signed revision {number} as calculator", changes)
    notices.awaits_check(revision, reason)
    return revision


def _revision_to_decide(actor: User, project_id: int, number: int) -> tuple[Project, Revision]:
    project = held_for_change(actor, project_id, None)
    revision = project.revisions.get(number=number)
    if revision.state != State.CALCULATED:
        by = f" by {revision.decision['name']}" if revision.decision else ", because the project changed"
        raise InputError(f"Revision {number} has already been {revision.state}{by}.")
    if actor == revision.calculated_by:
        raise InputError("Someone other than the calculator must check this revision.")
    return project, revision


def _record_decision(
    project: Project, revision: Revision, actor: User, *, state: State, action: str, **details: str
) -> None:
    revision.state = state
    revision.decided_by = actor
    revision.decided_at = timezone.now()
    revision.decision = {**signature(actor), **details}
    revision.save(update_fields=["state", "decided_by", "decided_at", "decision"])
    project.status = Status(state)
    save_and_log(project, actor, action, [["Status", Status.CALCULATED.label, state.label]])
    notices.decided(revision)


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
    project, revision = _revision_to_decide(actor, project_id, number)
    factor = system_from_record(revision.data["results"]["system"]).factor
    if own_factor is not None:
        require_agreement(own_factor, factor)
    doubted = doubted_checks(revision.data["results"])
    if doubted and not acknowledged:
        raise InputError(
            f"These checks warn or fail: {listed(doubted, 20)}. Acknowledge them, or return the revision."
        )
    project.locked_revision = project.locked_revision or number
    project.unlock_reason = ""
    own = "" if own_factor is None else f"{own_factor:f}"
    _record_decision(
        project,
        revision,
        actor,
        state=State.CHECKED,
        action=f"Signed revision {number} as checker",
        own_factor=own,
        acknowledged="; ".join(doubted),
        remark=remark,
    )
    return revision


@transaction.atomic
def return_revision(*, actor: User, project_id: int, number: int, reason: str) -> None:
    project, revision = _revision_to_decide(actor, project_id, number)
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
