"""A table as fixed-width text, which is laid out ten times as fast. Its head still repeats on each sheet."""

from collections.abc import Sequence
from html import escape
from itertools import zip_longest
from textwrap import wrap

from django.utils.safestring import SafeString

from projects.documents.tables.table import Cell, Styled, Table
from surveycalc.formats.text import legible

# How many characters fill a line in each of the sizes that sheet.css gives a listing.
_LINE_CHARACTERS = 105
_SMALL_LINE_CHARACTERS = 130

_NARROWEST_TEXT_COLUMN = 14
_COLUMN_GAP = "  "
_ROWS_A_BLOCK = 5
"""A rule is drawn under each block, and a sheet never ends inside one."""

_Lines = list[str]


def fixed_width_listing(table: Table) -> SafeString | None:
    """None if the table is too wide for the sheet."""
    is_text = [index == 0 or column.is_text for index, column in enumerate(table.columns)]
    headings = [_lines(column.heading) for column in table.columns]
    rows = [[_lines(cell) for cell in row.cells] for row in table.rows]
    widths = _column_widths([headings, *rows], is_text)
    if widths is None:
        return None

    printed_rows = []
    for row, cells in zip(table.rows, rows, strict=True):
        text = escape(_row_text(cells, widths, is_text))
        printed_rows.append(f"<b>{text}</b>" if row.is_bold else text)
    blocks = [printed_rows[start : start + _ROWS_A_BLOCK] for start in range(0, len(rows), _ROWS_A_BLOCK)]
    body = "".join("<tr><td>{}</td></tr>".format("\n".join(block)) for block in blocks)
    head = escape(_row_text(headings, widths, is_text))
    classes = "listing small" if _line_length(widths) > _LINE_CHARACTERS else "listing"
    return SafeString(
        f'<table class="{classes}"><thead><tr><th>{head}</th></tr></thead><tbody>{body}</tbody></table>'
    )


def _lines(cell: Cell) -> _Lines:
    """Without control codes or runs of spaces, which would put the columns out of line."""
    plain = cell.text if isinstance(cell, Styled) else cell
    lines = plain if isinstance(plain, tuple) else (plain,)
    return [" ".join(legible(line).split()) for line in lines]


def _line_length(widths: Sequence[int]) -> int:
    return sum(widths) + len(_COLUMN_GAP) * (len(widths) - 1)


def _column_widths(rows: Sequence[Sequence[_Lines]], is_text: Sequence[bool]) -> list[int] | None:
    """Columns of text are narrowed until the line fits, the widest first. Figures are never divided."""
    widths = [max(len(line) for cell in column for line in cell) for column in zip(*rows, strict=True)]
    text_columns = [index for index, text in enumerate(is_text) if text]
    while _line_length(widths) > _SMALL_LINE_CHARACTERS:
        widest = max(text_columns, key=lambda index: widths[index])
        if widths[widest] <= _NARROWEST_TEXT_COLUMN:
            return None
        widths[widest] -= 1
    return widths


def _row_text(cells: Sequence[_Lines], widths: Sequence[int], is_text: Sequence[bool]) -> str:
    wrapped = [_wrapped(cell, width) for cell, width in zip(cells, widths, strict=True)]
    lines = []
    for parts in zip_longest(*wrapped, fillvalue=""):
        padded = [
            part.ljust(width) if text else part.rjust(width)
            for part, width, text in zip(parts, widths, is_text, strict=True)
        ]
        lines.append(_COLUMN_GAP.join(padded).rstrip())
    return "\n".join(lines)


def _wrapped(cell: _Lines, width: int) -> _Lines:
    lines = []
    for line in cell:
        lines += wrap(line, width) if len(line) > width else [line]
    return lines
