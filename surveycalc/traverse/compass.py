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


def solve(
    shots: Sequence[Shot], control: Mapping[str, ControlPoint], reduction: Reduction | None
) -> Solution:
    setups = route(shots, control)
    carried = carry(setups, {name: mark.point for name, mark in control.items()})
    legs = [setup.leg for setup in setups if setup.leg]
    ends = [name for name in (legs[0].at, legs[-1].to) if name in control]
    measured = [shot for shot in shots if shot.distance_m is not None]
    elevations = _elevations(shots, control)
    start = control[ends[0]].point
    radius = None
    geoid = None
    scales = [1.0] * len(measured)
    if reduction:
        geoids = [height for name in ends if (height := control[name].geoid_height_m) is not None]
        if lacking := sorted({name for shot in measured for name in (shot.at, shot.to)} - elevations.keys()):
            raise InputError(f"{listed(lacking)}: an elevation is needed to reduce to the grid.")
        if not geoids:
            raise InputError(f"{listed(ends)}: a geoid height is needed to reduce to the grid.")
        zone = reduction.zone
        geoid = fmean(geoids)
        latitude = zone.projection.to_geographic(np.array([start.real]), np.array([start.imag]))[0]
        radius = reduction.radius_m or float(zone.ellipsoid.gaussian_radius(latitude)[0])
        mean_scale = fmean(control[name].scale for name in ends)
        scales = (
            _line_scales(zone, measured, carried, start)
            if reduction.one_four_one
            else [mean_scale] * len(measured)
        )
    lines = []
    leg_rows = {leg.row for leg in legs}
    for shot, scale in zip(measured, scales, strict=True):
        mean = None
        factor = 1.0
        if radius and geoid is not None:
            mean = (elevations[shot.at] + elevations[shot.to]) / 2
            factor = elevation_factor(radius, mean + geoid)
        length = (shot.distance_m or 0) * scale * factor
        lines.append(Line(shot, shot.row in leg_rows, mean, scale, factor, length, carried.balanced(shot)))
    main = [line for line in lines if line.is_leg]
    run = list(accumulate(line.length_m for line in main))
    unadjusted = [start + total for total in accumulate(line.vector for line in main)]
    before = after = None
    if len(ends) == 2:
        after = control[ends[1]].point - unadjusted[-1]
        before = (
            control[ends[1]].point
            - start
            - sum(cmath.rect(x.length_m, carried.azimuths[x.shot.row]) for x in main)
        )
    adjusted = [
        point + (after or 0) * so_far / run[-1] for point, so_far in zip(unadjusted, run, strict=True)
    ]
    points = {
        line.shot.to: point for line, point in zip(main, adjusted, strict=True) if line.shot.to not in control
    }
    known = {name: mark.point for name, mark in control.items()} | points
    checks = []
    for line in (line for line in lines if not line.is_leg):
        point = known[line.shot.at] + line.vector
        if line.shot.to in known:
            checks.append((line.shot.at, line.shot.to, point - known[line.shot.to]))
        else:
            known[line.shot.to] = points[line.shot.to] = point
    return Solution(
        lines,
        setups,
        carried,
        ends,
        radius,
        geoid,
        run[-1],
        before,
        after,
        unadjusted,
        adjusted,
        points,
        elevations,
        checks,
    )


def likely_blunder(solution: Solution, angles_fail: bool) -> tuple[str, float]:
    """The one bad angle or distance that best explains the misclosure, and the meters it leaves unexplained."""
    main = [line for line in solution.lines if line.is_leg]
    carried = solution.carried
    correction = solution.correction_before or 0
    vectors = [cmath.rect(line.length_m, carried.azimuths[line.shot.row]) for line in main]
    onward = list(accumulate(reversed(vectors)))[::-1]  # from each station to the end
    stations = [line.shot.at for line in main]
    if angles_fail and carried.misclosure is not None:
        turn = cmath.exp(-1j * carried.misclosure) - 1
        misses = [
            (abs(correction - turn * arm), name)
            for name, arm in zip([*stations, main[-1].shot.to], [*onward, 0], strict=True)
        ]
        return f"the angle at {min(misses)[1]}", min(misses)[0]
    # A bad distance moves the end along its own leg; a bad angle swings it about that station.
    tries = [
        (abs((correction / v).imag * abs(v)), f"the distance {x.shot.at} to {x.shot.to}")
        for x, v in zip(main, vectors, strict=True)
    ]
    if carried.misclosure is None:
        tries += [
            (abs(abs(arm + correction) - abs(arm)), f"the angle at {name}")
            for name, arm in zip(stations, onward, strict=True)
        ]
    miss, words = min(tries)
    return words, miss


def ratio(length_m: float, correction: complex) -> int:
    return math.floor(length_m / max(abs(correction), length_m / 1e7))
