"""Whether a point's grid coordinates and its latitude and longitude are one place. This finds a wrong foot or zone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.angles import METERS_A_DEGREE, read_coordinate
from surveycalc.geodesy.conformal import wrapped
from surveycalc.geodesy.units import Floats

_SLACK_M = 0.01
"""Allowed besides the last typed digit, for the rounding of the grid coordinates."""


@dataclass(frozen=True)
class TypedPositions:
    """Latitudes and longitudes as typed, in degrees. NaN where a point has none."""

    latitude: Floats
    longitude: Floats
    resolution: Floats
    """What the coarser of the two last digits is worth."""

    @classmethod
    def from_text(cls, pairs: Sequence[tuple[str, str]]) -> "TypedPositions":
        rows = []
        for latitude_text, longitude_text in pairs:
            latitude = read_coordinate(latitude_text, "latitude")
            longitude = read_coordinate(longitude_text, "longitude")
            rows.append((latitude.degrees, longitude.degrees, max(latitude.resolution, longitude.resolution)))
        return cls(*np.array(rows).T)


@dataclass(frozen=True)
class Gap:
    """How far one point's two positions lie apart."""

    index: int
    distance_m: float
    allowed_m: float

    @property
    def agrees(self) -> bool:
        return self.distance_m <= self.allowed_m


def worst_gap(typed: TypedPositions, grid_latitude: Floats, grid_longitude: Floats) -> Gap:
    """The gap that is largest beside what its digits allow. The other two arguments come from the grid coordinates."""
    north = typed.latitude - grid_latitude
    east = wrapped(typed.longitude - grid_longitude) * np.cos(np.radians(grid_latitude))
    distances = np.nan_to_num(np.hypot(north, east)) * METERS_A_DEGREE
    allowed = _SLACK_M + np.nan_to_num(typed.resolution) * METERS_A_DEGREE
    index = int(np.argmax(distances / allowed))
    return Gap(index, float(distances[index]), float(allowed[index]))
