"""Computed points to key into field software that lacks the project's projection."""

import math
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import InputError
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.placement import Placed, place_geographic
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.calibration.checks import area_check, residual_check, size_check
from surveycalc.tasks.calibration.fit import Calibration, calibrate_geographic, on_ground, on_plane
from surveycalc.tasks.project.results import Results
from surveycalc.working import Check

_MARGIN_M = 100.0
_SIDES_M = (100.0, 100_000.0)
_SAMPLES_A_SIDE = 41


@dataclass(frozen=True)
class Area:
    """A rectangle on the grid. A point is northing + i·easting, in meters."""

    center: complex
    length_m: float
    width_m: float
    axis: complex = 1
    """The direction of its length."""

    def lattice(self, count: int) -> Complexes:
        along, across = np.meshgrid(
            np.linspace(0.5, -0.5, count), np.linspace(-0.5, 0.5, count), indexing="ij"
        )
        points: Complexes = self.center + self.axis * (along * self.length_m + 1j * across * self.width_m)
        return points.ravel()


@dataclass(frozen=True)
class PointList:
    latitude: Floats
    longitude: Floats
    height_m: float | None
    """One nominal ellipsoid height for all, as no computed point has a height of its own."""
    height_source: str
    calibration: Calibration
    checks: list[Check]
    warning: str


def _project_points(results: Results) -> Complexes:
    """The control, the limits and the alignments, on the grid."""
    pairs = [
        *((row["northing_m"], row["easting_m"]) for row in results["stations"]),
        *results.get("limits_m", ()),
        *(pair for alignment in results.get("alignments", ()) for pair in alignment["outline_m"]),
    ]
    return np.array([complex(*pair) for pair in pairs])


def _area_round(points: Complexes) -> Area:
    """Along the points' long axis, and wide enough that a corridor's list is not one line."""
    middle = points.mean()
    axis = np.exp(0.5j * np.angle(np.sum((points - middle) ** 2)))
    turned = (points - middle) / axis
    low = complex(turned.real.min(), turned.imag.min())
    high = complex(turned.real.max(), turned.imag.max())
    along = (high - low).real + 2 * _MARGIN_M
    width = (high - low).imag + 2 * _MARGIN_M
    return Area(complex(middle + axis * (low + high) / 2), along, max(width, along / 10), complex(axis))


def _area(
    system: GroundSystem, results: Results, center: tuple[float, float] | None, side_m: float | None
) -> Area:
    if side_m is not None and not _SIDES_M[0] <= side_m <= _SIDES_M[1]:
        unit = system.ground_unit
        # Rounded inward, so that each limit is accepted as it is written.
        least = math.ceil(unit.from_meters(_SIDES_M[0]))
        most = math.floor(unit.from_meters(_SIDES_M[1]))
        raise InputError(
            f"The side is {length(side_m, unit)}. It must be between {least:,} and {most:,} {unit}."
        )
    if center is None:
        if not len(points := _project_points(results)):
            raise InputError(
                "The project has no control. Give the center of the work and the side of a square."
            )
        area = _area_round(points)
        return area if side_m is None else Area(area.center, side_m, side_m)
    if side_m is None:
        raise InputError("Give the side of the square round that center.")
    placed = place_geographic(system.zone, np.array(center[:1]), np.array(center[1:]), lambda _: "The center")
    return Area(complex(placed.northing_m[0], placed.easting_m[0]), side_m, side_m)


def _placed(system: GroundSystem, grid: Complexes) -> Placed:
    latitude, longitude = system.zone.projection.to_geographic(grid.real, grid.imag)
    return place_geographic(system.zone, latitude, longitude, lambda index: f"CALC-{index + 1}")


def generate(
    system: GroundSystem,
    results: Results,
    center: tuple[float, float] | None = None,
    side_m: float | None = None,
    height_m: float | None = None,
) -> PointList:
    """Nine points round and inside the project, or a square about a latitude and longitude."""
    area = _area(system, results, center, side_m)
    unit = system.ground_unit
    placed = _placed(system, area.lattice(3))
    # Whole seconds are quick to key in, and the fit is made from the very digits that are printed.
    latitude = np.round(placed.latitude * 3600) / 3600
    longitude = np.round(placed.longitude * 3600) / 3600
    size = unit.to_meters(1.0)
    ground = np.round(on_ground(system, latitude, longitude) / size, 4) * size
    names = [f"CALC-{number}" for number in range(1, len(ground) + 1)]
    calibration = calibrate_geographic(names, latitude, longitude, ground, system.zone.ellipsoid)
    assert calibration.plane is not None
    samples = area.lattice(_SAMPLES_A_SIDE)
    angles = system.zone.projection.to_geographic(samples.real, samples.imag)
    errors = calibration.fit.apply(on_plane(calibration.plane, *angles)) - on_ground(system, *angles)
    checks = [
        residual_check(calibration, unit, "Make the area smaller."),
        area_check(np.concatenate([errors, calibration.residuals]), unit),
        size_check(calibration),
    ]
    source = "as typed"
    if height_m is None and center is None:
        height_m = _mean_height_m(results, system.grid_unit)
        source = "the mean of the control"
    return PointList(
        latitude=latitude,
        longitude=longitude,
        height_m=height_m,
        height_source=source,
        calibration=calibration,
        checks=checks,
        warning=placed.warning,
    )


def _mean_height_m(results: Results, unit: Unit) -> float | None:
    heights = [row["ellipsoid_height"] for row in results["stations"] if row["ellipsoid_height"] is not None]
    return unit.to_meters(float(np.mean(heights))) if heights else None
