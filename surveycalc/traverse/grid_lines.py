"""Reducing a network's lines to the grid."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.factors import elevation_factor
from surveycalc.geodesy.units import Floats
from surveycalc.geodesy.zones import Zone


@dataclass(frozen=True)
class Grid:
    zone: Zone
    heights_m: Mapping[str, float]
    """Ellipsoid heights by station."""
    usual_height_m: float
    """For a station that has none."""

    def _scale(self, points: Complexes) -> tuple[Floats, Floats]:
        latitude, longitude = self.zone.projection.to_geographic(points.real, points.imag)
        return self.zone.projection.scale_and_convergence(latitude, longitude)[0], latitude

    def combined_factors(self, start: Complexes, end: Complexes, height_m: Floats) -> Floats:
        middle, latitude = self._scale((start + end) / 2)
        scale = (self._scale(start)[0] + 4 * middle + self._scale(end)[0]) / 6
        return scale * elevation_factor(self.zone.ellipsoid.gaussian_radius(latitude), height_m)

    def arc_to_chord(self, start: Complexes, end: Complexes) -> Floats:
        """T − t. A projected geodesic bows toward the greater scale, with curvature ∂ln k/∂n, taken a third of the way."""
        length = np.maximum(np.abs(end - start), 1e-9)
        third = start + (end - start) / 3
        right = 100j * (end - start) / length
        bend: Floats = (
            length / 2 * np.log(self._scale(third + right)[0] / self._scale(third - right)[0]) / 200
        )
        return bend
