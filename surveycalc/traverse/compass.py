"""Reduction to the grid and the compass rule, in the seven steps of Cincinnati's geodetic control manual."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from statistics import fmean

import numpy as np

from surveycalc.errors import InputError, listed
from surveycalc.geodesy.factors import elevation_factor
from surveycalc.geodesy.zones import Zone
from surveycalc.traverse.azimuths import Carried, carry
from surveycalc.traverse.shots import Setup, Shot, route


@dataclass(frozen=True)
class ControlPoint:
    """A control station, on the plane that the traverse is worked on."""

    point: complex
    scale: float
    elevation_m: float | None
    geoid_height_m: float | None


@dataclass(frozen=True)
class Reduction:
    """How ground distances get to the grid. Without one, the traverse is worked in a ground system."""

    zone: Zone
    one_four_one: bool = False
    radius_m: float | None = None


@dataclass(frozen=True)
class Line:
    shot: Shot
    is_leg: bool
    mean_elevation_m: float | None
    scale: float
    elevation_factor: float
    length_m: float
    azimuth: float
    """After the angles are balanced."""

    @property
    def vector(self) -> complex:
        return cmath.rect(self.length_m, self.azimuth)


@dataclass(frozen=True)
class Solution:
    lines: list[Line]
    setups: list[Setup]
    carried: Carried
    ends: list[str]
    """The control that it starts and, unless it is open, ends on."""
    radius_m: float | None
    geoid_height_m: float | None
    length_m: float
    correction_before: complex | None
    """Known less computed at the closing station, before and after the angles are balanced."""
    correction: complex | None
    unadjusted: list[complex]
    """The end of each leg."""
    adjusted: list[complex]
    points: dict[str, complex]
    """Every new station and side shot."""
    elevations_m: dict[str, float]
    checks: list[tuple[str, str, complex]]
    """Side shots to a point already known: from, to, and shot less known."""


def _elevations(shots: Sequence[Shot], control: Mapping[str, ControlPoint]) -> dict[str, float]:
    found = {name: mark.elevation_m for name, mark in control.items() if mark.elevation_m is not None}
    for shot in shots:
        if shot.elevation_m is not None:
            found.setdefault(shot.to, shot.elevation_m)
        elif shot.rise_m is not None and shot.at in found:
            found.setdefault(shot.to, found[shot.at] + shot.rise_m)
    return found


def _line_scales(zone: Zone, measured: Sequence[Shot], carried: Carried, start: complex) -> list[float]:
    """(K₁ + 4Kₘ + K₂)/6 at provisional positions, which need be good only to a few meters."""
    at = {measured[0].at: start}
    spots = []
    for shot in measured:
        vector = cmath.rect(shot.distance_m or 0, carried.balanced(shot))
        spots += [at[shot.at] + vector * share for share in (0, 0.5, 1)]
        at.setdefault(shot.to, spots[-1])
    scales = zone.projection.scale_and_convergence(
        *zone.projection.to_geographic(np.real(spots), np.imag(spots))
    )[0]
    return [float(value) for value in scales.reshape(-1, 3) @ np.array([1, 4, 1]) / 6]


@dataclass(frozen=True)
class _GridFactors:
    """What takes the ground distances to the grid."""

    radius_m: float
    geoid_height_m: float
    scales: list[float]
    """One for each measured shot."""


def _grid_factors(
    reduction: Reduction, measured: Sequence[Shot], carried: Carried, ends: Sequence[ControlPoint]
) -> _GridFactors:
    zone = reduction.zone
    start = ends[0].point
    latitude, _ = zone.projection.to_geographic(np.array([start.real]), np.array([start.imag]))
    if reduction.one_four_one:
        scales = _line_scales(zone, measured, carried, start)
    else:
        mean_scale = fmean(end.scale for end in ends)
        scales = [mean_scale] * len(measured)
    return _GridFactors(
        radius_m=reduction.radius_m or float(zone.ellipsoid.gaussian_radius(latitude)[0]),
        geoid_height_m=fmean(end.geoid_height_m for end in ends if end.geoid_height_m is not None),
        scales=scales,
    )


def _require_heights(
    measured: Sequence[Shot],
    elevations: Mapping[str, float],
    ends: Sequence[str],
    control: Mapping[str, ControlPoint],
) -> None:
    stations = {name for shot in measured for name in (shot.at, shot.to)}
    lacking = sorted(stations - elevations.keys())
    if lacking:
        raise InputError(f"{listed(lacking)}: an elevation is needed to reduce to the grid.")
    if all(control[name].geoid_height_m is None for name in ends):
        raise InputError(f"{listed(ends)}: a geoid height is needed to reduce to the grid.")


def _lines(
    measured: Sequence[Shot],
    *,
    legs: Sequence[Shot],
    carried: Carried,
    elevations: Mapping[str, float],
    grid: _GridFactors | None,
) -> list[Line]:
    """Each measured shot on the plane that the traverse is worked on."""
    leg_rows = {leg.row for leg in legs}
    lines = []
    for index, shot in enumerate(measured):
        mean_elevation = None
        scale = 1.0
        factor = 1.0
        if grid:
            mean_elevation = (elevations[shot.at] + elevations[shot.to]) / 2
            scale = grid.scales[index]
            factor = elevation_factor(grid.radius_m, mean_elevation + grid.geoid_height_m)
        lines.append(
            Line(
                shot=shot,
                is_leg=shot.row in leg_rows,
                mean_elevation_m=mean_elevation,
                scale=scale,
                elevation_factor=factor,
                length_m=(shot.distance_m or 0) * scale * factor,
                azimuth=carried.balanced(shot),
            )
        )
    return lines


def _unbalanced_vectors(legs: Sequence[Line], carried: Carried) -> list[complex]:
    """The legs as they were before the angles were balanced."""
    return [cmath.rect(leg.length_m, carried.azimuths[leg.shot.row]) for leg in legs]


def _side_shots(
    lines: Sequence[Line], stations: Mapping[str, complex]
) -> tuple[dict[str, complex], list[tuple[str, str, complex]]]:
    """The new points, and a check for each shot to a point that is already known."""
    known = dict(stations)
    new_points = {}
    checks = []
    for line in lines:
        if line.is_leg:
            continue
        shot = line.shot
        point = known[shot.at] + line.vector
        if shot.to in known:
            checks.append((shot.at, shot.to, point - known[shot.to]))
        else:
            known[shot.to] = point
            new_points[shot.to] = point
    return new_points, checks


def solve(
    shots: Sequence[Shot], control: Mapping[str, ControlPoint], reduction: Reduction | None
) -> Solution:
    control_points = {name: station.point for name, station in control.items()}
    setups = route(shots, control)
    carried = carry(setups, control_points)
    leg_shots = [setup.leg for setup in setups if setup.leg]
    ends = [name for name in (leg_shots[0].at, leg_shots[-1].to) if name in control]
    measured = [shot for shot in shots if shot.distance_m is not None]
    elevations = _elevations(shots, control)

    grid = None
    if reduction:
        _require_heights(measured, elevations, ends, control)
        grid = _grid_factors(reduction, measured, carried, [control[name] for name in ends])
    lines = _lines(measured, legs=leg_shots, carried=carried, elevations=elevations, grid=grid)
    legs = [line for line in lines if line.is_leg]

    start = control_points[ends[0]]
    unadjusted = [start + total for total in accumulate(leg.vector for leg in legs)]
    correction = None
    correction_before = None
    if len(ends) == 2:
        end = control_points[ends[1]]
        correction = end - unadjusted[-1]
        correction_before = end - start - sum(_unbalanced_vectors(legs, carried))

    # The compass rule: each station takes the correction in proportion to the length run so far.
    lengths_so_far = list(accumulate(leg.length_m for leg in legs))
    length_m = lengths_so_far[-1]
    adjusted = [
        point + (correction or 0) * so_far / length_m
        for point, so_far in zip(unadjusted, lengths_so_far, strict=True)
    ]
    stations = {
        leg.shot.to: point for leg, point in zip(legs, adjusted, strict=True) if leg.shot.to not in control
    }
    side_shots, checks = _side_shots(lines, control_points | stations)
    return Solution(
        lines=lines,
        setups=setups,
        carried=carried,
        ends=ends,
        radius_m=grid.radius_m if grid else None,
        geoid_height_m=grid.geoid_height_m if grid else None,
        length_m=length_m,
        correction_before=correction_before,
        correction=correction,
        unadjusted=unadjusted,
        adjusted=adjusted,
        points=stations | side_shots,
        elevations_m=elevations,
        checks=checks,
    )


def likely_blunder(solution: Solution, angles_fail: bool) -> tuple[str, float]:
    """The one bad angle or distance that best explains the misclosure, and the meters it leaves unexplained."""
    legs = [line for line in solution.lines if line.is_leg]
    carried = solution.carried
    correction = solution.correction_before or 0
    vectors = _unbalanced_vectors(legs, carried)
    to_the_end = list(accumulate(reversed(vectors)))[::-1]
    stations = [leg.shot.at for leg in legs]
    suspects = []
    if angles_fail and carried.misclosure is not None:
        swing = cmath.exp(-1j * carried.misclosure) - 1
        for name, arm in zip([*stations, legs[-1].shot.to], [*to_the_end, 0], strict=True):
            suspects.append((abs(correction - swing * arm), f"the angle at {name}"))
    else:
        # A bad distance moves the end along its own leg; a bad angle swings it about that station.
        for leg, vector in zip(legs, vectors, strict=True):
            across = abs((correction / vector).imag * abs(vector))
            suspects.append((across, f"the distance {leg.shot.at} to {leg.shot.to}"))
        if carried.misclosure is None:
            for name, arm in zip(stations, to_the_end, strict=True):
                suspects.append((abs(abs(arm + correction) - abs(arm)), f"the angle at {name}"))
    unexplained_m, words = min(suspects)
    return words, unexplained_m


def ratio(length_m: float, correction: complex) -> int:
    return math.floor(length_m / max(abs(correction), length_m / 1e7))
