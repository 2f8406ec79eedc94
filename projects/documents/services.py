"""PDFs: rendered afresh while preliminary, stored once checked or issued."""

import logging

from django.utils import timezone

from projects.documents.catalog import Sheet, sheets_for
from projects.documents.edition import Edition
from projects.documents.render import render_pdf
from projects.review.models import DamagedRecord, Revision, sha256


def pdf_of(edition: Edition, sheet: Sheet, *, just_signed: bool = False) -> bytes:
    """Call it outside any transaction, as rendering is slow."""
    if not (edition.revision and edition.is_final):
        return render_pdf(edition, sheet)
    stored = edition.revision.pdfs.filter(sheet=sheet.slug).first()
    if stored is None:
        content = render_pdf(edition, sheet)
        made_later_at = None if just_signed else timezone.now()
        stored, _ = edition.revision.pdfs.get_or_create(
            sheet=sheet.slug,
            defaults={"content": content, "sha256": sha256(content), "made_later_at": made_later_at},
        )
    if sha256(bytes(stored.content)) != stored.sha256:
        raise DamagedRecord(f"The stored {sheet.title} of {edition.label} does not match its hash.")
    return bytes(stored.content)


def store_checked_pdfs(revision: Revision, *, just_signed: bool = False) -> None:
    """The signature stands even if this fails: a missing PDF is made when it is first asked for."""
    try:
        for sheet in sheets_for(revision.data):
            pdf_of(Edition(revision.data, revision), sheet, just_signed=just_signed)
    except Exception:
        logging.getLogger(__name__).exception("The PDFs of %s could not be stored.", revision)
