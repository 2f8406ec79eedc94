"""Delimited text as people save it.

Ordinary lines are divided in bulk. A line with quotes or too many cells is divided singly, with more care.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl

from surveycalc.errors import InputError
from surveycalc.formats.table.cells import (
    ALIGNED,
    SHEET,
    SPACES,
    find_delimiter,
    has_numbers,
    looks_numeric,
    split,
    trimmed,
)
from surveycalc.formats.table.columns import ANGLES, NUMERIC, Column
from surveycalc.formats.table.layout import COMMENT, Layout, NoPoints, find_layout
from surveycalc.formats.table.model import Hints, Table
from surveycalc.formats.table.plain_rows import plain_cells
from surveycalc.formats.table.shifted_cells import blank_cells, commas_in_elevations, commas_in_numbers
from surveycalc.formats.text import MOST_POINTS, require_count

_SAMPLE_LINES = 300
_LONGEST_LINE = 20_000
MOST_COLUMNS = 200
_MOST_CELLS = 40_000_000
_BLOCK_LINES = 100_000
_DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}


def read_delimited(text: str, hints: Hints, delimiter: str = "") -> Table:
    count = text.count("\n")
    if not text.endswith("\n"):
        count += 1
    # Blank lines are not points, but they take memory before they are dropped.
    require_count(count - 2 * MOST_POINTS)
    sample = text[: _SAMPLE_LINES * _LONGEST_LINE // 10].split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    _require_short_lines(pl.Series(sample))
    delimiter = delimiter or find_delimiter([line[:1000] for line in sample if line.strip()][:60])
    layout = find_layout(sample, delimiter, hints)
    columns = layout.columns
    notes = layout.notes
    faults = dict[int, str]()
    if len(columns) > MOST_COLUMNS or len(columns) * count > _MOST_CELLS:
        raise InputError(
            f"The file is past the limit of {MOST_COLUMNS} columns or {_MOST_CELLS:,} cells. Divide it."
        )
    if cells := plain_cells(text, delimiter, layout, count):
        rows = np.arange(layout.first, count) + 1
        require_count(len(rows))
    else:
        body, skipped = _body(text, delimiter, layout)
        # Text that follows the last heading needs a column to go into.
        has_spare = all(column.role in (*NUMERIC, "name") for column in columns)
        if has_spare:
            columns = [*columns, Column.unnamed(len(columns))]
        cells, faults = _divide(body["line"], delimiter, columns, has_spare)
        rows = body["row"].to_numpy().astype(np.int64)
        notes = notes + skipped
    if delimiter == ",":
        faults |= commas_in_elevations(cells, columns)
    width = 1 + max(i for i, column in enumerate(columns) if _holds_anything(column, cells[i]))
    return Table(
        kind=f"Text divided by {_DELIMITER_NAMES.get(delimiter, 'spaces')}",
        columns=columns[:width],
        cells=cells[:width],
        rows=rows,
        notes=notes,
        faults=faults,
        skipped_title=layout.skipped_title,
    )


def _require_short_lines(lines: pl.Series) -> None:
    lengths = lines.str.len_bytes().to_numpy()
    if lengths.max() > _LONGEST_LINE:
        raise InputError(
            f"Row {lengths.argmax() + 1} is over {_LONGEST_LINE:,} characters long, so it is no point."
        )


def _holds_anything(column: Column, cells: pl.Series) -> bool:
    has_heading = bool(column.heading) and not column.is_unnamed
    return has_heading or bool(column.role) or bool((cells != "").any())


def _body(text: str, delimiter: str, layout: Layout) -> tuple[pl.DataFrame, list[str]]:
    """The numbered lines that are points: not blank, a rule, a comment or a repeated header."""
    lines = pl.Series([text]).str.split("\n").explode()
    _require_short_lines(lines)
    numbered = pl.DataFrame({"line": lines}).with_row_index("row", 1)
    line = pl.col("line")
    comment = line.str.contains(f"^{COMMENT}")
    hidden = numbered.filter(comment).filter(line.str.contains(r"\d{4}[.,]\d+\W+\d{4,}[.,]\d"))["row"]
    notes = []
    if len(hidden):
        notes.append(f"Row {hidden[0]} looks like a point but is a comment ({len(hidden)} in all).")
    skipped = comment | line.str.contains(r'^[\s,;|"=_\x1f-]*$')
    if layout.header_line is not None:
        skipped |= line == layout.header_line
    body = numbered.slice(layout.first).filter(~skipped)
    require_count(len(body))
    if not len(body):
        raise NoPoints("There is a header, but no points under it.")
    if '"' in text and delimiter != SHEET:
        body = _join_quoted_lines(body, delimiter)
    return body, notes


def _join_quoted_lines(body: pl.DataFrame, delimiter: str) -> pl.DataFrame:
    """Join a quoted cell's lines. An inch mark may open no cell, so a line with coordinates is never taken in."""
    odd = np.flatnonzero((body["line"].str.count_matches('"', literal=True) % 2).to_numpy())
    joined = {}
    keep = np.ones(len(body), bool)
    for start, end in zip(odd.tolist(), odd[1:].tolist(), strict=False):
        if not keep[start] or end - start > 20:
            continue
        parts = body["line"][start : end + 1].to_list()
        whole = "\n".join(parts)
        inside = [
            cell
            for cell in split(whole, delimiter)
            if cell.count("\n") == end - start and f'"{cell}"' in whole.replace('""', '"')
        ]
        if inside and not any(has_numbers(trimmed(part, delimiter)) for part in inside[0].split("\n")):
            joined[start] = whole
            keep[start + 1 : end + 1] = False
    if not joined:
        return body
    lines = body["line"].scatter(list(joined), list(joined.values()))
    return body.with_columns(lines).filter(pl.Series(keep))


def _divide(
    lines: pl.Series, delimiter: str, columns: list[Column], has_spare: bool
) -> tuple[list[pl.Series], dict[int, str]]:
    """Each column's cells, and the faults by index. With `has_spare`, the last column is not in the header."""
    width = len(columns)
    line = pl.col("line")
    mark = delimiter
    spaced = delimiter in (SPACES, ALIGNED)
    angles = any(column.role in ANGLES for column in columns)
    if spaced:
        line = line.str.strip_chars().str.replace_all(r"\s{2,}" if delimiter == ALIGNED else r"\s+", SHEET)
        mark = SHEET
    parts = lines.to_frame().select(line.str.splitn(mark, width)).unnest("line")
    last = parts.to_series(width - 1).fill_null("")
    has_surplus = last != "" if has_spare else last.str.contains(mark, literal=True)
    needs_care = has_surplus | lines.str.contains('"', literal=True) | (spaced and angles)
    cells = parts.select(pl.all().str.strip_chars().fill_null("")).get_columns()
    faults = {}
    indexes = np.flatnonzero(needs_care.to_numpy())
    for start in range(0, len(indexes), _BLOCK_LINES):
        block = indexes[start : start + _BLOCK_LINES]
        rows = []
        for index, text in zip(block.tolist(), lines.gather(block).to_list(), strict=True):
            row, fault = _fit(split(text, delimiter, angles=angles), delimiter, columns, has_spare)
            rows.append(row)
            if fault:
                faults[index] = fault
        cells = [
            series.scatter(block, pl.Series(values, dtype=pl.String))
            for series, values in zip(cells, zip(*rows, strict=True), strict=True)
        ]
    if delimiter == ",":
        faults |= commas_in_numbers(lines, cells, columns)
    elif spaced and not angles:
        faults |= blank_cells(lines)
    return cells, faults


def _fit(
    cells: list[str], delimiter: str, columns: Sequence[Column], has_spare: bool
) -> tuple[list[str], str]:
    """One line's cells, one for each column, and its fault if it has one."""
    while cells and not cells[-1].strip():
        cells.pop()
    width = len(columns)
    row = cells + [""] * (width - len(cells))
    if len(cells) > width:
        row = _with_surplus_joined(cells, delimiter, columns)
    has_stray_number = has_spare and len(cells) >= width and looks_numeric(cells[width - 1].strip())
    if not row or has_stray_number:
        headed = width - 1 if has_spare else width
        fault = f"It has {len(cells)} cells where there are {headed} columns. Look for a stray delimiter."
        return [""] * width, fault
    return [cell.strip() for cell in row], ""


def _with_surplus_joined(cells: list[str], delimiter: str, columns: Sequence[Column]) -> list[str]:
    """Surplus cells are parts of a text that held the delimiter. Empty if no column can hold such a text."""
    surplus = len(cells) - len(columns)
    joint = " " if delimiter in (ALIGNED, SHEET) else delimiter
    row: list[str] = []
    for index in reversed(range(len(columns))):
        role = columns[index].role
        if role == "description" or (not role and index == len(columns) - 1):
            end = index + surplus + 1
            row = [*cells[:index], joint.join(cells[index:end]), *cells[end:]]
            if _numbers_are_in_place(row, columns):
                break
    return row


def _numbers_are_in_place(row: Sequence[str], columns: Sequence[Column]) -> bool:
    return all(
        not cell.strip() or looks_numeric(cell.strip())
        for cell, column in zip(row, columns, strict=True)
        if column.role in NUMERIC
    )
