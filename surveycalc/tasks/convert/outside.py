"""Points that are far outside the project whose ground system converts them."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.angles import METERS_A_DEGREE
from surveycalc.geodesy.conformal import Complexes, wrapped
from surveycalc.geodesy.counties.outlines import distance_outside_m
from surveycalc.geodesy.counties.table import find_counties, titles
from surveycalc.geodesy.lengths import far
from surveycalc.geodesy.units import MILE_M, Floats, Unit
from surveycalc.ground.place.misreading import NEAR_M
from surveycalc.ground.place.wording import where
from surveycalc.ground.record import system_from_record
from surveycalc.ground.system import GroundSystem

_BEYOND_CONTROL_M = 10 * MILE_M
_FROM_ORIGIN_M = 25 * MILE_M
"""A system file knows no more of its project than the origin."""

Measure = Callable[[Floats, Floats], Floats]
"""Gives each point's distance from something, by latitude and longitude."""


def _beyond(latitudes: Floats, longitudes: Floats) -> Measure:
    """From the circle around these points."""

    def flattened(latitude: Floats, longitude: Floats) -> Complexes:
        east = wrapped(longitude - longitudes[0]) * np.cos(np.radians(latitudes[0]))
        points: Complexes = (latitude + 1j * east) * METERS_A_DEGREE
        return points

    own = flattened(latitudes, longitudes)
    center = complex(own.real.min() + own.real.max(), own.imag.min() + own.imag.max()) / 2
    radius = float(np.abs(own - center).max())
    return lambda latitude, longitude: np.abs(flattened(latitude, longitude) - center) - radius


def _warning(listing: Listing, measure: Measure, limit_m: float, of_what: str, unit: Unit) -> str:
    placed = listing.placed
    assert placed is not None
    distances = measure(placed.latitude, placed.longitude)
    outside = np.flatnonzero(distances > limit_m)
    if not len(outside):
        return ""
    farthest = int(np.argmax(distances))
    _, names = listing.columns[0]
    count = "One point is" if len(outside) == 1 else f"{len(outside):,} points are"
    return (
        f"{count} far outside the project, {where(placed.latitude[outside], placed.longitude[outside])}: "
        f"{names[farthest]} is {far(distances[farthest], unit)} {of_what}. The project's factor does not suit "
        "that place. Check the zone, the unit, and whether they are grid or ground."
    )


def outside_system(listing: Listing, system: GroundSystem) -> str:
    """Only an origin at a station says where a project is."""
    if not system.origin.name:
        return ""
    origin = system.origin_m
    position = system.zone.projection.to_geographic(np.array([origin.real]), np.array([origin.imag]))
    return _warning(
        listing, _beyond(*position), _FROM_ORIGIN_M, f"from {system.origin.name}", system.grid_unit
    )


def outside_project(listing: Listing, settings: Mapping[str, Any], results: Mapping[str, Any]) -> str:
    """By the project's control or, where it has none, its counties. Both are as the project stores them."""
    system = system_from_record(results["system"])
    if stations := results["stations"]:
        latitudes = np.array([row["latitude"] for row in stations])
        longitudes = np.array([row["longitude"] for row in stations])
        measure = _beyond(latitudes, longitudes)
        return _warning(listing, measure, _BEYOND_CONTROL_M, "beyond its control", system.grid_unit)
    if counties := find_counties(settings.get("counties", ())):

        def from_counties(latitude: Floats, longitude: Floats) -> Floats:
            return distance_outside_m(counties, latitude, longitude)

        return _warning(listing, from_counties, NEAR_M, f"outside {titles(counties)}", system.grid_unit)
    return ""
