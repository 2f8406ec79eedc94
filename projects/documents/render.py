"""One template to HTML and to PDF."""

import threading
from collections.abc import Mapping
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from projects.documents.catalog import Sheet
from projects.documents.edition import Edition

STYLES = ("working.css", "documents/sheet.css")
# Pango's font map is not safe between threads, and renders would only share one interpreter anyway.
_ONE_AT_A_TIME = threading.Lock()


def render_html(edition: Edition, sheet: Sheet, screen: Mapping[str, Any] | None = None) -> str:
    """`screen` adds what only the browser shows: links, and whether the revision is superseded."""
    context = {"edition": edition, "data": edition.data, "results": edition.data["results"], "sheet": sheet}
    return render_to_string(sheet.template, {**context, "screen": screen, "styles": STYLES})


def render_pdf(edition: Edition, sheet: Sheet) -> bytes:
    return html_to_pdf(render_html(edition, sheet))


def html_to_pdf(html: str) -> bytes:
    from weasyprint import CSS, HTML, URLFetcher

    fetcher = URLFetcher(allowed_protocols=["data"])
    with _ONE_AT_A_TIME:
        styles = [CSS(filename=finders.find(name)) for name in STYLES]
        return bytes(HTML(string=html, url_fetcher=fetcher).write_pdf(stylesheets=styles))
