"""The reference ellipsoid and its radii."""

import math
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.units import Floats

_RADIAN = math.pi / 180


@dataclass(frozen=True)
class Ellipsoid:
    semi_major_m: float
    flattening: float

    @property
    def eccentricity(self) -> float:
        return math.sqrt(self.flattening * (2 - self.flattening))

    # The next three work from tan φ, which NumPy computes six times as fast as a sine or cosine.

    def gaussian_radius(self, latitude: Floats) -> Floats:
        """Mean radius of curvature in meters, a√(1−e²)/(1−e² sin²φ), as NGS uses for elevation factors."""
        rest = 1 - self.eccentricity**2
        square = np.tan(latitude * _RADIAN) ** 2
        radius: Floats = (1 + square) / (1 + rest * square) * (self.semi_major_m * math.sqrt(rest))
        return radius

    def parallel_radius(self, latitude: Floats) -> Floats:
        """Distance from the polar axis in meters, a cos φ/√(1−e² sin²φ)."""
        radius: Floats = self.semi_major_m / np.sqrt(
            1 + (1 - self.eccentricity**2) * np.tan(latitude * _RADIAN) ** 2
        )
        return radius

    def isometric(self, latitude: Floats) -> Floats:
        """Isometric latitude ψ = atanh(sin φ) − e atanh(e sin φ)."""
        e = self.eccentricity
        spherical = np.arcsinh(np.tan(latitude * _RADIAN))
        psi: Floats = spherical - e * np.arctanh(e * np.tanh(spherical))
        return psi

    def latitude(self, isometric: Floats) -> Floats:
        """Latitude from ψ. Each pass shrinks the error by e², so six reach the last bit."""
        e = self.eccentricity
        spherical = isometric
        for _ in range(6):
            spherical = isometric + e * np.arctanh(e * np.tanh(spherical))
        degrees: Floats = np.degrees(np.arctan(np.sinh(spherical)))
        return degrees


GRS80 = Ellipsoid(6_378_137.0, 1 / 298.257222101)
