"""The working of a ground distance by scaled geodesic and by vector."""

from dataclasses import dataclass, field, replace

from surveycalc.errors import InputError
from surveycalc.geodesy.angles import format_coordinate
from surveycalc.geodesy.distances import LONGEST_M, GroundDistance, geodesic_m, ground_distance
from surveycalc.geodesy.ecef import Position
from surveycalc.geodesy.ellipsoid import Ellipsoid
from surveycalc.geodesy.factors import geoid_fault
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.working import Step, signed_term


@dataclass(frozen=True)
class DistanceWorking:
    """A line's lengths in `unit`. All but the geodesic are None when an end has no ellipsoid height."""

    unit: Unit
    steps: list[Step]
    geodesic: float
    scaled: float | None = None
    by_vector: float | None = None
    with_curvature: float | None = None
    warnings: list[str] = field(default_factory=list)


def printed(meters: float, unit: Unit) -> str:
    return fixed(unit.from_meters(meters), 4).replace("-", "−")


def term(meters: float, unit: Unit) -> str:
    return signed_term(fixed(unit.from_meters(meters), 4))


def _geodesic_step(start: Position | Control, end: Position | Control, length_m: float, unit: Unit) -> Step:
    ends = (
        f"{format_coordinate(point.latitude, 'latitude')}, {format_coordinate(point.longitude, 'longitude')}"
        for point in (start, end)
    )
    return Step(
        "Geodesic",
        "s, the shortest line on the ellipsoid",
        " to ".join(ends),
        f"{printed(length_m, unit)} {unit}",
    )


def _steps(line: GroundDistance, unit: Unit) -> list[Step]:
    start = line.start.height_m
    end = line.end.height_m
    s = printed(line.geodesic_m, unit)
    h = printed(line.mean_height_m, unit)
    radius = printed(line.radius_m, unit)
    chord = printed(line.chord_m, unit)
    squares = " + ".join(f"{printed(abs(part), unit)}²" for part in line.vector_m)
    components = ", ".join(
        f"Δ{axis} = {printed(part, unit)}" for axis, part in zip("XYZ", line.vector_m, strict=True)
    )
    curvature = fixed(line.curvature, 10)
    return [
        _geodesic_step(line.start, line.end, line.geodesic_m, unit),
        Step(
            "Mean ellipsoid height",
            "h = (h₁ + h₂) / 2",
            f"({printed(start, unit)} {term(end, unit)}) / 2",
            f"{h} {unit}",
        ),
        Step(
            "Earth radius",
            "R = a √(1 − e²) / (1 − e² sin²φ)",
            f"at the mean latitude, {format_coordinate(line.mean_latitude, 'latitude')}",
            f"{radius} {unit}",
        ),
        Step(
            "Geodesic scaled to ground",
            "s × (1 + h / R)",
            f"{s} × (1 {term(line.mean_height_m, unit)} / {radius})",
            f"{printed(line.scaled_m, unit)} {unit}",
        ),
        Step(
            "ECEF vector, made horizontal",
            "D = √(ΔX² + ΔY² + ΔZ² − Δh²)",
            f"√({squares} − {printed(abs(line.rise_m), unit)}²)",
            f"{chord} {unit}",
            f"{components}, Δh = {printed(line.rise_m, unit)}",
        ),
        Step(
            "Curvature correction",
            "C = 2R asin(D / 2R) / D, in radians",
            f"2 × {radius} × asin({chord} / (2 × {radius})) / {chord}",
            curvature,
        ),
        Step(
            "Vector with curvature",
            "D × C",
            f"{chord} × {curvature}",
            f"{printed(line.curved_m, unit)} {unit}",
        ),
    ]


def _working(line: GroundDistance, unit: Unit) -> DistanceWorking:
    warnings = []
    if line.geodesic_m > LONGEST_M:
        warnings.append(
            "The line is longer than 100 miles. One mean height and one radius do not describe the ground under it."
        )
    return DistanceWorking(
        unit=unit,
        steps=_steps(line, unit),
        geodesic=unit.from_meters(line.geodesic_m),
        scaled=unit.from_meters(line.scaled_m),
        by_vector=unit.from_meters(line.chord_m),
        with_curvature=unit.from_meters(line.curved_m),
        warnings=warnings,
    )


def between_positions(start: Position, end: Position, unit: Unit) -> DistanceWorking:
    line = ground_distance(start, end)
    if line.geodesic_m < 1e-4:
        raise InputError("The start and the end have the same latitude and longitude.")
    return _working(line, unit)


def between_stations(start: Control, end: Control, ellipsoid: Ellipsoid, unit: Unit) -> DistanceWorking:
    """Without both ellipsoid heights, the geodesic alone and what is lacking."""
    if start.ellipsoid_height_m is None or end.ellipsoid_height_m is None:
        length = geodesic_m((start.latitude, start.longitude), (end.latitude, end.longitude), ellipsoid)
        return DistanceWorking(
            unit,
            [_geodesic_step(start, end, length, unit)],
            unit.from_meters(length),
            warnings=[_lack(point) for point in (start, end) if point.ellipsoid_height_m is None],
        )
    line = ground_distance(
        Position(start.latitude, start.longitude, start.ellipsoid_height_m),
        Position(end.latitude, end.longitude, end.ellipsoid_height_m),
        ellipsoid,
    )
    working = _working(line, unit)
    heights = [_height_step(start, line.start, "h₁", unit), _height_step(end, line.end, "h₂", unit)]
    faults = [
        f"{point.name}: {fault}"
        for point in (start, end)
        if point.geoid and (fault := geoid_fault(point.geoid.height_m, point.latitude, point.longitude, unit))
    ]
    return replace(working, steps=heights + working.steps, warnings=faults + working.warnings)


def _height_step(point: Control, position: Position, symbol: str, unit: Unit) -> Step:
    title = f"Ellipsoid height of {point.name}"
    result = f"{printed(position.height_m, unit)} {unit}"
    if point.typed.ellipsoid_height or point.elevation_m is None or point.geoid is None:
        return Step(title, f"{symbol}, as given", "", result)
    return Step(
        title,
        f"{symbol} = elevation + geoid height",
        f"{printed(point.elevation_m, unit)} {term(point.geoid.height_m, unit)}",
        result,
        f"Geoid height: {point.geoid.source}.",
    )


def _lack(point: Control) -> str:
    if point.elevation_m is None:
        return f"{point.name} has no height. A ground distance needs its ellipsoid height or its elevation."
    return (
        f"{point.name} has an elevation but no geoid height. For a ground distance give its ellipsoid height, "
        "enter a geoid height under Settings, or install a geoid grid."
    )
