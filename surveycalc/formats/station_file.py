"""A file of stations and offsets. A side that is written anywhere in a row is honored or refused, never passed over."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.alignment.model import Alignment
from surveycalc.alignment.notation import SIDE, parse_offset, parse_station
from surveycalc.errors import InputError, at, listed, quoted
from surveycalc.formats.table.cells import SHEET, SPACES, has_numbers, require_decimal_point, trimmed
from surveycalc.formats.table.columns import has_position, read_heading
from surveycalc.formats.table.layout import COMMENT
from surveycalc.formats.text import require_count
from surveycalc.geodesy.placement import MOST_REPORTED
from surveycalc.geodesy.units import Floats

_HEADINGS = {
    "station": r"sta\.?|station(ing)?|chainage",
    "offset": "offset|off|o/s",
    "region": "region",
    "alignment": "align(ment)?|line",
}
_PLUS = re.compile(r"\d\+\d\d")
_SIDE_WORD = re.compile(r"\b(LT|RT|LEFT|RIGHT)\b", re.IGNORECASE)


@dataclass(frozen=True)
class StationFile:
    names: list[str]
    distances: Floats
    """From the beginning of the alignment."""
    offsets: Floats
    notes: list[str]


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    columns: dict[str, int]
    """The index of each role's column."""
    headings: list[str]
    """Empty for a file without a header."""


def _layout(line: str, required: bool) -> _Layout | None:
    """The layout that a header or a row of stations shows; None for any other line."""
    delimiter = next((mark for mark in (SHEET, "\t", ";", "|", ",") if mark in line), SPACES)
    if delimiter == "," and re.match(r"\S+ \S*\d\+\d\d\S* \S", line):  # the comma is in a description
        delimiter = SPACES
    cells = trimmed(line[:2000], delimiter)
    columns = _columns_by_heading(cells)
    if columns:
        return _Layout(delimiter, columns, headings=cells)
    station = _station_column(cells, required)
    if station is None or len(cells) < station + 2:
        return None
    offset_is_like_a_coordinate = re.search(r"\d{5}", cells[station + 1].partition(".")[0])
    if offset_is_like_a_coordinate and not required:
        return None
    columns = {"station": station, "offset": station + 1}
    if station > 0:
        columns["name"] = 0
    return _Layout(delimiter, columns, headings=[])


def _columns_by_heading(cells: list[str]) -> dict[str, int]:
    """Empty unless the cells head both a station and an offset."""
    columns = {}
    for index, cell in enumerate(cells):
        without_unit = re.sub(r"\W*\b(m|usft|ift|ft)\b\W*$", "", cell.lower().replace("_", " "))
        for role, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, without_unit):
                columns[role] = index
    if "station" not in columns or "offset" not in columns:
        return {}
    for index, cell in enumerate(cells):
        if index not in columns.values() and read_heading(cell).role == "name":
            columns["name"] = index
            break
    return columns


def _station_column(cells: list[str], required: bool) -> int | None:
    """Without a header, the station is first, or second after a name."""
    for index, cell in enumerate(cells[:2]):
        if _PLUS.search(cell):
            return index
    if not (required or len(cells) == 2) or not has_numbers(cells[:3]):
        return None
    has_third_value = len(cells) > 2 and not SIDE.fullmatch(cells[2])
    begins_with_name = has_third_value or not has_numbers(cells[:2])
    return 1 if begins_with_name else 0


def _find_layout(lines: Sequence[str], required: bool) -> tuple[int, _Layout] | None:
    """The index of the first line that is no title, and the layout that it shows."""
    for index, line in enumerate(lines):
        if not required and _begins_file_of_coordinates(line):
            return None
        if layout := _layout(line, required):
            return index, layout
        if not required and _is_row_of_coordinates(line):
            return None
    if required:
        raise InputError("No stations were found. Each row needs a name, a station and an offset.")
    return None


def _begins_file_of_coordinates(line: str) -> bool:
    is_xml = line.lstrip().startswith("<")
    return is_xml or has_position([read_heading(cell) for cell in re.split(r"[,;|\t\x1f]", line[:2000])])


def _is_row_of_coordinates(line: str) -> bool:
    has_long_numbers = re.search(r"\d{3}\W+\d{3}", line) and re.search(r"\d[,;\t ]+\d", line)
    return bool(has_long_numbers) and len(re.split(r"[,;\t ]+", line)) < 7


def _distance(text: str, alignment: Alignment) -> float:
    require_decimal_point(text)
    station, region = parse_station(text)
    return alignment.distance_of(station, region)


def _offset(cells: list[str], layout: _Layout) -> float:
    index = layout.columns["offset"]
    used = set(layout.columns.values())
    text = "".join(cells[index : index + 1])
    rest = [cell.strip("(),;") for i, cell in enumerate(cells) if i not in used]
    following = "".join(cells[index + 1 : index + 2])
    if not text:
        raise InputError("It is empty. Write 0 for the centerline.")
    if SIDE.fullmatch(text):
        text = f"{text} {following}"
    elif (
        layout.delimiter == ","
        and len(cells) > len(layout.headings)
        and re.fullmatch(r"-?[1-9],\d{3}(\D.*)?", f"{text},{following}")
    ):
        raise InputError(
            "A comma may stand inside this number. Write it with decimals, and without the comma."
        )
    text = text.rstrip(",;")
    require_decimal_point(text)
    if any(re.fullmatch(r"m|usft|ift|met(er|re)s", cell) for cell in rest[:1]) and not layout.headings:
        raise InputError("Its unit is the alignment's. Leave the unit out, or put it in a heading.")
    sides = [cell for cell in rest if SIDE.fullmatch(cell)]
    has_side = sides or re.search("[-+A-Za-z]", text)
    mention = next(filter(_SIDE_WORD.search, rest), "")
    if mention and not has_side:
        raise InputError(
            f"It has no side, but the row says {quoted(mention)}. Put LT or RT in the offset's own cell."
        )
    return parse_offset(" ".join([text, *sides]))


def read_station_file(
    text: str, alignment: Alignment, *, decimal_comma: bool, required: bool
) -> StationFile | None:
    """None for a file that does not look like one of stations, unless it is `required` to be one."""
    lines = [
        (row, line)
        for row, line in enumerate(text.split("\n"), 1)
        if line.strip(" ,;\t") and not re.match(COMMENT, line)
    ]
    top_lines = [line for _, line in lines[:20]]
    found = _find_layout(top_lines, required)
    if found is None:
        return None
    first, layout = found
    notes = _notes(top_lines[:first], layout)
    if layout.headings:
        for role in ("station", "offset"):
            alignment.require_unit(read_heading(layout.headings[layout.columns[role]]).unit)
        first += 1
    body = lines[first:]
    require_count(len(body))
    if decimal_comma and layout.delimiter != ",":
        body = [(row, line.replace(",", ".")) for row, line in body]
    return _read_rows(body, layout, alignment, notes)


def _notes(titles: Sequence[str], layout: _Layout) -> list[str]:
    notes = []
    if titles:
        more = f" and {len(titles) - 1} more" if len(titles) > 1 else ""
        notes.append(f"Skipped as a title: {quoted(titles[0])}{more}.")
    used = layout.columns.values()
    unread = [quoted(heading) for index, heading in enumerate(layout.headings) if index not in used]
    if unread:
        notes.append(f"Read only for LT or RT: {listed(unread)}.")
    return notes


def _read_rows(
    body: Sequence[tuple[int, str]], layout: _Layout, alignment: Alignment, notes: list[str]
) -> StationFile:
    names = list[str]()
    distances = []
    offsets = []
    problems = list[str]()
    alignment_names = set[str]()
    for row, line in body:
        cells = trimmed(line, layout.delimiter)
        given = {role: cells[index] for role, index in layout.columns.items() if index < len(cells)}
        names.append(given.get("name", str(len(names) + 1)))
        alignment_names.add(given.get("alignment", "").lstrip("'"))
        station = given.get("station", "")
        if given.get("region"):
            station += f" R{given['region']}"
        try:
            distances.append(at(f"Row {row}, station", _distance, station, alignment))
            offsets.append(at(f"Row {row}, offset", _offset, cells, layout))
        except InputError as error:
            problems += error.problems
    own_name = alignment.name.strip("-").casefold()
    foreign = sorted(name for name in alignment_names if name and name.strip("-").casefold() != own_name)
    if foreign:
        problems.append(
            f"The file has rows on {listed(foreign)}, not on {alignment.name}. Give one alignment's rows at a time."
        )
    if problems:
        raise InputError(*problems[:MOST_REPORTED])
    if not names:
        raise InputError("There is a header, but no stations under it.")
    return StationFile(names, np.array(distances), np.array(offsets), notes)
