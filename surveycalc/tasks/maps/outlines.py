"""The states and counties behind every map, in parts that a browser asks for as they come into view."""

from collections import defaultdict
from typing import TypedDict

import numpy as np

from surveycalc.geodesy.counties.outlines import Ring, rings_within
from surveycalc.geodesy.counties.table import all_counties, state_names
from surveycalc.tasks.maps.scene import Position, beside, bounds_of, ring_path

STATES = "states"


class Outline(TypedDict):
    fips: str
    name: str
    center: Position
    bounds: list[Position]
    rings: list[list[Position]]


def _rings_by_fips() -> dict[str, list[Ring]]:
    rings = defaultdict(list)
    for ring in rings_within(-90, 90, -180, 180):
        rings[ring.fips].append(ring)
    return rings


def _outlines(fips: str, name: str, center: Position, rings: list[Ring]) -> list[Outline]:
    """What crosses the 180th meridian is there twice, so that it is whole from either side."""
    crosses = np.ptp(np.concatenate([ring.longitude for ring in rings])) > 180
    outlines = []
    for side in (-180.0, 180.0) if crosses else (center[1],):
        paths = [ring_path(ring, side) for ring in rings]
        outlines.append(
            Outline(
                fips=fips,
                name=name,
                center=[center[0], float(beside(np.array(center[1]), side))],
                bounds=bounds_of(place for path in paths for place in path),
                rings=paths,
            )
        )
    return outlines


def _state_center(fips: str) -> Position:
    """The median of its counties' centers, which is on land even where its middle is not."""
    centers = [(each.latitude, each.longitude) for each in all_counties().values() if each.fips[:2] == fips]
    center: Position = np.median(centers, axis=0).round(3).tolist()
    return center


def outline_parts() -> list[str]:
    return [STATES, *state_names()]


def outlines(part: str) -> list[Outline]:
    """The states, or the counties of the state with this FIPS code."""
    if part == STATES:
        named = [(fips, name, _state_center(fips)) for fips, name in state_names().items()]
    else:
        counties = (county for county in all_counties().values() if county.fips[:2] == part)
        named = [(county.fips, county.name, [county.latitude, county.longitude]) for county in counties]
    rings = _rings_by_fips()
    return [
        outline
        for fips, name, center in named
        if rings[fips]
        for outline in _outlines(fips, name, center, rings[fips])
    ]
