"""The other zone, unit or order of axes that would put grid coordinates in their county."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.counties.outlines import OUTLINE_ERROR_M, distance_outside_m
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.counties.zones import zones_of_county, zones_of_state
from surveycalc.geodesy.placement import is_within_extent
from surveycalc.geodesy.units import Floats, Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.inputs import Station

NEAR_M = OUTLINE_ERROR_M + 5000
"""Control may lie a few miles beyond the county line."""
_MOST_TRIED = 50
_ACROSS_A_STATE_DEGREES = 6


@dataclass(frozen=True)
class _Reading:
    zone: Zone
    unit: Unit
    swapped: bool
    changes: list[str]
    """How it differs from the way that the coordinates were read."""


def _readings(zone: Zone, unit: Unit, counties: Sequence[County]) -> Iterator[_Reading]:
    zones = [zone]
    zones += [each for county in counties for each in zones_of_county(county)]
    zones += [each for county in counties for each in zones_of_state(county.state)]
    other_unit = Unit.US_FOOT if unit is Unit.METER else Unit.METER
    for candidate in {each.code: each for each in zones}.values():
        for candidate_unit in (unit, other_unit):
            for swapped in (False, True):
                changes = []
                if candidate.code != zone.code:
                    changes.append(f"the zone were {candidate.label}")
                if candidate_unit is not unit:
                    changes.append(
                        f"the unit were {'meters (m)' if unit is not Unit.METER else 'feet (usft or ift)'}"
                    )
                if swapped:
                    changes.append("northing and easting were swapped")
                yield _Reading(candidate, candidate_unit, swapped, changes)


def _fits(reading: _Reading, northing: Floats, easting: Floats, counties: Sequence[County]) -> bool:
    if reading.swapped:
        northing, easting = easting, northing
    northing_m = reading.unit.to_meters(northing)
    easting_m = reading.unit.to_meters(easting)
    if not is_within_extent(reading.zone, northing_m, easting_m, _ACROSS_A_STATE_DEGREES):
        return False
    position = reading.zone.projection.to_geographic(northing_m, easting_m)
    return bool(distance_outside_m(counties, *position).max() <= NEAR_M)


def county_cure(stations: Sequence[Station], counties: Sequence[County]) -> str:
    """The least change that would put the stations in or near the counties. Nothing, if none would or none is needed."""
    on_grid = [station for station in stations if station.northing and station.easting]
    if not (on_grid and counties):
        return ""
    first = on_grid[0]
    alike = [each for each in on_grid if (each.zone, each.unit) == (first.zone, first.unit)][:_MOST_TRIED]
    unit = Unit(first.unit)
    try:
        zone = find_zone(first.zone)
        northing_m = np.array([parse_length(station.northing, unit).meters for station in alike])
        easting_m = np.array([parse_length(station.easting, unit).meters for station in alike])
    except InputError:  # such a value has its own error
        return ""
    for reading in sorted(_readings(zone, unit, counties), key=lambda each: len(each.changes)):
        if _fits(reading, unit.from_meters(northing_m), unit.from_meters(easting_m), counties):
            if not reading.changes:
                return ""
            subject = first.name if len(alike) == 1 else "They"
            return f"{subject} would be in {titles(counties)} if {' and '.join(reading.changes)}."
    return ""
