"""One template to HTML and to PDF."""

from collections.abc import Mapping
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from projects.documents.catalog import Sheet
from projects.documents.edition import Edition
from projects.documents.long_tables import with_long_tables_as_text
from projects.documents.pdf_process import pdf_in_subprocess
from surveycalc.formats.text import legible

STYLES = ("working.css", "documents/sheet.css")


def render_html(edition: Edition, sheet: Sheet, screen: Mapping[str, Any] | None = None) -> str:
    """`screen` adds what only the browser shows: links, and whether the revision is superseded."""
    context = {"edition": edition, "data": edition.data, "results": edition.data["results"], "sheet": sheet}
    return render_to_string(sheet.template, {**context, "screen": screen, "styles": STYLES})


def render_pdf(edition: Edition, sheet: Sheet) -> bytes:
    return html_to_pdf(render_html(edition, sheet))


def html_to_pdf(html: str) -> bytes:
    return pdf_in_subprocess(
        with_long_tables_as_text(legible(html)), [str(finders.find(name)) for name in STYLES]
    )
