"""Which county a point is in, and how far it is from one. The outlines are off by up to 5 km."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from surveycalc.geodesy.angles import METERS_A_DEGREE
from surveycalc.geodesy.conformal import wrapped
from surveycalc.geodesy.counties.table import County, all_counties
from surveycalc.geodesy.units import Floats

if TYPE_CHECKING:  # Shapely is slow to load, and most commands need no outline
    import shapely

OUTLINE_ERROR_M = 5000.0


@dataclass(frozen=True)
class Ring:
    """A closed line of an outline."""

    fips: str
    """Five digits for a county, and two for a state."""
    latitude: Floats
    longitude: Floats
    is_hole: bool


@dataclass(frozen=True)
class _Atlas:
    """All rings end to end, as scripts/county_outlines.py writes them, with the box around each."""

    latitude: Floats
    longitude: Floats
    starts: NDArray[np.intp]
    fips: list[str]
    is_hole: list[bool]
    rings_of: dict[str, list[int]]
    south: Floats
    north: Floats
    west: Floats
    east: Floats

    def ring(self, index: int) -> Ring:
        part = slice(self.starts[index], self.starts[index + 1])
        return Ring(self.fips[index], self.latitude[part], self.longitude[part], self.is_hole[index])


@cache
def _atlas() -> _Atlas:
    with np.load(Path(__file__).with_name("outlines.npz")) as stored:
        latitude = stored["latitude"].astype(float)
        longitude = stored["longitude"].astype(float)
        starts = stored["ring_starts"]
        fips = stored["ring_fips"].tolist()
        is_hole = stored["ring_is_hole"].tolist()
    rings_of = defaultdict(list)
    for index, code in enumerate(fips):
        rings_of[code].append(index)
    return _Atlas(
        latitude=latitude,
        longitude=longitude,
        starts=starts,
        fips=fips,
        is_hole=is_hole,
        rings_of=rings_of,
        south=np.minimum.reduceat(latitude, starts[:-1]),
        north=np.maximum.reduceat(latitude, starts[:-1]),
        west=np.minimum.reduceat(longitude, starts[:-1]),
        east=np.maximum.reduceat(longitude, starts[:-1]),
    )


def county_rings(county: County) -> list[Ring]:
    atlas = _atlas()
    return [atlas.ring(index) for index in atlas.rings_of[county.fips]]


def rings_within(south: float, north: float, west: float, east: float) -> list[Ring]:
    """The counties' and the states' rings that reach into a box."""
    atlas = _atlas()
    meets = (atlas.south <= north) & (atlas.north >= south) & (atlas.west <= east) & (atlas.east >= west)
    return [atlas.ring(index) for index in np.flatnonzero(meets).tolist()]


def _flattened(county: County, latitude: Floats, longitude: Floats) -> Floats:
    """Meters east and north of the county's center, on a sinusoidal projection about it."""
    east = wrapped(longitude - county.longitude) * np.cos(np.radians(latitude))
    return np.column_stack([east, latitude - county.latitude]) * METERS_A_DEGREE


@lru_cache(maxsize=512)
def _shape(county: County) -> "shapely.Geometry":
    import shapely

    land: list[shapely.Geometry] = []
    holes: list[shapely.Geometry] = []
    for ring in county_rings(county):
        corners = _flattened(county, ring.latitude, ring.longitude)
        if len(corners) >= 4:
            (holes if ring.is_hole else land).append(shapely.make_valid(shapely.Polygon(corners)))
        elif not ring.is_hole:  # a small island or city that has shrunk to a point
            land.append(shapely.MultiPoint(corners))
    shape = shapely.union_all(land)
    for hole in holes:
        shape = shape.difference(hole)
    return shape


def distance_outside_m(counties: Sequence[County], latitude: Floats, longitude: Floats) -> Floats:
    """How far each point is from the nearest of the counties; zero inside one."""
    import shapely

    distances = [
        shapely.distance(_shape(county), shapely.points(_flattened(county, latitude, longitude)))
        for county in counties
    ]
    return np.asarray(np.min(distances, axis=0), float)


def counties_near(latitude: Floats, longitude: Floats, reach_m: float) -> dict[County, Floats]:
    """The counties within reach of any of the points, each with every point's distance from it."""
    atlas = _atlas()
    north_reach = reach_m / METERS_A_DEGREE
    east_reach = north_reach / max(math.cos(math.radians(float(np.abs(latitude).max()))), 0.05)
    # Only a ring that meets the box around all the points is held against each point.
    rings = np.flatnonzero(
        (atlas.south - north_reach <= latitude.max())
        & (atlas.north + north_reach >= latitude.min())
        & (atlas.west - east_reach <= longitude.max())
        & (atlas.east + east_reach >= longitude.min())
    )
    found = {}
    for fips in dict.fromkeys(atlas.fips[index] for index in rings.tolist()):
        if county := all_counties().get(fips):
            own = atlas.rings_of[fips]
            close = (
                (latitude >= atlas.south[own].min() - north_reach)
                & (latitude <= atlas.north[own].max() + north_reach)
                & (longitude >= atlas.west[own].min() - east_reach)
                & (longitude <= atlas.east[own].max() + east_reach)
            )
            distances = np.full(len(latitude), np.inf)
            if close.any():
                distances[close] = distance_outside_m([county], latitude[close], longitude[close])
            if distances.min() <= reach_m:
                found[county] = distances
    return found


def counties_at(latitude: Floats, longitude: Floats) -> list[County | None]:
    """Each point's county. Off a coast it is the nearest within the outlines' error; beyond that there is none."""
    near = counties_near(latitude, longitude, OUTLINE_ERROR_M)
    if not near:
        return [None] * len(latitude)
    counties = list(near)
    distances = np.array(list(near.values()))
    nearest = distances.argmin(axis=0).tolist()
    within = (distances.min(axis=0) <= OUTLINE_ERROR_M).tolist()
    return [counties[index] if is_within else None for index, is_within in zip(nearest, within, strict=True)]
