"""Checking typed positions and heights, and putting a position on a grid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy import lengths
from surveycalc.geodesy.agreement import TypedPositions, worst_gap
from surveycalc.geodesy.angles import format_dms, parse_angle
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.distances import geodesic_m
from surveycalc.geodesy.factors import GEOID_RANGE_M, require_height
from surveycalc.geodesy.nearby import nad27_codes
from surveycalc.geodesy.numbers import decimals, fixed, parse_number, rounded
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import locate
from surveycalc.ground.inputs import MOST_STATIONS, Station
from surveycalc.register.values import POSITION_VALUES, HeightValues, Placed, PositionValues


def as_station(name: str, values: PositionValues) -> Station:
    return Station(
        name,
        **{field: getattr(values, field) for field in ("zone", "unit", *POSITION_VALUES)},
        datum=values.datum,
    )


def _datum_fault(values: PositionValues, zone: Zone) -> str:
    if not values.northing or datum_family(values.datum) == datum_family(zone.datum):
        return ""
    codes = nad27_codes(zone) if datum_family(values.datum) == "NAD 27" else ""
    cure = f"Give their own zone: {codes}." if codes else "Give their own zone."
    return f"The coordinates are on {values.datum}, but {zone.label} is on {zone.datum}. {cure}"


def place_positions(
    positions: Sequence[PositionValues], places: Sequence[str]
) -> tuple[list[Placed], list[str]]:
    """Each position with its latitude and longitude, and warnings; or an error with every fault."""
    placed = dict[int, Placed]()
    problems = []
    warnings = []
    by_zone = sorted(range(len(positions)), key=lambda index: positions[index].zone)
    for code, members in groupby(by_zone, lambda index: positions[index].zone):
        zone = find_zone(code)
        group = list(members)
        wrong = next((index for index in group if _datum_fault(positions[index], zone)), None)
        if wrong is not None:
            problems.append(f"{places[wrong]}: {_datum_fault(positions[wrong], zone)}")
            continue
        for start in range(0, len(group), MOST_STATIONS):
            part = group[start : start + MOST_STATIONS]
            stations = [as_station(str(index), positions[index]) for index in part]
            try:
                control = locate(
                    stations, zone, stand_in=lambda at, _: [None] * len(at), places=[places[i] for i in part]
                )
            except InputError as error:
                problems += error.problems
                continue
            for index, station in zip(part, control, strict=True):
                placed[index] = Placed(positions[index], station.latitude, station.longitude)
                if station.degrees_outside:
                    warnings.append(
                        f"{places[index]} is {station.degrees_outside:.2f}° outside {zone.label}."
                    )
                warnings += [f"{places[index]}: {fault}" for fault in _disagreement(placed[index])]
    if problems:
        raise InputError(*problems)
    return [placed[index] for index in range(len(positions))], warnings


def _disagreement(placed: Placed) -> list[str]:
    """Where there are both grid and geographic coordinates, they show a wrong foot or zone."""
    values = placed.values
    if not (values.northing and values.latitude) or values.unfit:
        return []
    typed = TypedPositions.from_text([(values.latitude, values.longitude)])
    gap = worst_gap(typed, np.array([placed.latitude]), np.array([placed.longitude]))
    if gap.agrees:
        return []
    apart = lengths.length(gap.distance_m, Unit(values.unit), 2)
    return [f"its grid coordinates are {apart} from its latitude and longitude. Check the zone and the foot."]


def checked_height(values: HeightValues) -> HeightValues:
    """With the elevation's own unit as the height's."""
    elevation = at("The elevation", parse_length, values.elevation, Unit(values.unit))
    at("The elevation", require_height, elevation.meters, elevation.unit)
    geoid = ""
    if values.geoid_height:
        length = at("The geoid height", parse_length, values.geoid_height, Unit(values.unit))
        at("The geoid height", require_height, length.meters, length.unit, GEOID_RANGE_M)
        geoid = f"{length.digits:f}" + (f" {length.unit}" if length.unit is not elevation.unit else "")
    return replace(values, unit=elevation.unit.value, elevation=f"{elevation.digits:f}", geoid_height=geoid)


def elevation_in(values: HeightValues, unit: Unit) -> str:
    """The typed digits in their own unit. As on an NGS datasheet, feet have one decimal fewer than meters."""
    own = Unit(values.unit)
    if own is unit:
        return values.elevation
    digits = parse_number(values.elevation)
    places = decimals(digits) + (unit is Unit.METER) - (own is Unit.METER)
    return fixed(own.to(unit, float(digits)), max(places, 0))


def with_offset(values: HeightValues, offset: str, datum: str) -> HeightValues:
    """A height on a local datum, on the datum that it is tied to. `offset` names its unit."""
    added = parse_length(offset, Unit.METER).written_in(Unit(values.unit))
    return replace(values, elevation=f"{Decimal(values.elevation) + added:f}", vertical_datum=datum)


def on_grid(placed: Placed, zone: Zone, unit: Unit) -> tuple[str, str]:
    """Northing and easting for print: the typed digits where they are on this grid, else computed."""
    values = placed.values
    if values.northing and values.zone == zone.code:
        north = parse_length(values.northing, Unit(values.unit)).written_in(unit)
        east = parse_length(values.easting, Unit(values.unit)).written_in(unit)
        return f"{north:f}", f"{east:f}"
    northing_m, easting_m = zone.projection.to_grid(np.array([placed.latitude]), np.array([placed.longitude]))
    places = 0 if values.unfit else 3
    return fixed(unit.from_meters(northing_m[0]), places), fixed(unit.from_meters(easting_m[0]), places)


def grid_factors(placed: Placed, zone: Zone) -> tuple[float, float]:
    """The scale factor and the convergence."""
    scale, convergence = zone.projection.scale_and_convergence(
        np.array([placed.latitude]), np.array([placed.longitude])
    )
    return float(scale[0]), float(convergence[0])


def parse_azimuth(text: str) -> float:
    if (azimuth := parse_angle(text)) >= 360:
        raise InputError("An azimuth is under 360°.")
    return azimuth


@dataclass(frozen=True)
class Azimuths:
    grid: str
    convergence: str
    geodetic: str


def azimuths(grid_azimuth: str, zone: Zone, placed: Placed | None) -> Azimuths:
    """Geodetic = grid + convergence, to the digits that were typed. The arc-to-chord correction is not applied."""
    _, _, fraction = grid_azimuth.rstrip('"″ ').partition(".")
    places = len(fraction)
    grid = parse_azimuth(grid_azimuth)
    if placed is None:
        return Azimuths(format_dms(grid, places), "", "")
    turn = float(rounded(grid_factors(placed, zone)[1] * 3600, places)) / 3600
    return Azimuths(
        format_dms(grid, places), format_dms(turn, places), format_dms(round(grid + turn, 10) % 360, places)
    )


def apart_m(one: Placed, other: Placed) -> float:
    return geodesic_m((one.latitude, one.longitude), (other.latitude, other.longitude))
