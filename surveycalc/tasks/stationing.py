"""Files of stations and offsets, and a file's conversion to or from an alignment."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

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
        rows = _from_stations(data, alignment, hints, required=given == "station")
        if rows is None:
            rows = _from_points(data, alignment, system, "ground", hints)
    else:
        rows = _from_points(data, alignment, system, given, hints)
    station, region = alignment.stations_at(rows.distance)
    columns: dict[str, Floats | pl.Series] = {"name": rows.names, "station": station, "offset": rows.offset}
    columns |= {"northing": rows.points.real.copy(), "easting": rows.points.imag.copy()}
    warnings = [*alignment.breaks(), *rows.notes]
    if system:
        unit = system.grid_unit
        northing_m, easting_m = system.to_grid(
            system.ground_unit.to_meters(rows.points.real), system.ground_unit.to_meters(rows.points.imag)
        )
        northing = unit.from_meters(northing_m)
        easting = unit.from_meters(easting_m)
        placed = place_grid(system.zone, northing, easting, unit, lambda index: f"Point {rows.names[index]}")
        columns |= {"grid_northing": northing, "grid_easting": easting}
        columns |= {"latitude": placed.latitude, "longitude": placed.longitude}
        warnings.append(placed.warning)
    if region.any():
        columns["region"] = pl.Series([str(number or "") for number in region.tolist()])
    if rows.remarks:
        columns["remark"] = pl.Series([rows.remarks.get(index, "") for index in range(len(station))])
        warnings += [f"{rows.names[index]}: {rows.remarks[index]}." for index in sorted(rows.remarks)[:10]]
        if len(rows.remarks) > 10:
            warnings.append(f"{len(rows.remarks) - 10:,} more points have a remark.")
    return Listing(list(columns.items()), list(filter(None, warnings)))


def plan_rows(listing: Listing, alignment: Alignment) -> Iterator[dict[str, str | float]]:
    """A station listing's rows by heading, with station and offset as the plans write them."""
    for index in range(len(listing)):
        row: dict[str, str | float] = {heading: values[index] for heading, values in listing.columns}
        station = float(row["station"])
        if np.isnan(station):
            row["station"] = "–"
            row["offset"] = "–"
        else:
            region = f" R{row['region']}" if row.get("region") else ""
            row["station"] = alignment.written(station) + region
            row["offset"] = format_offset(float(row["offset"]))
        yield row


def _from_stations(data: bytes, alignment: Alignment, hints: Hints, *, required: bool) -> _Rows | None:
    file = read_station_file(
        table_text(data), alignment, decimal_comma=hints.decimal == "comma", required=required
    )
    if file is None:
        return None
    return _Rows(
        names=unguard(pl.Series(file.names)),
        distance=file.distances,
        offset=file.offsets,
        points=alignment.points_at(file.distances, file.offsets),
        remarks={},
        notes=file.notes,
    )


def _from_points(
    data: bytes, alignment: Alignment, system: GroundSystem | None, kind: Kind, hints: Hints
) -> _Rows:
    if system:
        points = read_points(
            data, Hints(hints.order, hints.decimal, frame=kind, zone=system.zone.state_plane)
        )
        frame = Frame.of(system, kind)
        placed = place_points(points, frame)
        northing_m, easting_m = system.to_ground(placed.northing_m, placed.easting_m)
        northing = system.ground_unit.from_meters(northing_m)
        easting = system.ground_unit.from_meters(easting_m)
        notes = placing_warnings(points, placed, frame)
    else:
        points = read_points(data, Hints(hints.order, hints.decimal)).checked()
        missing = np.array([np.nan])
        northing = points.numbers.get("northing", missing)
        easting = points.numbers.get("easting", missing)
        if np.isnan(northing).any():
            raise InputError(
                "Every row needs a northing and an easting. Latitude and longitude need a system file."
            )
        if points.stated_unit:
            alignment.require_unit(points.stated_unit)
        notes = points.table.notes
    positions = northing + 1j * easting
    found = locate(alignment, positions)
    return _Rows(
        names=points.text["name"],
        distance=found.distance,
        offset=found.offset,
        points=positions,
        remarks=found.remarks,
        notes=notes,
    )
