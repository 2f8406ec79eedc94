"""One template to HTML and to PDF."""

import re
from collections.abc import Mapping
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from projects.documents.catalog import Sheet
from projects.documents.edition import Edition
from projects.documents.pdf_process import pdf_in_subprocess
from surveycalc.formats.text import legible

STYLES = ("working.css", "documents/sheet.css")

_SPACE_ENDING_A_LINE = re.compile(r"(?<!\s)\s+(?=<br>|</(?:p|li|td|th|h1|h2|figcaption)>)", re.ASCII)
"""A browser ignores it. WeasyPrint widens the column for it, and may break a full line after its first word."""


def _sheet_context(edition: Edition, sheet: Sheet) -> dict[str, Any]:
    return {"edition": edition, "data": edition.data, "results": edition.data["results"], "sheet": sheet}


def render_html(edition: Edition, sheet: Sheet, screen: Mapping[str, Any] | None = None) -> str:
    """`screen` adds what only the browser shows: links, and whether the revision is superseded."""
    context = {**_sheet_context(edition, sheet), "screen": screen, "styles": STYLES}
    return render_to_string(sheet.template, context)


def render_pdf(edition: Edition, sheet: Sheet) -> bytes:
    return template_to_pdf(sheet.template, _sheet_context(edition, sheet))


def template_to_pdf(template: str, context: Mapping[str, Any]) -> bytes:
    """`for_pdf` tells the `render_table` tag to print a long table as a fixed-width listing."""
    return html_to_pdf(render_to_string(template, {**context, "for_pdf": True}))


def html_to_pdf(html: str) -> bytes:
    stylesheets = [str(finders.find(name)) for name in STYLES]
    return pdf_in_subprocess(_SPACE_ENDING_A_LINE.sub("", legible(html)), stylesheets)
