"""Rows whose cells have shifted, and would otherwise read as other numbers. Each function gives faults by index."""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from surveycalc.formats.table.columns import NUMERIC, Column

_GROUPED_PAIR = r"(^|,)\s*[1-9]\d{0,2}(,\d{3})+\.\d+\s*,\s*[1-9]\d{0,2}(,\d{3})+\.\d"
_DECIMAL_PAIR = r"^[^.]*?(^|,)\s*\d{5,},\d{1,8},\s*\d{5,},\d{1,8}(,|$)"
_COMMAS = (
    "Commas divide the cells and also stand inside the numbers. Take them out of the numbers, or use tabs."
)


def commas_in_numbers(
    lines: pl.Series, cells: Sequence[pl.Series], columns: Sequence[Column]
) -> dict[int, str]:
    first = next(series for series, column in zip(cells, columns, strict=True) if column.role in NUMERIC)
    whole = np.flatnonzero(~first.str.contains(".", literal=True).to_numpy())
    cut = lines.gather(whole).str.contains(f"{_GROUPED_PAIR}|{_DECIMAL_PAIR}").to_numpy()
    return dict.fromkeys(whole[cut].tolist(), _COMMAS)


def commas_in_elevations(cells: Sequence[pl.Series], columns: Sequence[Column]) -> dict[int, str]:
    """1,300.10 would be an elevation of 1."""
    for column, heights, following in zip(columns, cells, cells[1:], strict=False):
        if column.role == "elevation":
            short = np.flatnonzero((heights.str.len_bytes() <= 2).to_numpy())
            looks_like_thousands = heights.gather(short).str.contains(r"^[1-9]\d?$")
            looks_like_the_rest = following.gather(short).str.contains(r"^\d{3}\.\d+(,|$)")
            cut = looks_like_thousands & looks_like_the_rest
            return dict.fromkeys(short[cut.to_numpy()].tolist(), _COMMAS)
    return {}


def blank_cells(lines: pl.Series) -> dict[int, str]:
    """In columns lined up with spaces, a blank cell pulls the next value into its place."""
    counts = lines.str.count_matches(r"\S+").to_numpy()
    full = [match.span() for match in re.finditer(r"\S+", lines[int(counts.argmax())])]
    faults = {}
    for index in np.flatnonzero((counts < len(full)) & lines.str.contains(r"\S {6,}\S").to_numpy()).tolist():
        spans = [match.span() for match in re.finditer(r"\S+", lines[index])]
        for place in range(1, len(spans)):
            start, _ = spans[place]
            previous_start, previous_end = spans[place - 1]
            is_past_its_column = start > full[place][1]
            previous_is_in_its_column = previous_start < full[place - 1][1]
            if start - previous_end >= 6 and is_past_its_column and previous_is_in_its_column:
                faults[index] = (
                    "A cell seems to be blank, which spaces cannot show. Fill it with -, or use commas or tabs."
                )
    return faults
