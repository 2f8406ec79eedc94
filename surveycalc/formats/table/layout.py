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
_MISTYPED_COORDINATE = re.compile(r"[\dA-Z]?\d{3}[\dA-Z]*[.,]\w+", re.IGNORECASE)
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
    skipped_title: str = ""
    """The one of the `notes` that reports rows skipped above the points, if any were."""


def _is_point(cells: Sequence[str]) -> bool:
    """A first point with a mistyped coordinate must be reported, not skipped as a title."""
    if len(cells) > 2:
        if any(_MISTYPED_COORDINATE.fullmatch(cell) for cell in cells[1:3]):
            return True
        if any(looks_numeric(cell) and re.search(r"\d{3}[.,]\d|\d{6}", cell) for cell in cells[1:4]):
            return True
    decimals_only = [cell if re.search(r"\d[.,]\d", cell) else "" for cell in cells]
    return has_numbers(cells[:3]) or has_numbers(decimals_only)


def _headings(line: str, delimiter: str) -> list[str]:
    line = re.sub(r"^\s*(#+|//|!)\s*\w+: *", "", line)  # "# Format: P,N,E,Z,D"
    line = re.sub(r"^\s*(#+|//|!)\s*(?=[\w\"])(?!(?i:north|east|lat|[nexy]\b))", "", line)
    if delimiter in (SPACES, ALIGNED) and '"' not in line:
        by_columns = trimmed(line, ALIGNED)
        if has_position([read_heading(heading) for heading in by_columns]):
            return by_columns
        return _SPACED_HEADING.findall(line)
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
    header = _find_header(lines, rows, start, delimiter)
    if header is None:
        if start == len(rows):
            raise NoPoints("No points were found. Each row needs a name, a northing and an easting.")
        has_hemispheres = re.search(r"\d\W? ?[NS]\b.*\d\W? ?[EW]\b", lines[start])
        if has_hemispheres:
            rows = [
                trimmed(line, delimiter, angles=True) if row else []
                for row, line in zip(rows, lines, strict=True)
            ]
        layout = _without_header(rows, start, delimiter, order, geographic=hints.frame == "geographic")
        skipped_title = _title_note(lines, rows[:start])
    else:
        layout = _with_header(lines, rows, header=header, delimiter=delimiter, order=order, hints=hints)
        skipped_title = _title_note(lines, rows[:header])
    notes = list(layout.notes)
    if skipped_title:
        notes.append(skipped_title)
    notes += _comment_notes(lines[: layout.first], header)
    return replace(layout, notes=notes, skipped_title=skipped_title)


def _find_header(lines: Sequence[str], rows: Sequence[list[str]], start: int, delimiter: str) -> int | None:
    """`start` is the first row that looks like a point."""
    # A title may hold numbers too, so the header is looked for down to the first sure pair of coordinates.
    first_sure_point = next(
        (index for index in range(start, len(rows)) if _COORDINATES.search(" ".join(rows[index]))), len(rows)
    )
    candidates = [*reversed(range(start)), *range(start, min(first_sure_point, start + 30))]
    return next((index for index in candidates if _is_header(lines[index], delimiter)), None)


def _title_note(lines: Sequence[str], rows_above: Sequence[list[str]]) -> str:
    titles = [index for index, row in enumerate(rows_above) if row]
    if not titles or lines[titles[0]].startswith("sep="):  # Excel's way to name the delimiter
        return ""
    more = f" and {len(titles) - 1} more" if len(titles) > 1 else ""
    return f"Skipped as a title: row {titles[0] + 1}, {quoted(' '.join(rows_above[titles[0]]))}{more}."


def _comment_notes(top_lines: Sequence[str], header: int | None) -> list[str]:
    """Notes on comments above the points that are more than comments."""
    notes = []
    if header is not None:
        line = top_lines[header]
        has_number_column = line.startswith(("#,", "#;", "#\t"))
        if re.match(COMMENT, line) and not has_number_column:
            notes.append(f"The comment in row {header + 1}, {quoted(line)}, was used as the header.")
    hidden = [
        row for row, line in enumerate(top_lines, 1) if re.match(COMMENT, line) and _COORDINATES.search(line)
    ]
    if hidden:
        notes.append(
            f"Row {hidden[0]} looks like a point but is a comment ({len(hidden)} at the top of the file)."
        )
    return notes


def _assigned(columns: Sequence[Column], roles: Sequence[str]) -> list[Column]:
    """The user's roles on the file's columns; one that neither names is carried through."""
    assigned = []
    for index in range(max(len(columns), len(roles))):
        column = columns[index] if index < len(columns) else Column.unnamed(index)
        role = roles[index] if index < len(roles) else ""
        assigned.append(replace(column, role=role, frame=column.frame if role == column.role else ""))
    return assigned


def _is_row_of_units(cells: Sequence[str]) -> bool:
    return any(re.search("[A-Za-z]", cell) for cell in cells) and all(map(is_unit, cells))


def _plane_order(roles: Sequence[str]) -> list[str]:
    return [role for role in roles if role in ("northing", "easting")]


def _with_header(
    lines: Sequence[str],
    rows: Sequence[list[str]],
    *,
    header: int,
    delimiter: str,
    order: list[str],
    hints: Hints,
) -> Layout:
    headings = _headings(lines[header], delimiter)
    first = header + 1
    notes = list[str]()
    if first < len(rows) and _is_row_of_units(rows[first]):
        if delimiter in (SPACES, ALIGNED):
            raise InputError(
                f"Row {first + 1}: units under spaced columns cannot be matched to them. Put them in the header."
            )
        units = [*rows[first], *[""] * len(headings)]
        headings = [f"{heading} {unit}".strip() for heading, unit in zip(headings, units, strict=False)]
        first = first + 1
    if "," in hints.order:
        columns = _assigned([read_heading(heading) for heading in headings], order)
        return Layout(columns, first, lines[header], notes)
    columns = read_header(headings, hints.frame)
    roles = [column.role for column in columns]
    if "name" not in roles and not headings[0]:
        columns[0] = Column("", "name")
    if order and _plane_order(roles) != _plane_order(order):
        notes.append(f"The header gives the column order, so {hints.order} was not used.")
    for column in columns:
        is_just_height = re.match(r"(h|ht|hgt|height|alt|altitude)\b", column.heading.lower())
        if column.role == "elevation" and is_just_height:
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
    rows: Sequence[list[str]], start: int, delimiter: str, order: list[str], *, geographic: bool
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
    margin = 0
    if delimiter == SHEET:  # a spreadsheet's table need not begin in its first column
        margin = min(next(index for index, cell in enumerate(row) if cell) for row in points)
    points = [row[margin:] for row in points]
    _require_clear_order(points, delimiter)
    order = [""] * margin + _likely_order(points, geographic)
    note = f"There is no header, so the columns were read as {', '.join(filter(None, order))}."
    return Layout(_assigned([], order), start, None, [note])


def _require_clear_order(points: Sequence[list[str]], delimiter: str) -> None:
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
