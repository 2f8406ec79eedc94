"""The top of a sheet, to be set in a page. The content policy lets no page frame the sheet itself."""

import re

from django.utils.safestring import SafeString, mark_safe

from projects.documents.catalog import Sheet
from projects.documents.edition import Edition
from projects.documents.render import render_html

_MOST_ROWS = 60
"""More than one page holds, so the cut is never in view."""


def _shortened(html: str) -> str:
    """`html` runs to the end of one table's rows."""
    before, start, body = html.rpartition("<tbody>")
    rows = body.split("</tr>")
    if not start or len(rows) <= _MOST_ROWS:
        return html
    return before + start + "</tr>".join([*rows[:_MOST_ROWS], ""])


def preview_html(edition: Edition, sheet: Sheet) -> SafeString:
    """The sheet's template has escaped every typed text, so the only tags are its own."""
    body = re.split(r"</?body\b[^>]*>", render_html(edition, sheet))[1]
    *tables, rest = body.split("</tbody>")
    return mark_safe("</tbody>".join([*map(_shortened, tables), rest]))
