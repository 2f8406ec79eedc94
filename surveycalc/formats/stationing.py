"""Files of stations and offsets, and a file's conversion to or from an alignment."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from surveycalc.alignment.locate import locate
from surveycalc.alignment.model import Alignment
from surveycalc.alignment.notation import SIDE, format_offset, parse_offset, parse_station
from surveycalc.errors import InputError, at
from surveycalc.formats.cells import SHEET, SPACES, split
from surveycalc.formats.columns import has_position, read_heading
from surveycalc.formats.formula_guard import unguard
from surveycalc.formats.frame import Frame, Kind
from surveycalc.formats.layout import COMMENT
from surveycalc.formats.listing import Listing
from surveycalc.formats.placing import place_points, placing_warnings
from surveycalc.formats.reading import read_points
from surveycalc.formats.table import Hints
from surveycalc.formats.text import decode, require_count
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.placement import MOST_REPORTED, place_grid
from surveycalc.geodesy.units import Floats
from surveycalc.ground.system import GroundSystem

_HEADINGS = {
    "station": r"sta\.?|station(ing)?|chainage",
    "offset": r"offset|off|o/s",
    "side": r"side|lt/rt|l/r",
    "region": "region",
}
_PLUS = re.compile(r"\d\+\d\d")


@dataclass(frozen=True)
class _Rows:
    """A file's points in both forms."""

    names: pl.Series
    distance: Floats
    offset: Floats
    points: Complexes
    remarks: dict[int, str]
    notes: list[str]


def station_listing(
    data: bytes, alignment: Alignment, system: GroundSystem | None, kind: Kind, hints: Hints
) -> Listing:
    """Station, offset and coordinates, from whichever pair the file has. `kind` is that of its coordinates."""
    if system:
        alignment.require_unit(system.ground_unit)
    rows = _from_stations(data, alignment) or _from_points(data, alignment, system, kind, hints)
    station, region = alignment.stations_at(rows.distance)
    columns: dict[str, Floats | pl.Series] = {"name": rows.names, "station": station, "offset": rows.offset}
    columns |= {"northing": rows.points.real.copy(), "easting": rows.points.imag.copy()}
    warnings = [*alignment.breaks(), *rows.notes]
    if system:
        unit = system.grid_unit
        grid = system.to_grid(
            system.ground_unit.to_metres(rows.points.real), system.ground_unit.to_metres(rows.points.imag)
        )
        placed = place_grid(
            system.zone,
            unit.from_metres(grid[0]),
            unit.from_metres(grid[1]),
            unit,
            lambda i: f"Point {rows.names[i]}",
        )
        columns |= {"grid_northing": unit.from_metres(grid[0]), "grid_easting": unit.from_metres(grid[1])}
        columns |= {"latitude": placed.latitude, "longitude": placed.longitude}
        warnings.append(placed.warning)
    if region.any():
        columns["region"] = pl.Series([str(number or "") for number in region.tolist()])
    if rows.remarks:
        columns["remark"] = pl.Series([rows.remarks.get(index, "") for index in range(len(station))])
        warnings += [f"{rows.names[index]}: {rows.remarks[index]}." for index in sorted(rows.remarks)[:10]]
        warnings += [f"{len(rows.remarks) - 10:,} more points have a remark."] * (len(rows.remarks) > 10)
    return Listing(list(columns.items()), list(filter(None, warnings)))


def plan_rows(listing: Listing, alignment: Alignment) -> Iterator[dict[str, Any]]:
    """A station listing's rows, with station and offset as the plans write them."""
    for index in range(len(listing)):
        row: dict[str, Any] = {heading: values[index] for heading, values in listing.columns}
        if np.isnan(row["station"]):
            yield row | {"station": "–", "offset": "–"}
        else:
            region = f" R{row['region']}" if row.get("region") else ""
            yield row | {
                "station": alignment.written(row["station"]) + region,
                "offset": format_offset(row["offset"]),
            }


def _from_points(
    data: bytes, alignment: Alignment, system: GroundSystem | None, kind: Kind, hints: Hints
) -> _Rows:
    points = read_points(
        data,
        Hints(hints.order, hints.decimal, kind if system else "", system.zone.state_plane if system else ""),
    )
    if system:
        placed = place_points(points, Frame.of(system, kind))
        northing, easting = map(
            system.ground_unit.from_metres, system.to_ground(placed.northing_m, placed.easting_m)
        )
        notes = placing_warnings(points, placed, Frame.of(system, kind))
    else:
        northing, easting = (
            points.checked().numbers.get(axis, np.array([np.nan])) for axis in ("northing", "easting")
        )
        if np.isnan(northing).any():
            raise InputError(
                "Every row needs a northing and an easting. Latitude and longitude need a system file."
            )
        if points.stated_unit:
            alignment.require_unit(points.stated_unit)
        notes = points.table.notes
    found = locate(alignment, northing + 1j * easting)
    return _Rows(
        points.text["name"], found.distance, found.offset, northing + 1j * easting, found.remarks, notes
    )


def _lines(data: bytes) -> list[str]:
    if data.startswith(b"PK\x03\x04"):
        from surveycalc.formats.xlsx import sheet_texts

        return "".join(text for _, text in sheet_texts(data)[:1]).split("\n")
    return decode(data).split("\n")


def _columns(line: str) -> tuple[str, dict[str, int], bool] | None:
    """The delimiter, where each value is, and whether this line is a header; None if it does not tell."""
    delimiter = next((mark for mark in (SHEET, "\t", ";", "|", ",") if mark in line), SPACES)
    cells = [cell.strip() for cell in split(line[:2000], delimiter)]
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
        return delimiter, found | ({"name": names[0]} if names else {}), True
    at_station = next((index for index, cell in enumerate(cells[:2]) if _PLUS.search(cell)), None)
    if at_station is None or len(cells) < at_station + 2 or re.search(r"\d{5}\.", cells[at_station + 1]):
        return None
    return (
        delimiter,
        {"station": at_station, "offset": at_station + 1} | ({"name": 0} if at_station else {}),
        False,
    )


def _from_stations(data: bytes, alignment: Alignment) -> _Rows | None:
    """None for a file of coordinates."""
    lines = [
        (number, line)
        for number, line in enumerate(_lines(data), 1)
        if line.strip(" ,;\t") and not re.match(COMMENT, line)
    ]
    for first, (_, line) in enumerate(lines[:20]):  # noqa: B007
        if line.lstrip().startswith("<") or has_position(
            [read_heading(cell) for cell in re.split(r"[,;|\t\x1f]", line[:2000])]
        ):
            return None
        if layout := _columns(line):
            break
    else:
        return None
    delimiter, where, headed = layout
    body, names, values, problems = lines[first + headed :], list[str](), [], list[str]()
    require_count(len(body))
    for number, line in body:
        cells = [cell.strip() for cell in split(line, delimiter)]
        row = {role: cells[index] for role, index in where.items() if index < len(cells)}
        if "side" not in where and SIDE.fullmatch(following := "".join(cells[where["offset"] + 1 :][:1])):
            row["side"] = following
        names.append(row.get("name", str(len(names) + 1)))
        try:
            if delimiter == "," and not headed and re.search(r"\+\d+,\d+,\d+,\d", line):
                raise InputError(f"Row {number}: commas divide the cells and also stand inside the numbers.")
            station, region = at(
                f"Row {number}, station",
                parse_station,
                row.get("station", "") + (f" R{row['region']}" if row.get("region") else ""),
            )
            offset = at(
                f"Row {number}, offset",
                parse_offset,
                f"{row.get('offset', '')} {row.get('side', '')}".strip(),
            )
            values.append((at(f"Row {number}, station", alignment.distance_of, station, region), offset))
        except InputError as error:
            problems += error.problems
    if problems or not values:
        raise InputError(*problems[:MOST_REPORTED] or ["There is a header, but no stations under it."])
    distance, offsets = np.array(values).T
    notes = [f"Skipped as a title: the first {first} of the rows."] * bool(first)
    return _Rows(
        unguard(pl.Series(names)), distance, offsets.copy(), alignment.points_at(distance, offsets), {}, notes
    )
