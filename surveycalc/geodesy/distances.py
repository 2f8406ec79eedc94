"""Horizontal ground distance by the two methods of the North Dakota Coordinate Reference System report.

Both measure along the curve parallel to the ellipsoid at the mean height of the ends. Neither uses a projection.
"""

import math
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.ecef import Position, Xyz, to_ecef
from surveycalc.geodesy.ellipsoid import GRS80, Ellipsoid
from surveycalc.geodesy.units import MILE_M

LONGEST_M = 100 * MILE_M
"""The report states the curvature correction's accuracy up to this length."""


@dataclass(frozen=True)
class GroundDistance:
    start: Position
    end: Position
    geodesic_m: float
    radius_m: float
    """The Gaussian mean radius at the mean latitude."""
    vector_m: Xyz

    @property
    def mean_latitude(self) -> float:
        return (self.start.latitude + self.end.latitude) / 2

    @property
    def mean_height_m(self) -> float:
        return (self.start.height_m + self.end.height_m) / 2

    @property
    def rise_m(self) -> float:
        return self.end.height_m - self.start.height_m

    @property
    def scaled_m(self) -> float:
        """s(1 + h/R)."""
        return self.geodesic_m * (1 + self.mean_height_m / self.radius_m)

    @property
    def chord_m(self) -> float:
        """D = √(ΔX² + ΔY² + ΔZ² − Δh²). Rounding can take a plumb line's square just below zero."""
        return math.sqrt(max(math.hypot(*self.vector_m) ** 2 - self.rise_m**2, 0))

    @property
    def curvature(self) -> float:
        """C = 2R asin(D/2R)/D."""
        half = min(self.chord_m / (2 * self.radius_m), 1)
        return math.asin(half) / half if half else 1.0

    @property
    def curved_m(self) -> float:
        return self.chord_m * self.curvature


def geodesic_m(start: tuple[float, float], end: tuple[float, float], ellipsoid: Ellipsoid = GRS80) -> float:
    """The shortest distance on the ellipsoid between two points, each a latitude and a longitude."""
    from pyproj import Geod  # slow to load

    geod = Geod(a=ellipsoid.semi_major_m, f=ellipsoid.flattening)
    return float(geod.inv(start[1], start[0], end[1], end[0])[2])


def ground_distance(start: Position, end: Position, ellipsoid: Ellipsoid = GRS80) -> GroundDistance:
    one = to_ecef(start, ellipsoid)
    other = to_ecef(end, ellipsoid)
    return GroundDistance(
        start=start,
        end=end,
        geodesic_m=geodesic_m((start.latitude, start.longitude), (end.latitude, end.longitude), ellipsoid),
        radius_m=float(ellipsoid.gaussian_radius(np.array((start.latitude + end.latitude) / 2))),
        vector_m=(other[0] - one[0], other[1] - one[1], other[2] - one[2]),
    )
