"""Writing one project as a file that another office can import. docs/formats.md describes the file."""

import io
import zipfile
from typing import Any

from django.db import transaction

from projects.accounts.models import Office
from projects.models import Project
from projects.review.models import Revision
from projects.storage import envelope

PROJECT_FILE_KIND = "project file"
_RESULTS_TO_COMPARE = ("system", "factor", "geoid_sources")


@transaction.atomic
def export_project(project_id: int) -> bytes:
    project = Project.objects.select_for_update().get(pk=project_id)
    events = project.events.order_by("pk")
    manifest: dict[str, Any] = {
        "office": Office.get().name,
        "project": project.typed(),
        "typed_alignments": list(project.alignments.filter(is_typed=True).values_list("name", flat=True)),
        "status": project.status,
        "locked_revision": project.locked_revision,
        "unlock_reason": project.unlock_reason,
        "example": project.example,
        "log": [[event.actor_name, event.at.isoformat(), event.action, event.changes] for event in events],
        "results": {key: project.results[key] for key in _RESULTS_TO_COMPARE if key in project.results},
        "revisions": [],
    }
    file = io.BytesIO()
    with envelope.writing(file, PROJECT_FILE_KIND, manifest) as archive:
        for revision in project.revisions.order_by("number"):
            manifest["revisions"].append(_write_revision(archive, revision))
    return file.getvalue()


def _write_revision(archive: zipfile.ZipFile, revision: Revision) -> dict[str, Any]:
    """Write its content and PDFs, and return its entry for the manifest."""
    archive.writestr(f"revisions/{revision.number}/revision.json", revision.content)
    pdfs = list(revision.pdfs.all())
    for pdf in pdfs:
        archive.writestr(f"revisions/{revision.number}/{pdf.sheet}.pdf", bytes(pdf.content))
    made_later = {pdf.sheet: pdf.made_later_at.isoformat() for pdf in pdfs if pdf.made_later_at}
    return {
        "sha256": revision.sha256,
        "state": revision.state,
        "decision": revision.decision,
        "calculated_at": revision.calculated_at.isoformat(),
        "decided_at": revision.decided_at.isoformat() if revision.decided_at else None,
        "pdfs": {pdf.sheet: pdf.sha256 for pdf in pdfs},
        **({"pdfs_made_later": made_later} if made_later else {}),
        "comments": [
            [comment.author_name, comment.at.isoformat(), comment.text, comment.station]
            for comment in revision.comments.all()
        ],
    }
