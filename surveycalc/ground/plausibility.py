"""Whether a given factor could be right in its zone, where neither control nor a county says more."""

import numpy as np

from surveycalc.geodesy.factors import elevation_factor
from surveycalc.geodesy.spcs83 import geoid_range_m
from surveycalc.ground.system import GroundSystem

MEAN_RADIUS_M = 6_372_000.0
SLACK_PPM = 25
"""A project's factor is a mean over miles, so it may differ this much from the monument's own."""


def _highest_ground_m(zone: str, longitude: float) -> float:
    """North Carolina's coastal plain, its piedmont and Mount Mitchell; elsewhere the highest peak of the lower 48."""
    if zone != "3200":
        return 4400
    if longitude > -78:
        return 200
    if longitude > -80:
        return 400
    return 2040


def factor_doubt(system: GroundSystem, elevation_m: float | None) -> str:
    """Why the factor looks wrong at its origin or, for one scaled about 0, 0, anywhere in the zone."""
    zone = system.zone
    origin = system.origin
    box = system.zone.extent
    grid = (np.array([system.grid_unit.to_meters(float(axis))]) for axis in (origin.northing, origin.easting))
    with np.errstate(all="ignore"):
        latitude, longitude = zone.projection.to_geographic(*grid)
    place = "at the origin"
    if not (origin.northing or origin.easting) or zone.extent.degrees_outside(latitude, longitude)[0] > 1:
        up, across = (axis.ravel() for axis in np.mgrid[0:1:21j, 0:1:21j])
        latitude = box.south + up * (box.north - box.south)
        longitude = box.west + across * box.width
        place = "in this zone"
    scale = zone.projection.scale_and_convergence(latitude, longitude)[0]
    geoid = geoid_range_m(float(latitude.mean()), float(longitude.mean()))
    lowest = 0.0
    highest = _highest_ground_m(zone.state_plane, float(longitude.min()))
    if elevation_m is not None:
        lowest = highest = elevation_m
    low = scale.min() * elevation_factor(MEAN_RADIUS_M, highest + geoid[1]) - SLACK_PPM / 1e6
    high = scale.max() * elevation_factor(MEAN_RADIUS_M, lowest + geoid[0]) + SLACK_PPM / 1e6
    factor = system.factor.combined
    if low <= factor <= high:
        return ""
    words = f"The factor is implausible: ground to grid {place} is between {low:.6f} and {high:.6f}, not {factor:.6f}."
    return words + (" It is plausible only when inverted." if low <= 1 / factor <= high else "")
