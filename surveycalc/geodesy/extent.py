"""The box of latitude and longitude that a zone serves."""

import math
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.angles import METERS_A_DEGREE
from surveycalc.geodesy.conformal import wrapped
from surveycalc.geodesy.units import Floats


@dataclass(frozen=True)
class Extent:
    """`west` exceeds `east` where the box crosses the 180th meridian."""

    south: float
    north: float
    west: float
    east: float

    @property
    def width(self) -> float:
        return self.east - self.west + (360 if self.east < self.west else 0)

    @property
    def center(self) -> tuple[Floats, Floats]:
        return np.array([(self.south + self.north) / 2]), wrapped(np.array([self.west + self.width / 2]))

    def holds(self, latitude: float, longitude: float) -> bool:
        return self.south <= latitude <= self.north and (longitude - self.west) % 360 <= self.width

    def degrees_outside(self, latitude: Floats, longitude: Floats) -> Floats:
        """How far each point lies outside: zero within, and infinity where it has no position."""
        if len(latitude) > 1 and self._holds_all(latitude, longitude):
            return np.zeros(len(latitude))
        across = np.abs(wrapped(longitude - self.west - self.width / 2)) - self.width / 2
        outside = np.maximum(np.maximum(self.south - latitude, latitude - self.north), across)
        return np.where(np.isnan(outside), np.inf, np.maximum(outside, 0))

    def gap_m(self, other: "Extent") -> float:
        """About how far two boxes are apart; zero where they meet."""
        north = max(self.south - other.north, other.south - self.north, 0)
        apart = abs(float(wrapped(self.center[1] - other.center[1])[0]))
        east = max(apart - (self.width + other.width) / 2, 0) * math.cos(math.radians(other.center[0][0]))
        return math.hypot(north, east) * METERS_A_DEGREE

    def _holds_all(self, latitude: Floats, longitude: Floats) -> bool:
        """The usual case, seen from the extremes alone."""
        within = self.south <= latitude.min() and latitude.max() <= self.north
        return bool(within and self.west <= longitude.min() and longitude.max() <= self.east)
