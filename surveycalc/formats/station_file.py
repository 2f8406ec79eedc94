"""A file of stations and offsets. A side that is written anywhere in a row is honored or refused, never passed over."""

import re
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
class _Layout:
    delimiter: str
    where: dict[str, int]
    headings: list[str]


def _layout(line: str, surely: bool) -> _Layout | None:
    """None if this line does not tell."""
    delimiter = next((mark for mark in (SHEET, "\t", ";", "|", ",") if mark in line), SPACES)
    if delimiter == "," and re.match(r"\S+ \S*\d\+\d\d\S* \S", line):  # the comma is in a description
        delimiter = SPACES
    cells = trimmed(line[:2000], delimiter)
    words = [re.sub(r"\W*\b(m|usft|ift|ft)\b\W*$", "", cell.lower().replace("_", " ")) for cell in cells]
    found = {
        role: i
        for role, pattern in _HEADINGS.items()
        for i, word in enumerate(words)
        if re.fullmatch(pattern, word)
    }
    if {"station", "offset"} <= found.keys():
        names = [
            i for i, cell in enumerate(cells) if read_heading(cell).role == "name" and i not in found.values()
        ]
        return _Layout(delimiter, found | ({"name": names[0]} if names else {}), cells)
    first = next((index for index, cell in enumerate(cells[:2]) if _PLUS.search(cell)), None)
    if first is None and (surely or len(cells) == 2) and has_numbers(cells[:3]):
        first = int((len(cells) > 2 and not SIDE.fullmatch(cells[2])) or not has_numbers(cells[:2]))
    if (
        first is None
        or len(cells) < first + 2
        or (not surely and re.search(r"\d{5}", cells[first + 1].partition(".")[0]))
    ):
        return None
    return _Layout(delimiter, {"station": first, "offset": first + 1} | ({"name": 0} if first else {}), [])


def _offset(cells: list[str], layout: _Layout) -> float:
    index = layout.where["offset"]
    used = set(layout.where.values())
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
    if not (sides or re.search("[-+A-Za-z]", text)) and (
        mention := next(filter(_SIDE_WORD.search, rest), "")
    ):
        raise InputError(
            f"It has no side, but the row says {quoted(mention)}. Put LT or RT in the offset's own cell."
        )
    return parse_offset(" ".join([text, *sides]))


def read_station_file(
    text: str, alignment: Alignment, decimal_comma: bool, surely: bool
) -> tuple[list[str], Floats, Floats, list[str]] | None:
    """Names, distances along the alignment, offsets and notes. Unless it `surely` is one, None for a file of coordinates."""
    lines = [
        (row, line)
        for row, line in enumerate(text.split("\n"), 1)
        if line.strip(" ,;\t") and not re.match(COMMENT, line)
    ]
    for first, (_, line) in enumerate(lines[:20]):  # noqa: B007
        headed = has_position([read_heading(cell) for cell in re.split(r"[,;|\t\x1f]", line[:2000])])
        if not surely and (headed or line.lstrip().startswith("<")):
            return None
        if layout := _layout(line, surely):
            break
        if (
            not surely
            and re.search(r"\d{3}\W+\d{3}", line)
            and re.search(r"\d[,;\t ]+\d", line)
            and len(re.split(r"[,;\t ]+", line)) < 7
        ):
            return None
    else:
        if surely:
            raise InputError("No stations were found. Each row needs a name, a station and an offset.")
        return None
    notes = [f"Skipped as a title: {quoted(lines[0][1])}{f' and {first - 1} more' * (first > 1)}."] * bool(
        first
    )
    for role in ("station", "offset") if layout.headings else ():
        alignment.require_unit(read_heading(layout.headings[layout.where[role]]).unit)
    if unread := [
        quoted(heading) for i, heading in enumerate(layout.headings) if i not in layout.where.values()
    ]:
        notes.append(f"Read only for LT or RT: {listed(unread)}.")
    body = lines[first + bool(layout.headings) :]
    names = list[str]()
    values = []
    problems = list[str]()
    others = set[str]()
    require_count(len(body))
    for row, line in body:
        cells = trimmed(
            line.replace(",", ".") if decimal_comma and layout.delimiter != "," else line, layout.delimiter
        )
        given = {role: cells[index] for role, index in layout.where.items() if index < len(cells)}
        names.append(given.get("name", str(len(names) + 1)))
        others.add(given.get("alignment", "").lstrip("'"))
        try:
            station = given.get("station", "") + (f" R{given['region']}" if given.get("region") else "")
            at(f"Row {row}, station", require_decimal_point, station)
            distance = at(
                f"Row {row}, station",
                alignment.distance_of,
                *at(f"Row {row}, station", parse_station, station),
            )
            values.append((distance, at(f"Row {row}, offset", _offset, cells, layout)))
        except InputError as error:
            problems += error.problems
    if foreign := sorted(
        name for name in others if name and name.strip("-").casefold() != alignment.name.strip("-").casefold()
    ):
        problems.append(
            f"The file has rows on {listed(foreign)}, not on {alignment.name}. Give one alignment's rows at a time."
        )
    if problems or not values:
        raise InputError(*problems[:MOST_REPORTED] or ["There is a header, but no stations under it."])
    distances, offsets = np.array(values).T
    return names, distances, offsets.copy(), notes
