"""Inverse and area: on the grid, from the project's ground coordinates, and on the true ground."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from surveycalc.errors import InputError
from surveycalc.geodesy.angles import format_azimuth
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.spcs83 import usual_foot
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.ground.control import Control, distance_m
from surveycalc.ground.inputs import Settings
from surveycalc.ground.lines import LineCheck, check_line
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.adjusted_points import PointRow, point_rows
from surveycalc.tasks.distance.steps import DistanceWorking, between_stations

SQUARE_FEET_AN_ACRE = 43_560


@dataclass(frozen=True)
class Size:
    surface: str
    factor: float
    """A grid length divided by this is a length on the surface."""
    perimeter: float
    square_meters: float
    square_feet: float
    acres: float


@dataclass(frozen=True)
class Course:
    line: LineCheck
    azimuth: str
    back_azimuth: str
    """Both are on the grid, from north."""


@dataclass(frozen=True)
class Measured:
    courses: list[Course]
    corners: list[PointRow]
    sizes: list[Size]
    foot: Unit
    distance: DistanceWorking | None = None
    """Of an inverse between two points."""


def measure(
    settings: Settings, system: GroundSystem, corners: Sequence[Control], ground_name: str
) -> Measured:
    """The line between two points, or the sides and area of the parcel that more of them enclose."""
    if len(corners) > 2 and distance_m(corners[0], corners[-1]) < 1e-4:
        corners = corners[:-1]
    if len(corners) < 2:
        raise InputError("Give two points for an inverse, or three or more, in order, for a parcel.")
    sides = list(pairwise([*corners, corners[0]] if len(corners) > 2 else corners))
    for start, end in sides:
        if distance_m(start, end) < 1e-4:
            raise InputError(f"{start.name} and {end.name} are the same point.")
    lines = [check_line(settings, system, start, end, False) for start, end in sides]
    courses = [
        _course(line, end.point - start.point) for line, (start, end) in zip(lines, sides, strict=True)
    ]
    rows = _corner_rows(corners, system)
    foot = (
        system.ground_unit
        if system.ground_unit is not Unit.METER
        else usual_foot(system.zone) or Unit.INTERNATIONAL_FOOT
    )
    if len(corners) == 2:
        return Measured(
            courses,
            rows,
            [],
            foot,
            between_stations(corners[0], corners[1], system.zone.ellipsoid, system.ground_unit),
        )
    points = np.array([corner.point for corner in corners]) - corners[0].point
    _require_simple(points, lines)
    area = abs(float(np.sum((points.conjugate() * np.roll(points, -1)).imag))) / 2
    if area < 1e-4:
        raise InputError("The corners lie on one line, and enclose nothing.")
    surfaces = [
        ("Grid", 1.0, sum(line.grid for line in lines)),
        (ground_name, system.factor.combined, sum(line.localized for line in lines)),
    ]
    if all(line.ground for line in lines):
        perimeter = sum(line.ground or 0 for line in lines)
        surfaces.append(("True ground", surfaces[0][2] / perimeter, perimeter))
    sizes = []
    for surface, factor, perimeter in surfaces:
        square_feet = area / (factor * float(foot.meters)) ** 2
        sizes.append(
            Size(
                surface=surface,
                factor=factor,
                perimeter=perimeter,
                square_meters=area / factor**2,
                square_feet=square_feet,
                acres=square_feet / SQUARE_FEET_AN_ACRE,
            )
        )
    return Measured(courses, rows, sizes, foot)


def _course(line: LineCheck, along: complex) -> Course:
    return Course(line, format_azimuth(along.real, along.imag), format_azimuth(-along.real, -along.imag))


def _corner_rows(corners: Sequence[Control], system: GroundSystem) -> list[PointRow]:
    """Two corners may have one name."""
    points = {str(index): corner.point for index, corner in enumerate(corners)}
    rows = point_rows(points, {}, system, on_ground=False)
    return [
        PointRow(name=corner.name, grid=row["grid"], ground=row["ground"], elevation_m=corner.elevation_m)
        for corner, row in zip(corners, rows, strict=True)
    ]


def _cross(one: Complexes, other: Complexes) -> Floats:
    """The cross product, whose sign says which side of `one` the `other` points to."""
    product: Floats = (one.conjugate() * other).imag
    return product


def _require_simple(points: np.typing.NDArray[np.complex128], lines: Sequence[LineCheck]) -> None:
    """Corners out of order give an area that looks right and is not."""
    ends = np.roll(points, -1)
    for index, (start, end) in enumerate(zip(points, ends, strict=True)):
        straddles = _cross(end - start, points - start) * _cross(end - start, ends - start) <= 1e-9
        is_straddled = _cross(ends - points, start - points) * _cross(ends - points, end - points) <= 1e-9
        near = (
            np.abs((points + ends - start - end) / 2) <= (np.abs(ends - points) + abs(end - start)) / 2 + 1e-6
        )
        crossing = straddles & is_straddled & near
        crossing[[index - 1, index, (index + 1) % len(points)]] = False
        if crossing.any():
            one = lines[index]
            other = lines[int(crossing.argmax())]
            raise InputError(
                f"The side {one.start} to {one.end} crosses or touches {other.start} to {other.end}."
                " List the corners in order."
            )
