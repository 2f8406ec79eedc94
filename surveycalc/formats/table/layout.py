"""Where a table of points begins, and what its columns hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from surveycalc.errors import InputError, quoted
from surveycalc.formats.table.cells import ALIGNED, SHEET, SPACES, has_numbers, looks_numeric, trimmed
from surveycalc.formats.table.columns import (
    NUMERIC,
    Column,
    has_position,
    is_unit,
    read_header,
    read_heading,
    read_order,
)
from surveycalc.formats.table.model import Hints

COMMENT = r"\s*(#|//|!|;\s*[^;]*$)"
_COORDINATES = re.compile(r"\d\d[.,]\d+\W+\d{2,}[.,]\d")
_NO_ELEVATION = ("", "-", "n/a", "na", "null", "?")
_ELEVATION = re.compile(r"[-+−]?[\d.,]*\d[\dOl.,]*( ?(m|ft|usft|ift|'))?( *#.*)?", re.IGNORECASE)
_SHIFTED = re.compile(r"\d{1,4} \d{5,}\.\d+ \d{5,}\.\d|\d{1,3} \d{3}\.\d+ \d{1,3} \d{3}\.\d")
_ASK_ORDER = "Say what the columns hold (on the command line, --order), or add a header."
_SPACED_HEADING = re.compile(
    r"(?:(?:point|pt|station) (?:name|id|number|no\.?|#)|(?:geoid|ellipsoid(?:al)?|ortho(?:metric)?) height"
    r"|(?:scale|combined) factor|\S+)(?: ?[(\[][^)\]]*[)\]])?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    columns: list[Column]
    first: int
    """The index of the first line after the titles and the header."""
    header_line: str | None
    notes: list[str]


def _is_point(cells: Sequence[str]) -> bool:
    """A first point with a mistyped coordinate must be reported, not skipped as a title."""
    numbers = [cell for cell in cells[1:4] if looks_numeric(cell)]
    mistyped = any(re.fullmatch(r"[\dA-Z]?\d{3}[\dA-Z]*[.,]\w+", cell, re.IGNORECASE) for cell in cells[1:3])
    coordinate = len(cells) > 2 and (
        mistyped or any(re.search(r"\d{3}[.,]\d|\d{6}", cell) for cell in numbers)
    )
    return (
        coordinate
        or has_numbers(cells[:3])
        or has_numbers([c if re.search(r"\d[.,]\d", c) else "" for c in cells])
    )


def _headings(line: str, delimiter: str) -> list[str]:
    line = re.sub(r"^\s*(#+|//|!)\s*\w+: *", "", line)  # "# Format: P,N,E,Z,D"
    line = re.sub(r"^\s*(#+|//|!)\s*(?=[\w\"])(?!(?i:north|east|lat|[nexy]\b))", "", line)
    if delimiter in (SPACES, ALIGNED) and '"' not in line:
        by_columns = trimmed(line, ALIGNED)
        return (
            by_columns
            if has_position([read_heading(h) for h in by_columns])
            else _SPACED_HEADING.findall(line)
        )
    return trimmed(line, delimiter)


def _is_header(line: str, delimiter: str) -> bool:
    headings = _headings(line, delimiter)
    known = [column for column in map(read_heading, headings[:200]) if column.role]
    # A title such as "Northing and Easting of the control" is a sentence, not a header.
    return has_position(known) and (delimiter not in (SPACES, ALIGNED) or 2 * len(known) >= len(headings))


def find_layout(lines: Sequence[str], delimiter: str, hints: Hints) -> Layout:
    """`lines` are the first of the file."""
    rows = [[] if re.match(COMMENT, line) else trimmed(line, delimiter) for line in lines]
    start = next((index for index, row in enumerate(rows) if _is_point(row)), len(rows))
    order = read_order(hints.order) if hints.order else []
    # A title may hold numbers too, so the header is looked for down to the first sure pair of coordinates.
    sure = next(
        (index for index in range(start, len(rows)) if _COORDINATES.search(" ".join(rows[index]))), len(rows)
    )
    candidates = [*reversed(range(start)), *range(start, min(sure, start + 30))]
    header = next((index for index in candidates if _is_header(lines[index], delimiter)), None)
    if header is None:
        if start == len(rows):
            raise NoPoints("No points were found. Each row needs a name, a northing and an easting.")
        if re.search(r"\d\W? ?[NS]\b.*\d\W? ?[EW]\b", lines[start]):
            rows = [
                row and trimmed(line, delimiter, angles=True) for row, line in zip(rows, lines, strict=True)
            ]
        layout = _without_header(rows, start, delimiter, order, hints.frame == "geographic")
    else:
        layout = _with_header(lines, rows, header, delimiter, order, hints)
    titles = [index for index in range(start if header is None else header) if rows[index]]
    if titles and not lines[titles[0]].startswith("sep="):
        more = f" and {len(titles) - 1} more" if len(titles) > 1 else ""
        layout.notes.append(
            f"Skipped as a title: row {titles[0] + 1}, {quoted(' '.join(rows[titles[0]]))}{more}."
        )
    if (
        header is not None
        and re.match(COMMENT, lines[header])
        and not lines[header].startswith(("#,", "#;", "#\t"))
    ):
        layout.notes.append(
            f"The comment in row {header + 1}, {quoted(lines[header])}, was used as the header."
        )
    if hidden := [
        n
        for n, line in enumerate(lines[: layout.first], 1)
        if re.match(COMMENT, line) and _COORDINATES.search(line)
    ]:
        layout.notes.append(
            f"Row {hidden[0]} looks like a point but is a comment ({len(hidden)} at the top of the file)."
        )
    return layout


def _assigned(columns: Sequence[Column], roles: Sequence[str]) -> list[Column]:
    """The user's roles on the file's columns; one that neither names is carried through."""
    width = max(len(columns), len(roles))
    columns = [*columns, *(Column(f"column {index + 1}") for index in range(len(columns), width))]
    return [
        replace(c, role=role, frame=c.frame if role == c.role else "")
        for c, role in zip(columns, [*roles, *[""] * width], strict=False)
    ]


def _with_header(
    lines: Sequence[str],
    rows: Sequence[list[str]],
    header: int,
    delimiter: str,
    order: list[str],
    hints: Hints,
) -> Layout:
    headings = _headings(lines[header], delimiter)
    first = header + 1
    notes = list[str]()
    if (
        first < len(rows)
        and any(re.search("[A-Za-z]", cell) for cell in rows[first])
        and all(map(is_unit, rows[first]))
    ):
        if delimiter in (SPACES, ALIGNED):
            raise InputError(
                f"Row {first + 1}: units under spaced columns cannot be matched to them. Put them in the header."
            )
        units = [*rows[first], *[""] * len(headings)]
        headings = [f"{heading} {unit}".strip() for heading, unit in zip(headings, units, strict=False)]
        first = first + 1
    if "," in hints.order:
        return Layout(
            _assigned([read_heading(heading) for heading in headings], order), first, lines[header], notes
        )
    columns = read_header(headings, hints.frame)
    roles = [column.role for column in columns]
    if "name" not in roles and not headings[0]:
        columns[0] = Column("", "name")
    if order and [role for role in roles if role in ("northing", "easting")] != [
        role for role in order if role in ("northing", "easting")
    ]:
        notes.append(f"The header gives the column order, so {hints.order} was not used.")
    for column in columns:
        if column.role == "elevation" and re.match(
            r"(h|ht|hgt|height|alt|altitude)\b", column.heading.lower()
        ):
            notes.append(f"{quoted(column.heading)} was read as elevation, not as ellipsoid height.")
        if column.role in ("latitude", "longitude") and "dms" in column.heading.lower():
            _refuse_packed_angles(rows[first:], columns.index(column), column)
    return Layout(columns, first, lines[header], notes)


def _refuse_packed_angles(rows: Sequence[list[str]], index: int, column: Column) -> None:
    if any(re.fullmatch(r"-?\d+[.,]\d+", row[index]) for row in rows if len(row) > index):
        raise InputError(
            f"{quoted(column.heading)} holds plain numbers, which could be decimal degrees or DD.MMSS. "
            'Write degrees, minutes and seconds apart, or take "DMS" out of the heading.'
        )


def _without_header(
    rows: Sequence[list[str]], start: int, delimiter: str, order: list[str], geographic: bool
) -> Layout:
    points = [row for row in rows[start:] if row]
    above = next((row for row in reversed(rows[:start]) if row), [])
    named = any(read_heading(cell).role in NUMERIC for cell in above[:200])
    like_header = len(above) > 2 and (
        named or (len(above) == len(points[0]) and delimiter not in (SPACES, ALIGNED))
    )
    if order:
        columns = [read_heading(heading) for heading in above] if like_header else []
        width = 0 if order[-1] == "description" or delimiter == SPACES else max(map(len, points))
        return Layout(_assigned(columns, order + [""] * (width - len(order))), start, None, [])
    if like_header:
        raise UnknownColumns(
            f"The header {quoted(', '.join(above))} does not name a northing and an easting, "
            f"or a latitude and a longitude. {_ASK_ORDER}"
        )
    empty = (
        min(next(index for index, cell in enumerate(row) if cell) for row in points)
        if delimiter == SHEET
        else 0
    )
    points = [row[empty:] for row in points]
    if len(points[0]) < 3 or all(re.fullmatch(r"-?\d{4,}[.,]\d\d+", row[0]) for row in points):
        raise UnknownColumns(
            f"The rows do not begin with a point name, so their order is not known. {_ASK_ORDER}"
        )
    if all(len(row) == 5 and re.fullmatch(r"(0?[.,]99[89]|1[.,]00[01])\d{3,}", row[4]) for row in points):
        raise UnknownColumns(
            f"The fifth column looks like a factor: a combined factor, or a scale factor? {_ASK_ORDER}",
            likely="name,northing,easting,elevation,combined_factor",
        )
    if delimiter == SPACES and any(_SHIFTED.match(" ".join(row[1:5])) for row in points):
        raise InputError(
            "A name or a number seems to be divided by a space, so the columns have shifted. Use commas or tabs."
        )
    order = [""] * empty + _likely_order(points, geographic)
    note = f"There is no header, so the columns were read as {', '.join(filter(None, order))}."
    return Layout(_assigned([], order), start, None, [note])


def _likely_order(points: Sequence[list[str]], geographic: bool) -> list[str]:
    """PNEZD; PNED where the fourth column is text; latitude and longitude where they are marked or asked for."""
    fourth = [row[3] for row in points if len(row) > 3 and row[3].lower() not in _NO_ELEVATION]
    heights = [cell for cell in fourth if _ELEVATION.fullmatch(cell)]
    is_text = 2 * len(heights) < len(fourth) and not any(re.search(r"\d[.,]\d", cell) for cell in heights)
    order = read_order("PNED" if is_text else "PNEZD")
    marks = "".join(points[0][1:3])
    if re.fullmatch(r"[^NSEW]*[EW][^NSEW]*[NS][^NSEW]*", marks):
        order[1:3] = "longitude", "latitude"
    elif geographic or re.fullmatch(r"[^NSEW]*[NS][^NSEW]*[EW][^NSEW]*", marks):
        order[1:3] = "latitude", "longitude"

    return order


class UnknownColumns(InputError):
    """The file is a table, but the user must say what its columns hold."""

    def __init__(self, problem: str, likely: str = "") -> None:
        super().__init__(problem)
        self.likely = likely


class NoPoints(InputError):
    """There is no table of points at all."""
