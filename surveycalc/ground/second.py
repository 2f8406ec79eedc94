"""A second computation of a project datum, sharing no arithmetic with the first.

The first uses closed projection formulas, decimal arithmetic for the factor and binary for coordinates.
This one takes positions from PROJ, measures scale and convergence along a short geodesic, works the
agency's rule in binary, and the coordinates in decimal as a hand calculator would.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from surveycalc.geodesy.conformal import Conformal
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.proj import ProjProjection, by_proj
from surveycalc.geodesy.units import Floats
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.working import Check, verdict

_METERS = {"m": Decimal(1), "usft": 12 / Decimal("39.37"), "ift": Decimal("0.3048")}


@dataclass(frozen=True)
class Comparison:
    """One quantity by both computations, at the station where they differ most."""

    quantity: str
    station: str
    first: str
    second: str
    difference: str
    tolerance: str
    agrees: bool


def _compare(
    quantity: str, names: Sequence[str], first: Sequence[float], second: Floats, tolerance: float, places: int
) -> Comparison:
    gaps = np.abs(np.array(first) - second)
    at = int(np.argmax(gaps))
    one, other, gap, limit = (fixed(x, places) for x in (first[at], second[at], gaps[at], tolerance))
    return Comparison(quantity, names[at], one, other, gap, limit, bool(gaps[at] <= tolerance))


def recompute(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Comparison]:
    if not control:
        return []
    system = derivation.system
    names = [station.name for station in control]
    proj = by_proj(system.zone.crs)
    points = np.array([station.point for station in control])
    latitude, longitude = proj.to_geographic(points.real, points.imag)
    # Where PROJ also made the first computation, it measured north and south; so measure east and west.
    scale, convergence = proj.stretch(latitude, longitude, 90)
    rows = [
        _compare("Scale factor", names, [s.computed_scale for s in control], scale, 1e-8, 10),
        _compare(
            "Convergence (″)", names, [s.convergence * 3600 for s in control], convergence * 3600, 0.01, 3
        ),
    ]
    if isinstance(system.zone.projection, Conformal):
        rows[:0] = [  # 0.00003″ is a millimeter
            _compare("Latitude (°)", names, [s.latitude for s in control], latitude, 9e-9, 10),
            _compare("Longitude (°)", names, [s.longitude for s in control], longitude, 18e-9, 10),
        ]
    in_factor = set(derivation.basis)
    basis = [
        (s, float(k), float(phi))
        for s, k, phi in zip(control, scale, latitude, strict=True)
        if s.name in in_factor
    ]
    if settings.method in ("ncdot", "wsdot"):
        # A value that falls on a half may round either way, so one in the last place is allowed.
        if settings.method == "ncdot":
            factor = round(_ncdot(derivation, basis), 9)
            allowed = 1.01e-9
        else:
            factor = round(_wsdot(settings, derivation, basis, proj), 8)
            allowed = 1.001e-8
        rows.append(
            _compare("Project factor", [""], [system.factor.combined], np.array([factor]), allowed, 10)
        )
    first = [
        system.ground_unit.from_meters(axis).tolist() for axis in system.to_ground(points.real, points.imag)
    ]
    second = np.array([_by_hand(system, station) for station in control]).T
    for axis, one, other in zip(("northing", "easting"), first, second, strict=True):
        rows.append(_compare(f"Ground {axis} ({system.ground_unit})", names, one, other, 0.0002, 4))
    return rows


def _ncdot(derivation: Derivation, basis: list[tuple[Control, float, float]]) -> float:
    by_name = {station.name: (station, float(station.published_scale or k)) for station, k, _ in basis}
    three = [by_name[derivation.roles[role]] for role in ("begin", "middle", "end")]
    if derivation.figures["rule"] == "long":
        factors = [
            float(s.published_combined or k / (1 + (s.ellipsoid_height_m or 0) / 6370944)) for s, k in three
        ]
        return float(np.average(factors, weights=[1, 4, 1]))
    heights = np.array(
        [(s.elevation_m, s.geoid.height_m) for s, _, _ in basis if s.elevation_m is not None and s.geoid]
    )
    return float(np.mean([k for _, k in three]) / (1 + np.median(heights, axis=0).sum() / 6370944))


def _wsdot(
    settings: Settings,
    derivation: Derivation,
    basis: list[tuple[Control, float, float]],
    proj: ProjProjection,
) -> float:
    def midpoint(values: Sequence[float | None]) -> float:
        known = [value for value in values if value is not None]
        return (min(known) + max(known)) / 2

    stations = [station for station, _, _ in basis]
    if settings.scale_from == "latitude":
        mean = np.array([midpoint([latitude for _, _, latitude in basis])])
        scale = float(proj.stretch(mean, np.array([stations[-1].longitude]), 90)[0][0])
    else:
        scale = float(np.mean([float(station.published_scale or k) for station, k, _ in basis]))
    if derivation.figures["height_from"] == "ellipsoid":
        height = midpoint([s.ellipsoid_height_m for s in stations])
    else:
        height = midpoint([s.elevation_m for s in stations]) + midpoint(
            [s.geoid.height_m for s in stations if s.geoid]
        )
    return round(scale, 8) * round(1 / (1 + height / 6372000), 8)


def _by_hand(system: GroundSystem, station: Control) -> list[float]:
    origin = system.origin
    offset = system.offset
    factor = system.factor
    result = []
    for grid, start, shift in zip(
        station.grid(system.grid_unit),
        (origin.northing, origin.easting),
        (offset.northing, offset.easting),
        strict=True,
    ):
        along = (
            (grid - start) / factor.value
            if factor.direction is Direction.GROUND_TO_GRID
            else (grid - start) * factor.value
        )
        meters = (start + along) * _METERS[system.grid_unit] + shift * _METERS[offset.unit]
        result.append(float(meters / _METERS[system.ground_unit]))
    return result


def judge_second(rows: Sequence[Comparison]) -> Check:
    title = "Second computation agrees"
    if not rows:
        return Check(title, "unchecked", "There is no station to compute.", "Add a control station.")
    differing = [f"{row.quantity} differs by {row.difference}." for row in rows if not row.agrees]
    return verdict(
        title,
        not differing,
        " ".join(differing) or f"All {len(rows)} quantities agree within their tolerances.",
        "Do not use these results until a hand computation has settled which is right.",
    )
