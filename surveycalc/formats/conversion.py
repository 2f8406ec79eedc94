"""Whole files of points: their factors, and their conversion from one system to another."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import polars as pl

from surveycalc.errors import InputError, at, listed, quoted
from surveycalc.formats.listing import Listing
from surveycalc.formats.points import Points
from surveycalc.geodesy.datums import datum_family, datum_name
from surveycalc.geodesy.factors import (
    GEOID_RANGE_M,
    HEIGHT_RANGE_M,
    elevation_factor,
    geoid_fault,
    ppm,
    require_height,
)
from surveycalc.geodesy.placement import MOST_REPORTED, Placed, place_geographic, place_grid
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.system import GroundSystem

Kind = Literal["ground", "grid", "geographic"]
_HEIGHTS = ("elevation", "ellipsoid_height", "geoid_height")


@dataclass(frozen=True)
class Frame:
    """The system that a list of points is in. A geographic list's unit is that of its heights."""

    kind: Kind
    zone: Zone
    unit: Unit | None
    system: GroundSystem | None = None

    @classmethod
    def of(cls, system: GroundSystem, kind: Kind, unit: Unit | None = None) -> "Frame":
        return cls(
            kind, system.zone, unit or (system.grid_unit if kind == "grid" else system.ground_unit), system
        )


def place_points(points: Points, source: Frame) -> Placed:
    """The points on the source's grid, or an error with every bad row."""
    problems, sound = [message for _, message in points.problems], np.ones(len(points), bool)
    sound[[index for index, _ in points.problems]] = False
    try:
        placed = _place(points, source, np.flatnonzero(sound))
    except InputError as error:
        raise InputError(*problems, *error.problems) from None
    if problems:
        raise InputError(*problems)
    return placed


def _place(points: Points, source: Frame, indexes: np.typing.NDArray[np.intp]) -> Placed:
    def pair(one: str, other: str) -> tuple[Floats, Floats] | None:
        if one not in points.numbers or other not in points.numbers:
            return None
        values = points.numbers[one][indexes], points.numbers[other][indexes]
        return None if np.isnan(values[0]).any() or np.isnan(values[1]).any() else values

    def name(index: int) -> str:
        return points.table.place(int(indexes[index]))

    plane, angles = pair("northing", "easting"), pair("latitude", "longitude")
    if angles and (source.kind == "geographic" or not plane):
        return place_geographic(source.zone, *angles, name)
    if not plane or source.kind == "geographic":
        needed = "a latitude and a longitude" if source.kind == "geographic" else "a northing and an easting"
        raise InputError(f"Every row needs {needed}.")
    unit = points.unit_of("northing", source.unit)
    if source.kind == "ground" and source.system:
        grid = source.system.to_grid(unit.to_metres(plane[0]), unit.to_metres(plane[1]))
        plane = unit.from_metres(grid[0]), unit.from_metres(grid[1])
    return place_grid(source.zone, *plane, unit, name)


def _warnings(points: Points, *placed: Placed) -> list[str]:
    names, warnings = points.text["name"], [*points.table.notes, *(p.warning for p in placed if p.warning)]
    if names.n_unique() < len(names):
        twice = names.filter(names.is_duplicated()).unique(maintain_order=True)
        warnings.append(f"Duplicate names: {listed([quoted(name) for name in twice.head(MOST_REPORTED)])}.")
    if "datum" in points.text:
        datums = sorted({datum_name(text) for text in points.text["datum"].unique() if text})
        if len(datums) > 1:
            warnings.append(f"The points are on {listed(datums)}. Nothing was transformed between them.")
    return warnings


def convert(points: Points, source: Frame, target: Frame) -> Listing:
    """The points in another system. Heights change unit with it and are never scaled."""
    if datum_family(source.zone.datum) != datum_family(target.zone.datum):
        raise InputError(
            f"{source.zone.datum} and {target.zone.datum} are different datums. surveycalc does not transform between them."
        )
    placed = [place_points(points, source)]
    if target.zone.code != source.zone.code:
        placed.append(
            place_geographic(target.zone, placed[0].latitude, placed[0].longitude, points.table.place)
        )
    columns: dict[str, Floats | pl.Series] = {"name": points.text["name"]}
    assert target.unit is not None
    if target.kind == "geographic":
        columns |= {"latitude": placed[-1].latitude, "longitude": placed[-1].longitude}
    else:
        plane = placed[-1].northing_m, placed[-1].easting_m
        if target.kind == "ground" and target.system:
            plane = target.system.to_ground(*plane)
        columns |= {
            "northing": target.unit.from_metres(plane[0]),
            "easting": target.unit.from_metres(plane[1]),
        }
    for role in (
        column.role for column in points.table.columns if column.role and column.role not in columns
    ):
        if role in _HEIGHTS:
            columns[role] = target.unit.from_metres(points.metres(role, source.unit))
        elif role in ("latitude", "longitude"):
            columns[role] = points.numbers[role]
        elif role not in ("northing", "easting"):
            columns[role] = points.text[role]
    return Listing([*columns.items(), *points.carried], _warnings(points, *placed))


def factors(points: Points, source: Frame, geoid_height_m: float | None) -> Listing:
    """Each point's position and factors, with NGS's Gaussian mean radius."""
    placed, zone = place_points(points, source), source.zone
    unit = points.unit_of("northing", source.unit)
    warnings = _warnings(points, placed)
    scale, convergence = zone.projection.scale_and_convergence(placed.latitude, placed.longitude)
    height = _ellipsoid_heights(points, placed, unit, geoid_height_m, warnings)
    elevation = elevation_factor(zone.ellipsoid.gaussian_radius(placed.latitude), height)
    combined = scale * elevation
    for role, computed in (("scale_factor", scale), ("combined_factor", combined)):
        if role in points.numbers:
            gaps = np.nan_to_num(np.abs(ppm(points.numbers[role] / computed)))
            if gaps.max() > 1:
                place, label = points.table.place(int(gaps.argmax())), role.replace("_", " ")
                warnings.append(
                    f"{place}: the published {label} differs from the computed one by {gaps.max():.1f} ppm."
                )
    columns: dict[str, Floats | pl.Series] = {
        "name": points.text["name"],
        "latitude": placed.latitude,
        "longitude": placed.longitude,
        "northing": unit.from_metres(placed.northing_m),
        "easting": unit.from_metres(placed.easting_m),
        "scale_factor": scale,
        "convergence": convergence,
        "elevation_factor": elevation,
        "combined_factor": combined,
        "distortion_ppm": ppm(combined),
    }
    return Listing(list(columns.items()), warnings)


def _ellipsoid_heights(
    points: Points, placed: Placed, unit: Unit, stand_in: float | None, warnings: list[str]
) -> Floats:
    elevation, height, geoid = (points.metres(role, unit) for role in _HEIGHTS)
    if stand_in is not None:
        at("The geoid height", require_height, stand_in, GEOID_RANGE_M)
        geoid[np.isnan(geoid)] = stand_in
    problems = []
    for role, values, (low, high) in zip(
        _HEIGHTS, (elevation, height, geoid), (HEIGHT_RANGE_M, HEIGHT_RANGE_M, GEOID_RANGE_M), strict=True
    ):
        for index in np.flatnonzero((values < low) | (values > high))[:MOST_REPORTED].tolist():
            try:
                require_height(values[index], (low, high))
            except InputError as error:
                problems.append(f"{points.table.place(index)}, {role.replace('_', ' ')}: {error}")
    if problems:
        raise InputError(*problems)
    needed = np.isnan(height) & ~np.isnan(elevation)
    if len(lacking := np.flatnonzero(needed & np.isnan(geoid))):
        raise InputError(
            f"{points.table.place(int(lacking[0]))} has an elevation but no geoid height ({len(lacking):,} in all). "
            "Add a geoid_height column, or give one value (--geoid-height-m). Leaving it out costs about 5 ppm."
        )
    if needed.any():
        used = np.where(needed, geoid, np.nan)
        extremes = {int(np.nanargmin(used)), int(np.nanargmax(used))}
        faults = (
            geoid_fault(used[index], placed.latitude[index], placed.longitude[index])
            for index in sorted(extremes)
        )
        warnings += [fault for fault in faults if fault][:1]
    return np.where(needed, elevation + geoid, height)
