"""Converting a file of points from one system to another."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats.table.columns import FACTORS, HEIGHTS
from surveycalc.formats.table.points import Points
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.numbers import rounded
from surveycalc.geodesy.placement import place_geographic
from surveycalc.geodesy.spcs83 import foot_fault
from surveycalc.geodesy.units import Floats, Unit, parse_length
from surveycalc.ground.conversion_steps import to_grid_steps, to_ground_steps
from surveycalc.ground.frame import Frame
from surveycalc.tasks.convert.placing import in_zone, place_points, placing_warnings
from surveycalc.working import Step


def convert(points: Points, source: Frame, target: Frame) -> Listing:
    """The points in another system. Heights change unit with it and are never scaled."""
    if datum_family(source.zone.datum) != datum_family(target.zone.datum):
        raise InputError(
            f"{source.zone.datum} and {target.zone.datum} are different datums. Datums are never transformed."
        )
    placed = place_points(points, source)
    warnings = [*placing_warnings(points, placed, source, target), placed.warning]
    if target.zone.code != source.zone.code:
        placed = place_geographic(target.zone, placed.latitude, placed.longitude, points.table.place)
        warnings.append(placed.warning)
    has_lengths = target.kind != "geographic" or points.numbers.keys() & HEIGHTS
    unit = target.unit or (points.unit_of("northing", source.unit) if has_lengths else Unit.METER)
    target = replace(target, unit=unit, realization=target.realization or source.realization)
    if source.kind != "geographic" and "northing" in points.numbers:
        warnings.append(_unit_warning(source, points.unit_of("northing", source.unit)))
    columns: dict[str, Floats | pl.Series] = {"name": points.text["name"]}
    if target.kind == "geographic":
        columns |= {"latitude": placed.latitude, "longitude": placed.longitude}
    else:
        plane = placed.northing_m, placed.easting_m
        plane = target.system.to_ground(*plane) if target.system else plane
        columns |= {"northing": unit.from_meters(plane[0]), "easting": unit.from_meters(plane[1])}
        warnings.append(_unit_warning(target, unit))
    # A published factor belongs to its zone, and would mislead beside another zone's coordinates.
    same_zone = pl.Series(in_zone(points, target.zone) & (target.zone.code == source.zone.code))
    roles = dict.fromkeys([*(column.role for column in points.table.columns), *points.text])
    for role in roles:
        if not role or role in columns:
            continue
        if role in HEIGHTS:
            columns[role] = unit.from_meters(points.meters(role, source.unit))
        elif role in ("latitude", "longitude"):
            columns[role] = points.numbers[role]
        elif role in FACTORS:
            columns[role] = points.text[role].zip_with(same_zone, pl.Series([""]))
            if not np.isnan(points.numbers[role][~same_zone.to_numpy()]).all():
                warnings.append(f"A {role.replace('_', ' ')} that is for another zone was left out.")
        elif role not in ("northing", "easting", "spcs_zone"):
            columns[role] = points.text[role]
    heights = [
        quoted(heading)
        for heading, _ in points.carried
        if re.search(r"elev|height|hgt|\bht\b|\bz\b", heading.lower())
    ]
    if heights and points.unit_of("northing", source.unit or unit) is not unit:
        warnings.append(f"{listed(heights)} was carried through as it is, not changed to {unit}.")
    return Listing(
        [*columns.items(), *points.carried], list(dict.fromkeys(filter(None, warnings))), target, placed
    )


def _unit_warning(frame: Frame, unit: Unit) -> str:
    if frame.system:
        own = frame.system.ground_unit
        return (
            ""
            if unit is own
            else f"These ground coordinates are in {unit.label}; the project's are in {own.label}."
        )
    return foot_fault(frame.zone, unit)


def working(points: Points, source: Frame, listing: Listing) -> list[Step]:
    """The first point's way off one ground system and onto another, for a hand calculator."""
    assert listing.placed is not None
    assert listing.frame is not None
    name = points.text["name"][0]
    steps = []
    system = source.system
    if system and "northing" in points.numbers and not np.isnan(points.numbers["northing"][0]):
        unit = points.unit_of("northing", source.unit)
        ground = [
            parse_length(points.text[axis][0], unit).written_in(system.ground_unit)
            for axis in ("northing", "easting")
        ]
        steps += to_grid_steps(system, name, (ground[0], ground[1]), 4)
    if system := listing.frame.system:
        grid = [
            rounded(system.grid_unit.from_meters(float(axis[0])), 5).normalize()
            for axis in (listing.placed.northing_m, listing.placed.easting_m)
        ]
        steps += to_ground_steps(system, name, (grid[0], grid[1]), 4)
    return steps
