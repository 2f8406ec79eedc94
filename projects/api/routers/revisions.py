"""Signed revisions, to read. Signing is done in the browser."""

from datetime import datetime

from ninja import Query, Router
from pydantic import BaseModel, Field

from projects.api import results
from projects.api.errors import READ
from projects.api.values import Paging
from projects.review import models
from projects.review.editors import edited_by
from projects.review.services import doubted_checks
from projects.views.request import Request

router = Router(tags=["Revisions"])


class RevisionSummary(BaseModel):
    number: int
    sha256: str
    calculated_at: datetime
    standing: results.Standing


class RevisionPage(BaseModel):
    count: int
    items: list[RevisionSummary]


class Signature(BaseModel):
    name: str
    licence: str
    date: str
    remark: str = Field(
        description="The checker's remark, or a reason for returning or for signing despite a check."
    )


class Editor(BaseModel):
    name: str
    edits: int


class Revision(RevisionSummary):
    calculated: Signature
    checked: Signature | None
    returned: Signature | None
    issued: Signature | None = Field(description="The calculator, who issued it with no second check.")
    withdrawn: Signature | None = Field(description="Null also where a change to the project withdrew it.")
    asked_checker: str | None = Field(description="The name of the person whom the calculator asked.")
    edited_by: list[Editor] = Field(description="Since the last checked revision.")
    checker_edited: bool = Field(description="If so, the checker's remark is the reason for checking anyway.")
    acknowledged: list[str] = Field(
        description="The titles of the warnings and failures that were acknowledged."
    )
    account_notes: list[str] = Field(description="Recent changes to the signers' accounts, such as a reset.")
    system: results.System
    checks: list[results.Check]
    warnings: list[str]


def _summary(revision: models.Revision) -> RevisionSummary:
    return RevisionSummary(
        number=revision.number,
        sha256=revision.sha256,
        calculated_at=revision.calculated_at,
        standing=results.standing(revision.project_id, revision),
    )


def _signature(signed: dict[str, str]) -> Signature:
    remark = signed.get("remark") or signed.get("reason", "")
    return Signature(name=signed["name"], licence=signed["licence"], date=signed["date"], remark=remark)


@router.get("/projects/{int:project_id}/revisions", response={200: RevisionPage, **READ})
def list_revisions(request: Request, project_id: int, paging: Query[Paging]) -> RevisionPage:
    """Oldest first."""
    found = results.project_numbered(project_id).revisions.defer("content").order_by("number")
    return RevisionPage(count=found.count(), items=[_summary(revision) for revision in found[paging.window]])


@router.get("/projects/{int:project_id}/revisions/{int:number}", response={200: Revision, **READ})
def read_revision(request: Request, project_id: int, number: int) -> Revision:
    revision = results.revision_numbered(results.project_numbered(project_id), number)
    summary = _summary(revision)
    computed = revision.data["results"]
    system = results.system_of(computed)
    assert system is not None
    decision = revision.decision

    def signed_as(state: models.State) -> Signature | None:
        return _signature(decision) if decision and revision.state == state else None

    return Revision(
        **dict(summary),
        calculated=_signature(revision.data["calculated"]),
        checked=signed_as(models.State.CHECKED),
        returned=signed_as(models.State.RETURNED),
        issued=signed_as(models.State.ISSUED),
        withdrawn=signed_as(models.State.WITHDRAWN),
        asked_checker=revision.asked.name if revision.asked else None,
        edited_by=[Editor.model_validate(editor) for editor in edited_by(revision)],
        checker_edited=bool(decision.get("edited")),
        acknowledged=doubted_checks(computed) if decision.get("acknowledged") else [],
        account_notes=decision.get("accounts", "").splitlines(),
        system=system,
        checks=results.checks_of(computed),
        warnings=results.cautions(summary.standing, computed),
    )
