"""Dividing a line of delimited text into cells, and finding the delimiter."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from surveycalc.errors import InputError, quoted
from surveycalc.formats.table.columns import has_position, read_heading

SPACES = " "
ALIGNED = "  "
"""Columns lined up with two or more spaces, so that a name may hold one."""
SHEET = "\x1f"
"""Between a spreadsheet's cells, which need no quoting."""

_NUMBER = re.compile(
    r"[NSEW]? ?[-+−]?\.?\d[\d.,:'\"°º′″’” \u00a0\u202f-]*(?:[eE][-+]?\d+|\(?[NSEW]\)?|m|usft|ift|ft)?"
)
_TWO_NUMBERS = re.compile(r"\d +\d{4}|\d{4} +\d")
_DMS = re.compile(
    r"(?<!\S)([NSEW] ?)?-?\d{1,3}[°º]? \d{1,2}['′]? \d{1,2}([.,]\d+)?[\"″]?(?(1)|( ?\(?[NSEW]\)?)?)(?!\S)"
)


def looks_numeric(cell: str) -> bool:
    return len(cell) < 40 and bool(_NUMBER.fullmatch(cell)) and not _TWO_NUMBERS.search(cell)


def require_decimal_point(cell: str) -> None:
    """For a length in a file whose decimal mark nothing else proves."""
    if "," in cell and "." not in cell:
        raise InputError(
            f"The comma in {quoted(cell)} could mark decimals or thousands. Use a decimal point."
        )


def has_numbers(cells: Sequence[str]) -> bool:
    """Whether two cells side by side are numbers, as a point's coordinates are."""
    return any(looks_numeric(one) and looks_numeric(other) for one, other in pairwise(cells))


@cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    between = {SPACES: r"\s+", ALIGNED: r"\s{2,}"}.get(delimiter, re.escape(delimiter))
    return re.compile(rf' *"((?:[^"]|"")*+)" *?(?={between}|$)'), re.compile(between)


def split(line: str, delimiter: str, *, angles: bool = False) -> list[str]:
    """A line's cells, untrimmed. Quotes count only round a whole cell, so 24" RCP keeps its inch mark."""
    in_quotes, between = _patterns(delimiter)
    if delimiter.startswith(SPACES):
        line = line.strip()
        if angles and delimiter == SPACES:
            line = _DMS.sub(lambda angle: angle[0].replace(" ", "\0"), line)
            return [cell.replace("\0", " ") for cell in split(line, delimiter)]
    if '"' not in line or delimiter == SHEET:
        return between.split(line)
    cells = []
    start = 0
    while True:
        enclosed = in_quotes.match(line, start)
        end = between.search(line, enclosed.end() if enclosed else start)
        if enclosed:
            cells.append(enclosed[1].replace('""', '"'))
        else:
            cells.append(line[start : end.start() if end else None])
        if not end:
            return cells
        start = end.end()


def trimmed(line: str, delimiter: str, *, angles: bool = False) -> list[str]:
    cells = [cell.strip() for cell in split(line, delimiter, angles=angles)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def find_delimiter(lines: Sequence[str]) -> str:
    """The delimiter that leaves the most digits in cells that are numbers."""
    rows = {mark: [trimmed(line, mark) for line in lines] for mark in ("\t", ";", "|", ",", ALIGNED, SPACES)}
    data = {mark: [row for row in cells if has_numbers(row)] for mark, cells in rows.items()}
    digits = {
        mark: sum(c.isdigit() for row in cells for cell in row if looks_numeric(cell) for c in cell)
        for mark, cells in data.items()
    }
    for mark in ("\t", ";", "|", ","):
        headed = any(has_position([read_heading(cell[:80]) for cell in row[:100]]) for row in rows[mark][:20])
        # Numbers in descriptions make spaces look a little better than the true delimiter, but never much.
        if headed or digits[mark] > 0.6 * max(digits.values()):
            return mark
    if not digits[SPACES]:
        return max("\t;,", key=lambda mark: sum(line.count(mark) for line in lines))
    # Prefer aligned columns, which let a name hold a space, unless that leaves two numbers in one cell.
    crowded = any(
        re.search(r"\d\.\d+ ", cell) and not _DMS.fullmatch(cell) for row in data[ALIGNED] for cell in row[:4]
    )
    narrow = min(map(len, data[ALIGNED]), default=0) < 3
    return ALIGNED if len(data[ALIGNED]) == len(data[SPACES]) and not crowded and not narrow else SPACES
