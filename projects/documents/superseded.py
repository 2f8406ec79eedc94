"""A superseded sheet's PDF as it was issued, with a stamp laid over every page."""

import io
import logging

from django.template.loader import render_to_string

from projects.documents.catalog import Sheet
from projects.documents.edition import Edition
from projects.documents.render import html_to_pdf, render_pdf
from projects.documents.services import pdf_of
from projects.review.models import Revision


def stamped_copy(edition: Edition, sheet: Sheet, later: Revision) -> bytes:
    from pypdf.errors import PyPdfError

    stamp = html_to_pdf(render_to_string("documents/superseded.html", {"sheet": sheet, "later": later}))
    issued = pdf_of(edition, sheet)
    try:
        return _overlaid(issued, stamp)
    except PyPdfError:
        # An imported PDF is whatever the other office's file held.
        logging.getLogger(__name__).exception(
            "The stored %s of %s cannot be read.", sheet.title, edition.label
        )
        return _overlaid(render_pdf(edition, sheet), stamp)


def _overlaid(pdf: bytes, stamp: bytes) -> bytes:
    from pypdf import PdfReader, PdfWriter, Transformation

    overlay = PdfReader(io.BytesIO(stamp)).pages[0]
    copy = PdfWriter(clone_from=PdfReader(io.BytesIO(pdf)))
    for page in copy.pages:
        across = page.mediabox.width / overlay.mediabox.width
        up = page.mediabox.height / overlay.mediabox.height
        page.merge_transformed_page(overlay, Transformation().scale(across, up))
        page.compress_content_streams()
    title = copy.metadata.title if copy.metadata else None
    copy.add_metadata({"/Title": f"SUPERSEDED: {title or 'sheet'}"})
    file = io.BytesIO()
    copy.write(file)
    return file.getvalue()
