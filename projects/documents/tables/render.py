"""A table as HTML, or as a fixed-width listing where it would be slow to lay out in a PDF."""

from html import escape

from django.utils.safestring import SafeString

from projects.documents.tables.fixed_width import fixed_width_listing
from projects.documents.tables.table import Cell, Column, Styled, Table

MOST_PDF_ROWS = 150
"""Counting the row of headings."""


def render_table(table: Table, *, for_pdf: bool) -> SafeString:
    is_long = 1 + len(table.rows) > MOST_PDF_ROWS
    if for_pdf and is_long and (listing := fixed_width_listing(table)):
        return listing
    return _html_table(table)


def _html_table(table: Table) -> SafeString:
    head = "".join(f"<th{_heading_class(column)}>{_html(column.heading)}</th>" for column in table.columns)
    cell_classes = [_cell_class(column) for column in table.columns]
    body = []
    for row in table.rows:
        cells = "".join(
            f"<td{attribute}>{_html(cell)}</td>"
            for attribute, cell in zip(cell_classes, row.cells, strict=True)
        )
        body.append(f'<tr class="origin">{cells}</tr>\n' if row.is_bold else f"<tr>{cells}</tr>\n")
    return SafeString(
        f"<table{_class_attribute('figures', table.css_class)}>\n"
        f"<thead><tr>{head}</tr></thead>\n"
        f"<tbody>\n{''.join(body)}</tbody>\n"
        "</table>"
    )


def _html(cell: Cell) -> str:
    if isinstance(cell, Styled):
        return cell.html
    if isinstance(cell, tuple):
        return "<br>".join(escape(line) for line in cell)
    return escape(cell)


def _heading_class(column: Column) -> str:
    return _class_attribute("t" if column.is_text else "")


def _cell_class(column: Column) -> str:
    return _class_attribute("t" if column.is_text else "", "wraps" if column.wraps else "")


def _class_attribute(*names: str) -> str:
    classes = " ".join(name for name in names if name)
    return f' class="{classes}"' if classes else ""
