"""A traverse's field notes, and the route that they describe."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

from surveycalc.errors import InputError

_REFRACTION = 0.13
_RADIUS_M = 6_372_000


@dataclass(frozen=True)
class Shot:
    """One row of the notes. Without a distance it is a sight for direction only."""

    row: int
    at: str
    to: str
    azimuth: float | None = None
    angle: float | None = None
    """Turned right from the backsight."""
    fixed_azimuth: float | None = None
    """The line's known azimuth, to start from or to close on."""
    distance_m: float | None = None
    """Horizontal, on the ground."""
    elevation_m: float | None = None
    rise_m: float | None = None
    backsight: str = ""


def level(slope_m: float, zenith: float) -> tuple[float, float]:
    """Horizontal distance at the line's mean height, and the rise, with curvature and refraction allowed for."""
    zenith = min(zenith, math.tau - zenith)
    zenith -= (1 - _REFRACTION) * slope_m * math.sin(zenith) / (2 * _RADIUS_M)
    return slope_m * math.sin(zenith), slope_m * math.cos(zenith)


@dataclass(frozen=True)
class Setup:
    station: str
    shots: list[Shot]
    leg: Shot | None
    """The shot to the next station of the route."""


def route(shots: Sequence[Shot], control: Collection[str]) -> list[Setup]:
    """A shot is a leg when its target is occupied next, or is the control that the traverse ends on."""
    groups = [(station, list(rows)) for station, rows in groupby(shots, lambda shot: shot.at)]
    if groups[0][0] not in control:
        raise InputError(
            f"Row {shots[0].row}: the traverse starts at {groups[0][0]}, which is not a control station."
        )
    setups = []
    seen = set[str]()
    for index, (station, rows) in enumerate(groups):
        measured = [shot for shot in rows if shot.distance_m is not None]
        is_last = index == len(groups) - 1
        if index and (station in control or station in seen) and not (is_last and station in control):
            raise InputError(
                f"Row {rows[0].row}: {station} is control or was occupied before. Begin another traverse there."
            )
        seen.add(station)
        if not is_last:
            legs = [shot for shot in measured if shot.to == groups[index + 1][0]]
            if len(legs) != 1:
                following = groups[index + 1]
                raise InputError(
                    f"Row {following[1][0].row}: {following[0]} needs exactly one distance from {station}."
                )
        elif index and station in control:
            legs = []
        else:
            behind = groups[index - 1][0] if index else ""
            legs = [shot for shot in measured if shot.to in control and shot.to != behind] or [
                s for s in measured if s.to != behind
            ]
        setups.append(Setup(station, rows, legs[-1] if legs else None))
    if not any(setup.leg for setup in setups):
        raise InputError("The notes have no distance.")
    return setups
