"""A long table of figures as fixed-width text, which is laid out ten times as fast. Its head still repeats on each sheet."""

import html
import re
from itertools import zip_longest
from textwrap import wrap

MOST_ROWS = 150
_LINE_CHARACTERS = 130
_ROWS_A_BLOCK = 5
_LEAST_TEXT = 14
_TABLE = re.compile(r'<table class="figures[^"]*">(.*?)</table>', re.DOTALL)
_ROW = re.compile(r"<tr([^>]*)>(.*?)</tr>", re.DOTALL)
_CELL = re.compile(r"<t[dh]([^>]*)>(.*?)</t[dh]>", re.DOTALL)


def _lines(markup: str) -> list[str]:
    """Every value in a template is escaped, so any tag here is the template's own."""
    return [" ".join(html.unescape(re.sub(r"<[^>]*>", "", part)).split()) for part in markup.split("<br>")]


def _widths(rows: list[list[list[str]]], is_text: list[bool]) -> list[int] | None:
    """Columns of words give way, the widest first. Figures are never divided."""
    widths = [max(len(line) for row in rows for line in row[column]) for column in range(len(is_text))]
    while sum(widths) + 2 * (len(widths) - 1) > _LINE_CHARACTERS:
        widest = max((column for column, text in enumerate(is_text) if text), key=widths.__getitem__)
        if widths[widest] <= _LEAST_TEXT:
            return None
        widths[widest] -= 1
    return widths


def _as_text(table: re.Match[str]) -> str:
    if table[1].count("<tr") <= MOST_ROWS or "span=" in table[1] or "<caption" in table[1]:
        return table[0]
    found = [(attributes, _CELL.findall(row)) for attributes, row in _ROW.findall(table[1])]
    is_text = [column == 0 or 'class="t' in attributes for column, (attributes, _) in enumerate(found[0][1])]
    rows = [[_lines(markup) for _, markup in cells] for _, cells in found]
    if any(len(row) != len(is_text) for row in rows) or not (widths := _widths(rows, is_text)):
        return table[0]

    def printed(row: list[list[str]], is_bold: bool) -> str:
        cells = [
            [part for line in cell for part in (wrap(line, width) if len(line) > width else [line])]
            for cell, width in zip(row, widths, strict=True)
        ]
        lines = (
            "  ".join(
                (part.ljust if text else part.rjust)(width)
                for part, width, text in zip(parts, widths, is_text, strict=True)
            )
            for parts in zip_longest(*cells, fillvalue="")
        )
        escaped = html.escape("\n".join(line.rstrip() for line in lines))
        return f"<b>{escaped}</b>" if is_bold else escaped

    head, *body = (
        printed(row, "origin" in attributes) for row, (attributes, _) in zip(rows, found, strict=True)
    )
    blocks = ("\n".join(body[start : start + _ROWS_A_BLOCK]) for start in range(0, len(body), _ROWS_A_BLOCK))
    size = "small" if sum(widths) + 2 * (len(widths) - 1) > 105 else ""
    return (
        f'<table class="listing {size}"><thead><tr><th>{head}</th></tr></thead><tbody>'
        + "".join(f"<tr><td>{block}</td></tr>" for block in blocks)
        + "</tbody></table>"
    )


def with_long_tables_as_text(page: str) -> str:
    return _TABLE.sub(_as_text, page)
