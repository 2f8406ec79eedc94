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
        ends_on_control = index > 0 and is_last and station in control
        if index > 0 and (station in control or station in seen) and not ends_on_control:
            raise InputError(
                f"Row {rows[0].row}: {station} is control or was occupied before. Begin another traverse there."
            )
        seen.add(station)
        if not is_last:
            next_station, next_rows = groups[index + 1]
            legs = [shot for shot in measured if shot.to == next_station]
            if len(legs) != 1:
                raise InputError(
                    f"Row {next_rows[0].row}: {next_station} needs exactly one distance from {station}."
                )
        elif ends_on_control:
            legs = []
        else:
            behind = groups[index - 1][0] if index else ""
            forward = [shot for shot in measured if shot.to != behind]
            to_control = [shot for shot in forward if shot.to in control]
            legs = to_control or forward
        setups.append(Setup(station, rows, legs[-1] if legs else None))
    if not any(setup.leg for setup in setups):
        raise InputError("The notes have no distance.")
    return setups
