"""The zones and units in which bare grid coordinates would land in a county."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.counties.outlines import counties_at, distance_outside_m
from surveycalc.geodesy.counties.table import County
from surveycalc.geodesy.counties.zones import zones_of_county
from surveycalc.geodesy.factors import elevation_factor
from surveycalc.geodesy.placement import is_within_extent
from surveycalc.geodesy.spcs83 import usual_foot
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.place.misreading import NEAR_M

_HEIGHT_MARGIN_M = 30.0
_FACTOR_MARGIN = 20e-6
"""Wide enough for an agency's own earth radius and geoid height. Zones differ by up to 200 ppm."""


@dataclass(frozen=True)
class Sample:
    """The middle of a file's values, as typed, so that one stray row misleads nothing."""

    northing: float
    easting: float
    elevation: float | None = None
    elevation_unit: Unit | None = None
    """Where it is not that of the coordinates."""
    scale_factor: float | None = None
    combined_factor: float | None = None


@dataclass(frozen=True)
class Reading:
    zone: Zone
    unit: Unit
    county: County
    doubt: str
    """What else in the file speaks against it."""

    @property
    def words(self) -> str:
        return f"{self.zone.label}, {self.unit.label}: lands in {self.county.title}"


def foot_of(zone: Zone) -> Unit:
    """No position tells the two feet apart, as they differ by 2 ft in a million."""
    return usual_foot(zone) or Unit.US_FOOT


def suits_ground(height_m: float, county: County) -> bool:
    """True where the county's ground is not known."""
    if not county.ground_m:
        return True
    low, high = county.ground_m
    return low - _HEIGHT_MARGIN_M <= height_m <= high + _HEIGHT_MARGIN_M


def _doubt(sample: Sample, unit: Unit, county: County, scale: float, radius_m: float) -> str:
    factors = [(sample.scale_factor, scale)]
    if sample.elevation is not None:
        elevation_m = (sample.elevation_unit or unit).to_meters(sample.elevation)
        if not suits_ground(elevation_m, county):
            return "the elevations do not suit the ground there"
        if county.geoid_m:
            height_m = elevation_m + sum(county.geoid_m) / 2
            factors.append((sample.combined_factor, scale * elevation_factor(radius_m, height_m)))
    if any(stated and abs(stated - computed) > _FACTOR_MARGIN for stated, computed in factors):
        return "the file's factors do not suit that place"
    return ""


def _reading(sample: Sample, zone: Zone, unit: Unit, counties: Sequence[County]) -> Reading | None:
    grid_m = unit.to_meters(np.array([sample.northing])), unit.to_meters(np.array([sample.easting]))
    if not is_within_extent(zone, *grid_m, margin_degrees=1.0 if counties else 0.0):
        return None
    position = zone.projection.to_geographic(*grid_m)
    (county,) = counties_at(*position)
    if counties:
        if distance_outside_m(counties, *position)[0] > NEAR_M:
            return None
        county = county or counties[0]
    elif county is None:
        return None
    scale, _ = zone.projection.scale_and_convergence(*position)
    radius_m = zone.ellipsoid.gaussian_radius(position[0])
    return Reading(zone, unit, county, _doubt(sample, unit, county, float(scale[0]), float(radius_m[0])))


def readings(sample: Sample, zones: Sequence[Zone], unit: str, counties: Sequence[County]) -> list[Reading]:
    """Those that land in or near the counties or, with none named, in any county.

    `unit` is what is known of it: one of the units, "ft" for either foot, or nothing.
    """
    found = []
    for zone in zones:
        units = {"": [Unit.METER, foot_of(zone)], "ft": [foot_of(zone)]}.get(unit) or [Unit(unit)]
        found += [reading for each in units if (reading := _reading(sample, zone, each, counties))]
    return found


def is_at_home(reading: Reading) -> bool:
    """Whether the zone serves the county that it lands in. Alaska's counties list no zones."""
    if reading.county.state == "AK":
        return reading.zone.state_plane.startswith("50")
    return any(zone.code == reading.zone.code for zone in zones_of_county(reading.county))
