"""A list of corners: each line a control station's name, or a point with its coordinates."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from surveycalc.errors import InputError, quoted
from surveycalc.formats.reading import read_table
from surveycalc.formats.table.columns import HEIGHTS
from surveycalc.formats.table.model import Hints
from surveycalc.formats.table.points import Points, interpret
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.ground.datum import project_control
from surveycalc.ground.frame import Frame, Kind
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.convert.placing import place_points

_PLAIN_HEIGHT = re.compile(r"h\b|(?i:ht|hgt|height)\b")


def read_corners(
    text: str,
    kind: Kind,
    settings: Settings,
    system: GroundSystem,
    control: Sequence[Station],
    *,
    ellipsoid_heights: bool = False,
    height_unit: Unit | None = None,
) -> list[Control]:
    """`ellipsoid_heights` and `height_unit` say what a typed height is, where its heading does not."""
    known = {station.name.casefold(): station for station in control}
    lines = text.splitlines()
    corners = {}
    typed_lines = []
    misspelled = []
    for row, line in enumerate(lines, 1):
        station = known.get(line.strip().casefold())
        if station:
            corners[row] = station
            typed_lines.append("")  # so that the other rows keep their numbers
        elif _is_a_name(line):  # it must not pass as a title, and drop a corner
            misspelled.append(f"Row {row}: {quoted(line.strip())} is not a control station.")
        else:
            typed_lines.append(line)
    if misspelled:
        raise InputError(*misspelled)
    if any(line.strip() for line in typed_lines):
        points = _read("\n".join(typed_lines), kind, ellipsoid_heights, height_unit)
        corners |= _stations_by_row(points, Frame.of(system, kind))
    stations = [corners[row] for row in sorted(corners)]
    # A parcel may close on its first corner, so names may repeat here.
    located = project_control(
        settings, [replace(station, name=str(index)) for index, station in enumerate(stations)]
    )
    return [replace(corner, typed=station) for corner, station in zip(located, stations, strict=True)]


def _stations_by_row(points: Points, frame: Frame) -> dict[int, Station]:
    """The typed corners, as stations on the grid in meters."""
    placed = place_points(points, frame)
    if placed.would_fit_otherwise:
        raise InputError(placed.warning)
    if points.table.skipped_title:
        raise InputError(
            points.table.skipped_title,
            "Each row must be a control station's name, or a name with its coordinates.",
        )
    heights = {role: points.meters(role, frame.unit) for role in HEIGHTS}
    stations = {}
    for index, row in enumerate(points.table.rows.tolist()):
        given_heights = {
            role: f"{values[index]:.4f}" for role, values in heights.items() if not math.isnan(values[index])
        }
        stations[row] = Station(
            name=points.text["name"][index],
            zone=frame.zone.code,
            unit="m",
            northing=f"{placed.northing_m[index]:.7f}",
            easting=f"{placed.easting_m[index]:.7f}",
            provenance={},
            **given_heights,
        )
    return stations


def _read(text: str, kind: Kind, ellipsoid_heights: bool, height_unit: Unit | None) -> Points:
    hints = Hints(frame=kind)
    table = read_table(text.encode(), hints)
    columns = list(table.columns)
    relabel = ellipsoid_heights and all(column.role != "ellipsoid_height" for column in columns)
    for index, column in enumerate(columns):
        if relabel and column.role == "elevation":
            is_any_height = column.is_unnamed or _PLAIN_HEIGHT.match(column.heading)
            if column.datum or not is_any_height:
                raise InputError(
                    f"The heights are said to be ellipsoid heights, but {quoted(column.heading)} heads "
                    "elevations. Change the choice or the heading."
                )
            column = replace(column, role="ellipsoid_height")
        if height_unit and column.role in HEIGHTS:
            is_some_foot = column.unit == "ft" and height_unit is not Unit.METER
            if column.unit not in ("", height_unit) and not is_some_foot:
                raise InputError(
                    f"The heights are said to be in {height_unit}, but one is headed {quoted(column.heading)}."
                )
            column = replace(column, unit=height_unit.value)
        columns[index] = column
    return interpret(replace(table, columns=columns), hints)


def _is_a_name(line: str) -> bool:
    return len(line.replace(",", " ").replace(";", " ").split()) in (1, 2)
