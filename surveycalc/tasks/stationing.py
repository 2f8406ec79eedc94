"""Files of stations and offsets, and a file's conversion to or from an alignment."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import polars as pl

from surveycalc.alignment.locate import locate
from surveycalc.alignment.model import Alignment
from surveycalc.alignment.notation import format_offset
from surveycalc.errors import InputError
from surveycalc.formats.formula_guard import unguard
from surveycalc.formats.reading import read_points, table_text
from surveycalc.formats.station_file import read_station_file
from surveycalc.formats.table.model import Hints
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import Floats
from surveycalc.ground.frame import Frame, Kind
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.convert.placing import place_points, placing_warnings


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
    data: bytes,
    alignment: Alignment,
    system: GroundSystem | None,
    given: Kind | Literal["station", ""],
    hints: Hints,
) -> Listing:
    """Station, offset and coordinates, from the pair that is `given`; if none is, from the one that the file has."""
    if system:
        alignment.require_unit(system.ground_unit)
    if given == "station" or not given:
        rows = _from_stations(data, alignment, hints, bool(given)) or _from_points(
            data, alignment, system, "ground", hints
        )
    else:
        rows = _from_points(data, alignment, system, given, hints)
    station, region = alignment.stations_at(rows.distance)
    columns: dict[str, Floats | pl.Series] = {"name": rows.names, "station": station, "offset": rows.offset}
    columns |= {"northing": rows.points.real.copy(), "easting": rows.points.imag.copy()}
    warnings = [*alignment.breaks(), *rows.notes]
    if system:
        unit = system.grid_unit
        grid = system.to_grid(
            system.ground_unit.to_meters(rows.points.real), system.ground_unit.to_meters(rows.points.imag)
        )
        placed = place_grid(
            system.zone,
            unit.from_meters(grid[0]),
            unit.from_meters(grid[1]),
            unit,
            lambda i: f"Point {rows.names[i]}",
        )
        columns |= {"grid_northing": unit.from_meters(grid[0]), "grid_easting": unit.from_meters(grid[1])}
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


def _from_stations(data: bytes, alignment: Alignment, hints: Hints, surely: bool) -> _Rows | None:
    if not (file := read_station_file(table_text(data), alignment, hints.decimal == "comma", surely)):
        return None
    names, distance, offset, notes = file
    return _Rows(
        unguard(pl.Series(names)), distance, offset, alignment.points_at(distance, offset), {}, notes
    )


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
            system.ground_unit.from_meters, system.to_ground(placed.northing_m, placed.easting_m)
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
