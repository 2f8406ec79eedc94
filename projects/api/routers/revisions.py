"""Signed revisions, to read. Signing is done in the browser."""

from datetime import datetime

from ninja import Query, Router
from pydantic import BaseModel, Field

from projects.api import results
from projects.api.errors import READ
from projects.api.values import Paging
from projects.review import models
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


class Revision(RevisionSummary):
    calculated: Signature
    checked: Signature | None
    returned: Signature | None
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
    return Revision(
        **dict(summary),
        calculated=_signature(revision.data["calculated"]),
        checked=_signature(revision.decision) if revision.state == models.State.CHECKED else None,
        returned=_signature(revision.decision) if revision.state == models.State.RETURNED else None,
        system=system,
        checks=results.checks_of(computed),
        warnings=results.cautions(summary.standing, computed),
    )
