"""What one map shows. static/map/ draws it."""

from collections.abc import Iterable, Sequence
from typing import Literal, NotRequired, TypedDict

import numpy as np

from surveycalc.geodesy.counties.outlines import Ring, county_rings
from surveycalc.geodesy.counties.table import County
from surveycalc.geodesy.units import Floats

Position = list[float]
"""Latitude and longitude."""
Symbol = Literal["filled", "open", "point", "dot", "stray", "square", "ring", "cross"]

POINT_DECIMALS = 7
"""A centimeter, which is under a pixel at the closest zoom."""
OUTLINE_DECIMALS = 4


class Point(TypedDict):
    at: Position
    symbol: Symbol
    name: NotRequired[str]
    prominent: NotRequired[bool]
    """Its name is bold, and may cover other symbols if there is no clear place for it."""
    circled: NotRequired[bool]
    remark: NotRequired[str]
    link: NotRequired[str]


class Line(TypedDict):
    path: list[Position]
    style: Literal["alignment", "tie", "limits"]


class Scene(TypedDict):
    description: str
    is_metric: bool
    bounds: list[Position]
    """The southwest and northeast corners of what it opens on."""
    points: list[Point]
    """The most important first, which is the order in which their names find a place."""
    lines: list[Line]
    shaded: list[list[Position]]
    surroundings: NotRequired[list[Position]]
    """The bounds that the inset leads to."""
    center: NotRequired[Position]
    zoom: NotRequired[int]
    """With `center`, it opens there instead of on its bounds."""
    source: NotRequired[str]
    """The address that gives the points of each view, where there are too many to send at once."""


def positions(latitude: Floats, longitude: Floats, decimals: int = POINT_DECIMALS) -> list[Position]:
    rows: list[Position] = np.column_stack([latitude, longitude]).round(decimals).tolist()
    return rows


def beside(longitude: Floats, reference: float) -> Floats:
    """On the reference's side of the 180th meridian, which the Aleutians cross."""
    return np.asarray(longitude + 360 * np.round((reference - longitude) / 360), float)


def bounds_of(places: Iterable[Position]) -> list[Position]:
    table = np.array(list(places))
    return [table.min(axis=0).tolist(), table.max(axis=0).tolist()]


def ring_path(ring: Ring, near_longitude: float) -> list[Position]:
    return positions(ring.latitude, beside(ring.longitude, near_longitude), OUTLINE_DECIMALS)


def county_paths(counties: Sequence[County], near_longitude: float) -> list[list[Position]]:
    return [ring_path(ring, near_longitude) for county in counties for ring in county_rings(county)]
