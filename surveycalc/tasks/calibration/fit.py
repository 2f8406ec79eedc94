"""Calibration: the best-fit conformal transformation from common points onto a project's ground coordinates.

A point is northing + i·easting, in meters. Multiplying by one complex number scales and rotates and can do
nothing else, so the fit is never affine.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import InputError, listed
from surveycalc.geodesy.conformal import Complexes, Conformal, TransverseMercator, wrapped
from surveycalc.geodesy.ellipsoid import Ellipsoid
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.units import Floats
from surveycalc.ground.corridor import neighbors
from surveycalc.ground.system import GroundSystem

_SAME_POINT_M = 0.01


@dataclass(frozen=True)
class Fit:
    """ground = ground_center + multiplier × (local − local_center)."""

    multiplier: complex
    local_center: complex
    ground_center: complex

    @property
    def scale(self) -> float:
        return abs(self.multiplier)

    @property
    def scale_ppm(self) -> float:
        return ppm(self.scale)

    @property
    def rotation(self) -> float:
        """Degrees clockwise: a local azimuth plus this is the project's."""
        return math.degrees(cmath.phase(self.multiplier))

    @property
    def shift(self) -> complex:
        """The ground coordinates of local 0, 0."""
        return self.ground_center - self.multiplier * self.local_center

    def apply(self, local: Complexes) -> Complexes:
        ground: Complexes = self.ground_center + self.multiplier * (local - self.local_center)
        return ground


@dataclass(frozen=True)
class Calibration:
    names: Sequence[str]
    local: Complexes
    ground: Complexes
    fit: Fit
    plane: Conformal | None = None
    """What made latitudes and longitudes into local coordinates."""

    @property
    def residuals(self) -> Complexes:
        """Fitted less given."""
        residuals: Complexes = self.fit.apply(self.local) - self.ground
        return residuals


def best_fit(local: Complexes, ground: Complexes) -> Fit:
    """Least squares with equal weights. Working about the centers keeps large coordinates from costing digits."""
    local_center = complex(local.mean())
    ground_center = complex(ground.mean())
    arms = local - local_center
    multiplier = np.sum(arms.conjugate() * (ground - ground_center)) / np.sum(np.abs(arms) ** 2)
    return Fit(complex(multiplier), local_center, ground_center)


def calibrate(
    names: Sequence[str], local: Complexes, ground: Complexes, plane: Conformal | None = None
) -> Calibration:
    require_three(names)
    for points, where in ((local, "among the measured points"), (ground, "in the project's coordinates")):
        if same := [
            f"{names[one]} and {names[other]} are the same point {where}. Correct or remove one of them."
            for one, other in neighbors(points.tolist())
            if abs(points[one] - points[other]) < _SAME_POINT_M
        ]:
            raise InputError(*same[:20])
    return Calibration(names=names, local=local, ground=ground, fit=best_fit(local, ground), plane=plane)


def require_three(names: Sequence[str]) -> None:
    if len(names) < 3:
        found = f"only {listed(names)}" if names else "no name"
        raise InputError(
            f"A calibration needs three or more common points, and the two sides share {found}. "
            "Points are paired by name."
        )


def local_plane(ellipsoid: Ellipsoid, latitude: Floats, longitude: Floats) -> Conformal:
    """What field software makes for itself: a transverse Mercator, here with 0, 0 and scale 1 at the points' center."""
    middle = wrapped(longitude[0] + wrapped(longitude - longitude[0]).mean())  # holds across 180°
    # To a whole second, so that the printed origin is the origin.
    return TransverseMercator(
        ellipsoid,
        latitude=round(float(latitude.mean()) * 3600) / 3600,
        longitude=round(float(middle) * 3600) / 3600,
        scale=1,
        false_northing_m=0,
        false_easting_m=0,
    )


def on_plane(plane: Conformal, latitude: Floats, longitude: Floats) -> Complexes:
    northing, easting = plane.to_grid(latitude, longitude)
    return northing + 1j * easting


def on_ground(system: GroundSystem, latitude: Floats, longitude: Floats) -> Complexes:
    """The rigorous ground coordinates, which a calibration stands in for."""
    northing, easting = system.to_ground(*system.zone.projection.to_grid(latitude, longitude))
    return northing + 1j * easting


def calibrate_geographic(
    names: Sequence[str], latitude: Floats, longitude: Floats, ground: Complexes, ellipsoid: Ellipsoid
) -> Calibration:
    require_three(names)
    plane = local_plane(ellipsoid, latitude, longitude)
    return calibrate(names, on_plane(plane, latitude, longitude), ground, plane)
